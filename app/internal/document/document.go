package document

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"rummage/formats/archive"
)

// maxUndo bounds the history, each step of which holds a list of all entries.
const maxUndo = 200

// Document is an archive with its pending edits. Edits and saves take turns;
// [Document.State] never waits for them.
type Document struct {
	busy    sync.Mutex // held through an edit or a save; guards the next three
	history []step
	at      int // the current step
	spool   *spool

	mu     sync.Mutex
	state  State
	loans  []*loan
	closed bool

	moving sync.RWMutex // holds back the readers of loans while a save puts a new file in the old one's place
}

// step is the contents after an edit.
type step struct {
	title    string
	contents *archive.Contents
}

// State is a document at one moment. Nothing in it changes afterwards.
type State struct {
	Name     string
	File     *File // nil until a new archive is first saved
	Contents *archive.Contents
	Saved    *archive.Contents
	Changes  []Change
	Dirty    bool   // also when only layers or the order differ
	Undo     string // the edit that Undo takes back; empty if there is none
	Redo     string
	// Unprotected is why the unsaved changes would not survive a crash, if they would not.
	Unprotected error
}

// Path is where the document is, or empty. It may run on through a file: see [DiskPath].
func (s State) Path() string {
	if s.File == nil {
		return ""
	}
	return s.File.Path
}

// Edit starts a document on a file, which it takes over. Its journal goes in store.
func Edit(file *File, store Store) *Document {
	return start(State{Name: file.title(), File: file, Saved: file.Contents}, &spool{store: store})
}

// New starts a document that is not on disk.
func New(empty *archive.Contents, name string, store Store) *Document {
	return start(State{Name: name, Saved: empty}, &spool{store: store})
}

func start(state State, s *spool) *Document {
	state.Contents = state.Saved
	return &Document{state: state, history: []step{{contents: state.Saved}}, spool: s}
}

// State returns the document as it is now.
func (d *Document) State() State {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.state
}

// Apply runs edit on a draft and makes the result one undoable change. Bytes that came
// from elsewhere are copied now, so their source may go away. It reports whether anything changed.
func (d *Document) Apply(ctx context.Context, title string, edit func(draft *archive.Contents) error) (bool, error) {
	d.busy.Lock()
	defer d.busy.Unlock()
	return d.apply(ctx, title, edit)
}

func (d *Document) apply(ctx context.Context, title string, edit func(draft *archive.Contents) error) (bool, error) {
	state := d.State()
	draft := state.Contents.Clone()
	if err := edit(draft); err != nil {
		return false, err
	}
	if Same(draft, state.Contents) {
		return false, nil
	}
	draft, err := d.spool.captureAll(ctx, draft, dataOf(state.Saved))
	if err != nil {
		return false, err
	}
	d.history = append(d.history[:d.at+1:d.at+1], step{title, draft})
	d.history = d.history[max(0, len(d.history)-1-maxUndo):]
	d.at = len(d.history) - 1
	d.publish(state)
	return true, nil
}

// Undo takes back the last edit, saved or not.
func (d *Document) Undo() { d.travel(-1) }

// Redo makes the last undone edit again.
func (d *Document) Redo() { d.travel(1) }

func (d *Document) travel(steps int) {
	d.busy.Lock()
	defer d.busy.Unlock()
	if to := d.at + steps; to >= 0 && to < len(d.history) {
		d.at = to
		d.publish(d.State())
	}
}

// publish completes state from the history, journals it and makes it visible.
func (d *Document) publish(state State) {
	state.Contents = d.history[d.at].contents
	state.Changes, state.Dirty = Changes(state.Saved, state.Contents), !Same(state.Saved, state.Contents)
	state.Undo, state.Redo = "", ""
	if d.at > 0 {
		state.Undo = d.history[d.at].title
	}
	if d.at+1 < len(d.history) {
		state.Redo = d.history[d.at+1].title
	}
	state.Unprotected = d.spool.record(state, stamp{})
	d.mu.Lock()
	defer d.mu.Unlock()
	d.state = state
}

// Save writes the document to path, which becomes its place. The history stays.
// After an error nothing has changed, here or on disk.
//
// A document from [Document.OpenEntry] that is saved to its own path makes one undoable change
// to its parent. One inside another that is saved to any other path becomes a file by itself.
func (d *Document) Save(ctx context.Context, path string, progress Progress) error {
	defer d.tellChildren()
	d.busy.Lock()
	defer d.busy.Unlock()
	state := d.State()
	if err := d.detachHistory(ctx, state.Contents); err != nil {
		return fmt.Errorf("%s was not saved: %w", path, err)
	}
	s := newSaving(state.File, state.Contents, path, progress)
	resume := func() {}
	s.ready = func(written stamp) {
		_ = d.spool.record(state, written) // the journal as it is will also do
		d.moving.Lock()
		resume = d.moving.Unlock
	}
	defer func() { resume() }()
	saved, err := s.asDocument(ctx, path, d.spool)
	if err != nil {
		return err
	}
	moved := make(map[*archive.Data]*archive.Data, len(state.Contents.Entries()))
	for _, e := range state.Contents.Entries() {
		moved[e.Data] = saved.Contents.Entry(e.Key).Data
	}
	d.rebind(func(e *archive.Entry) *archive.Data {
		if now := state.Contents.Entry(e.Key); now != nil && now.Data == e.Data {
			return saved.Contents.Entry(e.Key).Data // two entries may have shared their Data
		}
		return moved[e.Data]
	})
	for _, l := range d.lent() {
		l.move(cmp.Or(moved[l.entry.Load()], d.spool.copies[l.entry.Load()]))
	}
	if state.File != nil {
		_ = state.File.Close() // it was only read
	}
	if !saved.Nested() {
		state.Name = filepath.Base(path)
	}
	state.File, state.Saved = saved, d.history[d.at].contents
	d.publish(state)
	return nil
}

// detachHistory copies out of the old file whatever undo or a loan needs and the new file will lack.
func (d *Document) detachHistory(ctx context.Context, staying *archive.Contents) error {
	settled := dataOf(staying)
	for _, l := range d.lent() {
		if data := l.entry.Load(); !settled[data] {
			_, _ = d.spool.capture(ctx, data) // without a copy, its reader finds it changed
		}
	}
	for _, s := range d.history {
		for _, e := range s.contents.Entries() {
			if !settled[e.Data] && ctx.Err() == nil {
				_, _ = d.spool.capture(ctx, e.Data) // rebind drops the steps that lack a copy
				settled[e.Data] = true
			}
		}
	}
	return ctx.Err()
}

// rebind points the history at the new file, or at the copies made of the old. Steps
// that need bytes which could not be copied are dropped: that must not stop a save.
func (d *Document) rebind(inNewFile func(*archive.Entry) *archive.Data) {
	rebound := map[*archive.Entry]*archive.Entry{}
	swap := func(e *archive.Entry) (*archive.Entry, error) {
		if rebound[e] == nil {
			data := inNewFile(e)
			if data == nil {
				data = d.spool.copies[e.Data]
			}
			if data == nil {
				return nil, errors.New("its bytes are gone")
			}
			rebound[e] = holding(e, data)
		}
		return rebound[e], nil
	}
	first, end := 0, len(d.history)
	for at := range d.history {
		var err error
		switch d.history[at].contents, err = withData(d.history[at].contents, swap); {
		case err != nil && at < d.at:
			first = at + 1
		case err != nil:
			end = min(end, at)
		}
	}
	d.history, d.at = d.history[first:end], d.at-first
}

// Reload reads the file again after another program has changed it. Unsaved changes
// are laid over it as one edit that can be undone.
func (d *Document) Reload(read Reader) error {
	d.busy.Lock()
	defer d.busy.Unlock()
	state := d.State()
	file, err := state.File.reopen(read.In(state.Contents.CodePage))
	if err != nil {
		return err
	}
	history := []step{{contents: file.Contents}}
	if state.Dirty {
		merged, err := d.spool.patchOf(state).applyTo(file.Contents, d.spool)
		if err != nil {
			return errors.Join(fmt.Errorf("%s: the unsaved changes no longer fit: %w", file.Path, err), file.Close())
		}
		history = append(history, step{"Unsaved changes", merged})
	}
	for _, l := range d.lent() {
		if file.Contents.Entry(l.key) == nil {
			_, _ = d.spool.capture(context.Background(), l.entry.Load()) // its reader has nothing else to reload
		}
		l.move(d.spool.copies[l.entry.Load()])
	}
	_ = state.File.Close() // it was only read
	d.history, d.at = history, len(history)-1
	state.File, state.Saved = file, file.Contents
	d.publish(state)
	return nil
}

// Close gives up the unsaved changes and lets go of the file, as soon as nothing inside it is open.
func (d *Document) Close() {
	d.busy.Lock()
	defer d.busy.Unlock()
	_ = d.spool.record(State{}, stamp{}) // discard tries again
	d.letGo(func() { d.closed = true })
}

// letGo makes a change to what keeps the document open, and frees it if that was the last.
func (d *Document) letGo(change func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	change()
	if !d.closed || len(d.loans) > 0 {
		return
	}
	d.spool.discard()
	if file := d.state.File; file != nil {
		_ = file.Close() // it was only read
	}
}

func dataOf(c *archive.Contents) map[*archive.Data]bool {
	all := make(map[*archive.Data]bool, len(c.Entries()))
	for _, e := range c.Entries() {
		all[e.Data] = true
	}
	return all
}
