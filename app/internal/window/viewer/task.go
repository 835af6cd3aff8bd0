package viewer

import (
	"context"
	"time"

	"rummage/app/internal/workspace"
	"rummage/internal/uithread"
	"rummage/preview/control"
)

// Patience is how long work may take before the window says that it is working.
const Patience = 150 * time.Millisecond

// Task is background work of which only the latest counts. Its methods are for the UI thread.
type Task struct {
	cancel  context.CancelFunc
	timer   control.Timer
	outcome chan func()
}

// Work runs off the UI thread, and returns what to do on it.
type Work func(ctx context.Context) (finish func(), err error)

// Start cancels the last work and begins this. failed and slow run on the UI thread, and slow may be nil.
func (t *Task) Start(work Work, failed func(error), slow func()) {
	t.Stop()
	ctx, cancel := context.WithCancel(context.Background())
	outcome := make(chan func(), 1)
	t.cancel, t.outcome = cancel, outcome
	if slow != nil {
		t.timer.After(Patience, slow)
	}
	go func() {
		var finish func()
		err := workspace.Guard(func() (err error) {
			finish, err = work(ctx)
			return err
		})
		outcome <- func() {
			if ctx.Err() != nil {
				return
			}
			if t.Stop(); err != nil {
				failed(err)
			} else {
				finish()
			}
		}
		uithread.Do(func() {
			if len(outcome) > 0 { // Await may have taken it
				(<-outcome)()
			}
		})
	}()
}

// Linger waits a moment for the work, so that quick work shows in the same frame as the key that began it.
func (t *Task) Linger() { t.LingerFor(6 * time.Millisecond) }

// LingerFor is [Task.Linger] for work that takes longer.
func (t *Task) LingerFor(moment time.Duration) {
	ctx, cancel := context.WithTimeout(context.Background(), moment)
	defer cancel()
	t.Await(ctx.Done())
}

// Await finishes the work at once when it is done, and any that its finish starts, unless giveUp is closed first.
func (t *Task) Await(giveUp <-chan struct{}) {
	for t.Running() {
		select {
		case finish := <-t.outcome:
			finish()
		case <-giveUp:
			return
		}
	}
}

// Running reports whether work has yet to finish.
func (t *Task) Running() bool { return t.cancel != nil }

// Stop cancels the work. Nothing more is heard of it.
func (t *Task) Stop() {
	t.timer.Stop()
	if t.cancel != nil {
		t.cancel()
		t.cancel = nil
	}
}
