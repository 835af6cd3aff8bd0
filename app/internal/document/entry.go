package document

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync/atomic"

	"rummage/formats/archive"
)

// loan is an entry's bytes as they were when it was opened. The document that lends them
// keeps them readable through its edits, its saves and its closing.
type loan struct {
	from         *Document
	key          string
	entry, bytes atomic.Pointer[archive.Data] // as the lender has them, and seekable
	child        atomic.Pointer[Document]
}

func (l *loan) ReadAt(p []byte, offset int64) (int, error) {
	l.from.moving.RLock()
	defer l.from.moving.RUnlock()
	return l.bytes.Load().ReadAt(p, offset)
}

// move finds the same bytes in a new place, or with nil has lost them.
func (l *loan) move(to *archive.Data) {
	if to == nil {
		to = archive.Missing(l.entry.Load().Size(), ErrChangedOnDisk)
	}
	l.entry.Store(to)
	l.bytes.Store(seekable(to))
}

func (l *loan) end() {
	d := l.from
	d.letGo(func() { d.loans = slices.DeleteFunc(d.loans, func(other *loan) bool { return other == l }) })
}

func (d *Document) lent() []*loan {
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.Clone(d.loans)
}

// OpenEntry starts a document on an archive that is an entry of d, and reads it through d's bytes.
// It stays as it is through d's edits, undo, saves and closing. It waits for an edit or a save of d.
func (d *Document) OpenEntry(key string, read Reader) (*Document, error) {
	file, err := d.openInside(key, read)
	if err != nil {
		return nil, err
	}
	child := Edit(file, d.spool.store)
	file.loan.child.Store(child)
	return child, nil
}

// Parent is the document and the key that [Document.OpenEntry] was given. It is nil after a Save As.
func (d *Document) Parent() (parent *Document, key string) {
	if file := d.State().File; file != nil && file.loan != nil {
		return file.loan.from, file.key
	}
	return nil, ""
}

// HasHome reports whether the document can be saved to its own path. A new one cannot,
// nor one whose parent is closed or has lost the entry.
func (d *Document) HasHome() bool {
	if parent, key := d.Parent(); parent != nil {
		return parent.takes(key)
	}
	file := d.State().File
	return file != nil && (file.source != nil || file.in != nil)
}

func (d *Document) takes(key string) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return !d.closed && d.state.Contents.Entry(key) != nil
}

var errNoHome = errors.New("the archive that it lay in is closed, or no longer holds it; save under another name")

func (d *Document) current() State { return d.State() }

func (d *Document) openInside(key string, read Reader) (*File, error) {
	d.busy.Lock()
	defer d.busy.Unlock()
	return d.lend(key, read, nil)
}

func (d *Document) lend(key string, read Reader, child *Document) (*File, error) {
	state := d.State()
	e := entryAt(state.Contents, key)
	if e == nil {
		return nil, fmt.Errorf("%s holds no file %s", state.Name, key)
	}
	l := &loan{from: d, key: e.Key}
	l.move(e.Data)
	l.child.Store(child)
	path := pathInside(state, e.Key)
	file, err := readEntry(e, archive.FromReaderAt(l, e.Data.Size()), path, read)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, Cause(err))
	}
	file.in, file.loan = d, l
	d.mu.Lock()
	defer d.mu.Unlock()
	d.loans = append(d.loans, l)
	return file, nil
}

// reopen reads the file again as it is now.
func (f *File) reopen(read Reader) (*File, error) {
	if f.loan == nil {
		return Open(f.Path, read)
	}
	f.loan.from.busy.Lock()
	defer f.loan.from.busy.Unlock()
	return f.loan.from.lend(f.key, read, f.loan.child.Load())
}

// isAsSaved reports whether f's bytes are those that its holder's file has for it.
func (f *File) isAsSaved() bool {
	if f.loan == nil {
		return true
	}
	saved := f.in.current().Saved.Entry(f.key)
	return saved != nil && saved.Data == f.loan.entry.Load()
}

// tellChildren brings the paths and journals of the documents inside d up to date after a save.
func (d *Document) tellChildren() {
	for _, l := range d.lent() {
		child := l.child.Load()
		if child == nil {
			continue
		}
		child.busy.Lock()
		if state := child.State(); state.File.loan == l && !child.closed {
			moved := *state.File
			moved.Path = pathInside(d.State(), l.key)
			state.File = &moved
			child.publish(state)
		}
		child.busy.Unlock()
		child.tellChildren()
	}
}

// asDocument is [saving.to], but that an archive inside another goes to a new path by itself.
func (s *saving) asDocument(ctx context.Context, path string, own *spool) (*File, error) {
	switch f := s.from; {
	case f == nil || !f.Nested():
	case f.liesIn(path):
		return nil, fmt.Errorf("%s was not saved: %s lies inside it; save under another name", path, f.name)
	case !f.Is(path):
		s.from = nil
	case f.loan != nil:
		return s.intoParent(ctx, own)
	}
	return s.to(ctx, path)
}

func (s *saving) intoParent(ctx context.Context, own *spool) (saved *File, err error) {
	f, parent := s.from, s.from.loan.from
	err = own.prepare()
	switch {
	case !parent.takes(f.key):
		err = errNoHome
	case f.ChangedOnDisk():
		err = ErrChangedOnDisk
	case f.Damaged():
		err = errDamaged
	}
	if err != nil {
		return nil, fmt.Errorf("%s was not saved: %w", f.Path, Cause(err))
	}
	err = s.rebuild(ctx, filepath.Join(own.folder, spoolName), func(data *archive.Data) error {
		parent.busy.Lock()
		defer parent.busy.Unlock()
		_, err := parent.apply(ctx, "Replace "+f.name, func(draft *archive.Contents) error {
			_, err := draft.SetData(f.key, data)
			return err
		})
		if err == nil {
			saved, err = parent.lend(f.key, readerOf(s.want), f.loan.child.Load())
		}
		return err
	})
	return saved, err
}
