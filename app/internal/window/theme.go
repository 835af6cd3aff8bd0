package window

import (
	"cmp"
	"time"

	"fyne.io/fyne/v2"

	"rummage/assets/theme"
)

func (s settings) theme() theme.Choice {
	return theme.Choice(cmp.Or(s.Text("theme"), string(theme.System)))
}

func (w *Window) setTheme(choice theme.Choice) {
	w.settings.SetText("theme", string(choice))
	w.applyTheme()
}

func (w *Window) applyTheme() {
	choice := w.settings.theme()
	if choice == theme.System {
		choice = cmp.Or(w.desktopScheme, choice)
	}
	w.app.Settings().SetTheme(theme.New(choice))
}

// followDesktop waits a moment for the desktop's first answer, so that the window does not start in the wrong colours.
func (w *Window) followDesktop() {
	const moment = 50 * time.Millisecond
	if w.DesktopSchemes == nil {
		return
	}
	select {
	case w.desktopScheme = <-w.DesktopSchemes:
	case <-time.After(moment):
	}
	go func() {
		for scheme := range w.DesktopSchemes {
			fyne.Do(func() {
				w.desktopScheme = scheme
				w.applyTheme()
			})
		}
	}()
}
