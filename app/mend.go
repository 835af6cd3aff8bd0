package app

import (
	"reflect"
	"runtime"
	"time"

	"fyne.io/fyne/v2"

	"rummage/internal/uithread"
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

// keepShownKnown uses all that is on the screen every few seconds. Fyne 2.7.1 does so only while it paints nothing:
// in steady use it forgets which canvas an unchanged widget is on, and that widget then cannot take the focus or
// ask for a frame. The walk's argument is of an internal type, so it is reached by reflection.
func keepShownKnown(driver fyne.Driver, screen fyne.Canvas) {
	const every = 4 * time.Second
	walk := reflect.ValueOf(screen).MethodByName("WalkTrees")
	if !walk.IsValid() {
		return
	}
	use := reflect.MakeFunc(walk.Type().In(0), func(node []reflect.Value) []reflect.Value {
		driver.CanvasForObject(node[0].Interface().(interface{ Obj() fyne.CanvasObject }).Obj())
		return nil
	})
	go func() {
		for range time.Tick(every) {
			uithread.Do(func() { walk.Call([]reflect.Value{use, reflect.Zero(use.Type())}) })
		}
	}()
}
