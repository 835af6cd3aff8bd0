package window

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"

	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/viewer"
	"rummage/preview/control"
)

// job is slow work on a tab's document. A tab does its jobs one at a time, in the
// order asked, so a save that follows a drop includes it.
type job struct {
	title string // "Saving"
	// work runs off the UI thread. It may be nil.
	work func(ctx context.Context, progress document.Progress) error
	// then runs on it, once the tab shows the outcome. If it is nil, an error goes to the banner.
	then func(err error)
}

type jobs struct {
	waiting    []job
	cancel     context.CancelFunc // of the one that runs
	companions *companions        // likewise
	ticker     control.Timer

	// While a job is finishing, those that it starts are part of it, and go ahead of the rest.
	finishing bool
	followUps int
}

func (j *jobs) busy() bool { return j.cancel != nil }

func (j *jobs) stop() {
	if j.cancel != nil {
		j.cancel()
	}
}

func (t *archiveTab) run(j job) {
	if t.jobs.finishing {
		t.jobs.waiting = slices.Insert(t.jobs.waiting, t.jobs.followUps, j)
		t.jobs.followUps++
		return
	}
	t.jobs.waiting = append(t.jobs.waiting, j)
	t.runNext()
}

// whenIdle runs next once all that was asked for so far is done.
func (t *archiveTab) whenIdle(next func()) {
	if t.jobs.busy() || t.jobs.followUps > 0 {
		t.run(job{title: "Waiting", then: func(error) { next() }})
	} else {
		next()
	}
}

func (t *archiveTab) runNext() {
	if t.jobs.busy() || len(t.jobs.waiting) == 0 || t.closed {
		return
	}
	j := t.jobs.waiting[0]
	ctx, cancel := context.WithCancel(context.Background())
	t.jobs.waiting, t.jobs.cancel = t.jobs.waiting[1:], cancel
	t.jobs.companions = newCompanions(t)
	var permille atomic.Int32
	t.showProgress(j.title, &permille, viewer.Patience)
	index, order := t.tree.Index, t.w.settings.order()
	go func() {
		var err error
		if j.work != nil {
			err = viewer.Guard(func() error { return j.work(ctx, func(fraction float64) { permille.Store(int32(1000 * fraction)) }) })
		}
		state := t.doc.State()
		if !index.Indexes(state.Contents, order) {
			index = outline.NewIndex(state.Contents, order)
		}
		fyne.Do(func() { t.finish(j, state, index, err) })
	}()
}

func (t *archiveTab) showProgress(title string, permille *atomic.Int32, after time.Duration) {
	t.jobs.ticker.After(after, func() {
		t.status.showWork(title, float64(permille.Load())/1000)
		t.showProgress(title, permille, 100*time.Millisecond)
	})
}

func (t *archiveTab) finish(j job, state document.State, index *outline.Index, err error) {
	t.jobs.cancel()
	t.jobs.cancel = nil
	t.jobs.companions.close()
	t.jobs.ticker.Stop()
	t.status.endWork()
	if t.closed {
		return
	}
	t.jobs.finishing = true
	t.adopt(state, index)
	switch {
	case errors.Is(err, context.Canceled):
		t.status.flash(j.title + " was stopped.")
	case j.then != nil:
		j.then(err)
	case err != nil:
		t.fail(err)
	}
	t.jobs.finishing, t.jobs.followUps = false, 0
	t.runNext()
	t.w.refresh()
}
