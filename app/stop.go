package app

import "fyne.io/fyne/v2"

type stopHooked interface{ SetOnStoppedHookExecuted(func()) }

// dropStopHook takes away Fyne's last act, the saving of preferences that we do not use. Fyne 2.7.1 queues
// it for the UI thread while closing that queue, and when it is too late the process never ends.
// The same would befall a function given to SetOnStopped.
func dropStopHook(app fyne.App) {
	if lifecycle, ok := app.Lifecycle().(stopHooked); ok {
		lifecycle.SetOnStoppedHookExecuted(nil)
	}
}
