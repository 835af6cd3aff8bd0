package viewer

import (
	"context"
	"time"

	"rummage/app/internal/workspace"
	"rummage/formats/archive"
	"rummage/preview/control"
)

// largestAhead bounds the stored size of an entry that is decoded before it is asked for.
const largestAhead = 1 << 20

// ahead keeps the work for the entry that shows and for its neighbours. Its methods are for the UI thread.
type ahead struct {
	readings map[loading]*reading
	timer    control.Timer
}

// reading is work that was begun, and may be waited for any number of times.
type reading struct {
	cancel context.CancelFunc
	done   chan struct{}
	finish func()
	err    error
}

func beginReading(work Work) *reading {
	ctx, cancel := context.WithCancel(context.Background())
	r := &reading{cancel: cancel, done: make(chan struct{})}
	go func() {
		defer close(r.done)
		r.err = workspace.Guard(func() (err error) {
			r.finish, err = work(ctx)
			return err
		})
	}()
	return r
}

// work gives what makes an entry's preview. It takes up any reading of it.
func (a *ahead) work(l loading) Work {
	a.timer.Stop()
	r := a.readings[l]
	if r == nil {
		return l.preview
	}
	return func(ctx context.Context) (func(), error) {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-r.done:
		}
		if r.err != nil { // the fault may have passed
			return l.preview(ctx)
		}
		return r.finish, nil
	}
}

// keep goes on with the readings that are wanted, begins those that are missing, and drops all others but shown.
func (a *ahead) keep(shown loading, wanted []loading) {
	kept := map[loading]*reading{}
	if r := a.readings[shown]; r != nil {
		kept[shown] = r
	}
	for _, l := range wanted {
		if kept[l] = a.readings[l]; kept[l] == nil {
			kept[l] = beginReading(l.preview)
		}
	}
	for l, r := range a.readings {
		if kept[l] == nil {
			r.cancel()
		}
	}
	a.readings = kept
}

func (a *ahead) stop() {
	a.timer.Stop()
	a.keep(loading{}, nil)
}

// ReadAhead decodes the entries that are likely to be shown next, once the present one is on the screen.
func (v *Viewer) ReadAhead(source *Source, neighbours func() []*archive.Entry) {
	// A timer's function runs between frames, so the one for this key is painted first.
	const moment = 4 * time.Millisecond
	v.ahead.timer.After(moment, func() {
		if v.task.Running() {
			v.ReadAhead(source, neighbours)
		} else {
			v.readNow(source, neighbours())
		}
	})
}

func (v *Viewer) readNow(source *Source, entries []*archive.Entry) {
	of := func(e *archive.Entry) loading {
		return loading{Viewer: v, source: source, entry: e, preferred: v.casting.chosen}
	}
	var wanted []loading
	for _, e := range entries {
		if source.Type(e).Kind.Media && e.Data.Size() <= largestAhead {
			wanted = append(wanted, of(e))
		}
	}
	v.ahead.keep(of(v.entry), wanted)
}
