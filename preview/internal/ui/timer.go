package ui

import (
	"time"

	"rummage/internal/uithread"
)

// Timer runs one function later on the UI thread, where its methods are called too.
type Timer struct {
	pending *time.Timer
}

// After replaces what is pending.
func (t *Timer) After(delay time.Duration, run func()) {
	t.Stop()
	var mine *time.Timer
	mine = time.AfterFunc(delay, func() {
		uithread.Do(func() {
			if t.pending == mine {
				t.pending = nil
				run()
			}
		})
	})
	t.pending = mine
}

// Stop drops what is pending, even if it is already on its way to the UI thread.
func (t *Timer) Stop() {
	if t.pending != nil {
		t.pending.Stop()
		t.pending = nil
	}
}
