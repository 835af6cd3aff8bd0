package viewer

import (
	"context"
	"maps"
	"slices"
)

// Lazy fetches, for the rows in view, what takes reading. Its methods are for the UI thread.
type Lazy[Key comparable, Value any] struct {
	// Arrived is called when more is known.
	Arrived func()
	Task    Task

	read   func(context.Context, Key) Value
	known  map[Key]Value
	wanted []Key
}

// Reset forgets everything. read runs off the UI thread, and may be nil.
func (l *Lazy[Key, Value]) Reset(read func(context.Context, Key) Value) {
	l.Task.Stop()
	l.read, l.known, l.wanted = read, map[Key]Value{}, nil
}

// Of is the zero value until the real one has arrived.
func (l *Lazy[Key, Value]) Of(key Key) Value {
	const screenful = 100
	value, known := l.known[key]
	if !known && !slices.Contains(l.wanted, key) {
		l.wanted = append(l.wanted[max(0, len(l.wanted)-screenful):], key)
		l.fetch()
	}
	return value
}

func (l *Lazy[Key, Value]) fetch() {
	read, wanted := l.read, slices.Clone(l.wanted)
	if l.Task.Running() || read == nil || len(wanted) == 0 {
		return
	}
	l.Task.Start(func(ctx context.Context) (func(), error) {
		found := map[Key]Value{}
		for _, key := range wanted {
			if ctx.Err() == nil {
				found[key] = read(ctx, key)
			}
		}
		return func() {
			maps.Copy(l.known, found)
			l.wanted = slices.DeleteFunc(l.wanted, func(key Key) bool { return slices.Contains(wanted, key) })
			l.fetch()
			l.Arrived()
		}, nil
	}, func(error) { l.wanted = nil }, nil)
}
