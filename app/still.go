package app

import (
	"runtime"

	"fyne.io/fyne/v2"
)

// holdStill turns Fyne's animations off, for which it has no call. Its text cursor fades
// in and out by painting the whole window again and again, so an idle window would keep a core busy.
func holdStill(app fyne.App) {
	if runtime.GOOS != "darwin" { // there Fyne insists on settings of its own type
		fyne.SetCurrentApp(stillApp{app})
	}
}

type stillApp struct{ fyne.App }

func (a stillApp) Settings() fyne.Settings { return stillSettings{a.App.Settings()} }

type stillSettings struct{ fyne.Settings }

func (stillSettings) ShowAnimations() bool { return false }
