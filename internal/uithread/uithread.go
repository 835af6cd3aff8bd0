// Package uithread hands work to Fyne's UI thread, and lets that thread sleep while it has none.
//
// Fyne looks for events and paints at each tick of a 60 Hz clock, so a key waits up to 17 ms and an idle window
// never sleeps. A thread that sleeps in the system's wait for events takes a key at once, and as it has missed
// a tick by then, paints at once too.
package uithread

import (
	"sync"

	"fyne.io/fyne/v2"
)

var state struct {
	sync.Mutex
	queued int
	wake   func() // nil unless the thread sleeps
}

// Do is fyne.Do, and also wakes the thread.
func Do(work func()) {
	state.Lock()
	state.queued++
	if state.wake != nil && state.queued == 1 {
		state.wake()
	}
	state.Unlock()
	fyne.Do(func() {
		state.Lock()
		state.queued--
		state.Unlock()
		work()
	})
}

// Sleep calls wait, unless work is queued. Work that comes meanwhile calls wake, from any goroutine.
// It is for the UI thread.
func Sleep(wait, wake func()) {
	defer setWake(nil)
	if setWake(wake) {
		wait()
	}
}

func setWake(wake func()) (idle bool) {
	state.Lock()
	defer state.Unlock()
	state.wake = wake
	return state.queued == 0
}
