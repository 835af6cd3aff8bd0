package app

import (
	"runtime"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"rummage/internal/uithread"
)

const (
	// longestSleep bounds the delay to Fyne's own work, which does not wake the thread.
	longestSleep = 250 * time.Millisecond
	// betweenSleeps is the turn of that work, and of the tick that paints.
	betweenSleeps = 2 * time.Millisecond
)

// dirtiable is no part of Fyne's public interface. Without it, the thread stays awake.
type dirtiable interface {
	CheckDirtyAndClear() bool
	SetDirty()
}

// sleepWhenIdle has the UI thread wait for events whenever there is nothing to paint. [uithread] says why.
func sleepWhenIdle(screen fyne.Canvas) {
	painted, ok := screen.(dirtiable)
	if !ok || runtime.GOOS == "darwin" { // where it is untried
		return
	}
	sleep := func() {
		if painted.CheckDirtyAndClear() {
			painted.SetDirty()
		} else {
			uithread.Sleep(func() { glfw.WaitEventsTimeout(longestSleep.Seconds()) }, glfw.PostEmptyEvent)
		}
	}
	go func() {
		// Once Fyne has stopped it runs the function on this goroutine, where GLFW, which has ended, panics.
		defer func() { _ = recover() }()
		for {
			fyne.DoAndWait(sleep)
			time.Sleep(betweenSleeps)
		}
	}()
}
