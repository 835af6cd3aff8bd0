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

type stopHooked interface{ SetOnStoppedHookExecuted(func()) }

// dropStopHook takes away Fyne's last act, the saving of preferences that we do not use. Fyne 2.7.1 queues
// it for the UI thread while closing that queue, and when it is too late the process never ends.
// The same would befall a function given to SetOnStopped.
func dropStopHook(app fyne.App) {
	if lifecycle, ok := app.Lifecycle().(stopHooked); ok {
		lifecycle.SetOnStoppedHookExecuted(nil)
	}
}
