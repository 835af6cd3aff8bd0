package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/workspace/outline"
)

// Job is what slow work on an archive is handed. Its context ends when the user stops it.
type Job struct {
	context.Context
	Progress document.Progress
	// State and View are the document as the jobs before have left it.
	State document.State
	View  *asset.View
}

// Work runs off the UI thread. Unless it fails, finish runs on it once the archive has the outcome. finish may be nil.
type Work func(job Job) (finish func(), err error)

type request struct {
	title  string
	work   Work
	failed func(error)
}

type jobs struct {
	waiting  []request
	cancel   context.CancelFunc // of the one that runs
	outcome  chan func()        // likewise
	permille atomic.Int32       // likewise

	// While a job is finishing, those that it starts are part of it, and go ahead of the rest.
	finishing bool
	followUps int
}

// Run asks for a job, such as "Saving". An archive does its jobs one at a time, in the order asked,
// so a save that follows a drop includes it. work may be nil, and with no failed an error goes to the observer.
func (a *Archive) Run(title string, work Work, failed func(error)) {
	if failed == nil {
		failed = a.On.Failed
	}
	if a.jobs.finishing {
		a.jobs.waiting = slices.Insert(a.jobs.waiting, a.jobs.followUps, request{title, work, failed})
		a.jobs.followUps++
		return
	}
	a.jobs.waiting = append(a.jobs.waiting, request{title, work, failed})
	a.runNext()
}

// WhenIdle runs next once all that was asked for so far is done.
func (a *Archive) WhenIdle(next func()) {
	if a.Busy() || a.jobs.followUps > 0 {
		a.Run("Waiting", func(Job) (func(), error) { return next, nil }, nil)
	} else {
		next()
	}
}

// Busy reports whether a job runs.
func (a *Archive) Busy() bool { return a.jobs.cancel != nil }

// Progress is how far that job has come, from 0 to 1.
func (a *Archive) Progress() float64 { return float64(a.jobs.permille.Load()) / 1000 }

// Stop cancels that job, and no other.
func (a *Archive) Stop() {
	if a.Busy() {
		a.jobs.cancel()
	}
}

func (a *Archive) runNext() {
	if a.Busy() || len(a.jobs.waiting) == 0 || a.life.Err() != nil {
		return
	}
	next := a.jobs.waiting[0]
	a.jobs.waiting = a.jobs.waiting[1:]
	job := Job{Progress: func(fraction float64) { a.jobs.permille.Store(int32(1000 * fraction)) }}
	job.Context, a.jobs.cancel = context.WithCancel(a.life)
	job.Progress(0)
	a.On.Started(next.title)
	surroundings, index := a.surroundings(&companionFiles{inUse: job}), a.Tree.Index
	outcome := make(chan func(), 1)
	a.jobs.outcome = outcome
	go func() {
		var finish func()
		err := Guard(func() (err error) {
			if next.work != nil {
				job.State = a.Doc.State()
				job.View = content.NewView(job.State.Contents, surroundings)
				finish, err = next.work(job)
			}
			return err
		})
		state := a.Doc.State()
		if order := a.workspace.Order(); !index.Indexes(state.Contents, order) {
			index = index.Next(state.Contents, order)
		}
		outcome <- func() { a.finish(next, state, index, finish, err) }
		a.workspace.post(func() {
			if len(outcome) > 0 { // Linger may have taken it
				(<-outcome)()
			}
		})
	}()
}

// Linger waits a moment for the job that runs, so that a quick edit shows in the same frame as the key that made it.
// The observer may be told of it before Linger returns.
func (a *Archive) Linger() {
	const moment = 20 * time.Millisecond
	if !a.Busy() {
		return
	}
	select {
	case finish := <-a.jobs.outcome:
		finish()
	case <-time.After(moment):
	}
}

func (a *Archive) finish(done request, state document.State, index *outline.Index, finish func(), err error) {
	a.jobs.cancel()
	a.jobs.cancel = nil
	a.On.Ended()
	if a.life.Err() != nil {
		return
	}
	a.jobs.finishing = true
	a.adopt(state, index)
	switch {
	case errors.Is(err, context.Canceled):
		a.On.News(done.title + " was stopped.")
	case err != nil:
		done.failed(err)
	case finish != nil:
		finish()
	}
	a.jobs.finishing, a.jobs.followUps = false, 0
	a.runNext()
	a.workspace.OnChanged()
}

// Guard is the last line against a fault in a decoder: it must not take the window with it.
func Guard(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("a fault in Rummage stopped this (%v); please report it", fault)
		}
	}()
	return work()
}
