package window

import (
	"rummage/app/internal/window/command"
	"rummage/app/internal/window/tab"
)

func showsText(t *tab.Tab) bool { return t.Stage.Editor() != nil }

func findMenu(w *Window) *command.Command {
	replace := func(t *tab.Tab) { t.Stage.Editor().FindAndReplace() }
	return &command.Command{Label: "Find", Enabled: w.tabs(1), Children: menu{
		{Label: "Search", Key: "Ctrl+F", Run: w.find, Enabled: w.tabs(1)},
		{Label: "Search the archive", Key: "Ctrl+Shift+F", Run: w.focusSearch, Enabled: w.tabs(1)},
		w.onTab("Filter by type…", "Ctrl+T", func(t *tab.Tab) { t.Sidebar.OfferTypes() }, notEmpty),
		nil,
		w.onTab("Replace in the text…", "Control+H", replace, showsText),
		w.onTab("Next match", "F3", func(t *tab.Tab) { t.Stage.Editor().FindNext(false) }, showsText),
		w.onTab("Previous match", "Shift+F3", func(t *tab.Tab) { t.Stage.Editor().FindNext(true) }, showsText),
	}}
}

// find searches the text that shows, and from there, or with none, the page.
func (w *Window) find() {
	if t := w.front(); t != nil && showsText(t) && !t.Stage.Editor().Finding() {
		t.Stage.Editor().Find()
	} else {
		w.focusSearch()
	}
}
