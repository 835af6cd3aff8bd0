package document

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"rummage/formats/archive"
)

// Batch is new versions of several archives, of which all take their places or none does.
// Either all lie on disk by themselves, or all lie in one [Document].
type Batch struct {
	store  Store
	files  []swap
	record *os.File // lets a later start take back what a crash left half done

	into    *Document
	entries []newEntry
}

type newEntry struct {
	key      string
	old, new *archive.Data
}

const (
	batchVersion = 1
	batchPrefix  = "batch-"
)

// swap is one file of a batch, and a line of its record. A last line that is only Done says that all are in place.
type swap struct {
	Version int    `json:"version"`
	New     stamp  `json:"new,omitzero"`      // as it will be in its place
	Written string `json:"written,omitempty"` // where it waits
	Aside   string `json:"aside,omitempty"`   // the old file, until all are in place
	Done    bool   `json:"done,omitempty"`

	old fs.FileInfo
}

// NewBatch starts an empty batch, which the caller must close.
func (store Store) NewBatch() *Batch {
	store.SettleBatches()
	return &Batch{store: store}
}

// Add writes and verifies what f is to hold. f itself stays as it is, and may be closed afterwards.
func (b *Batch) Add(ctx context.Context, f *File, want *archive.Contents) error {
	s := newSaving(f, want, f.Path, nil)
	if f.loan == nil {
		if err := b.addFile(ctx, s); err != nil {
			return fmt.Errorf("%s: %w", f.Path, Cause(err))
		}
		return nil
	}
	if f.Damaged() {
		return fmt.Errorf("%s: %w", f.Path, errDamaged)
	}
	parent := f.loan.from
	parent.busy.Lock()
	err := parent.spool.prepare()
	beside := filepath.Join(parent.spool.folder, spoolName)
	parent.busy.Unlock()
	if err != nil {
		return err
	}
	return s.rebuild(ctx, beside, func(data *archive.Data) error { return b.Put(ctx, f, data) })
}

// Put is [Batch.Add] for the very bytes of a file that lies in a document.
func (b *Batch) Put(ctx context.Context, f *File, data *archive.Data) error {
	b.into = f.loan.from
	b.into.busy.Lock()
	defer b.into.busy.Unlock()
	copied, err := b.into.spool.capture(ctx, data)
	delete(b.into.spool.copies, data)
	if err == nil {
		b.entries = append(b.entries, newEntry{f.key, f.loan.entry.Load(), copied})
	}
	return err
}

func (b *Batch) addFile(ctx context.Context, s *saving) error {
	if s.from.Nested() {
		return errNoHome
	}
	t, _, err := s.stage(ctx, s.from.Path)
	if err != nil {
		return err
	}
	info, err := os.Stat(t.Name())
	if err != nil {
		t.discard()
		return err
	}
	// No sweep matches this name, so the old file cannot be lost to one.
	aside := filepath.Join(filepath.Dir(s.target), ".rummage-old-"+rand.Text()[:12]+temporarySuffix)
	file := swap{New: stampOf(s.target, info), Written: t.Name(), Aside: aside, old: s.from.source.seen}
	b.files = append(b.files, file)
	return b.note(file)
}

func (b *Batch) note(line swap) error {
	if b.record == nil {
		if os.MkdirAll(string(b.store), 0o700) == nil {
			b.record, _ = os.CreateTemp(string(b.store), batchPrefix+"*.json")
		}
		if b.record == nil {
			return nil // saving must go on, and each file is whole whatever happens
		}
		tryLock(b.record)
	}
	line.Version = batchVersion
	return errors.Join(json.NewEncoder(b.record).Encode(line), b.record.Sync())
}

// Commit puts all in place: on disk, where each original is kept as a backup unless there is one,
// or as one edit of the document, with a title. After an error, closing takes back what was done.
func (b *Batch) Commit(ctx context.Context, title string) error {
	if b.into != nil {
		_, err := b.into.Apply(ctx, title, b.setEntries)
		return err
	}
	if len(b.files) == 0 {
		return nil
	}
	for _, file := range b.files { // first, as copying one takes long
		if err := file.keepBackup(ctx); err != nil {
			return fmt.Errorf("%s: %w", file.New.Path, Cause(err))
		}
	}
	for _, file := range b.files {
		if err := file.putInPlace(); err != nil {
			return fmt.Errorf("%s: %w", file.New.Path, Cause(err))
		}
	}
	if err := b.note(swap{Done: true}); err != nil {
		return err
	}
	b.files = append(b.files, swap{Done: true})
	return nil
}

func (b *Batch) setEntries(draft *archive.Contents) error {
	for _, e := range b.entries {
		if now := draft.Entry(e.key); now == nil || now.Data != e.old {
			return fmt.Errorf("%s was changed meanwhile", e.key)
		}
		if _, err := draft.SetData(e.key, e.new); err != nil {
			return err
		}
	}
	return nil
}

func (s swap) keepBackup(ctx context.Context) error {
	if err := s.checkUnchanged(); err != nil {
		return err
	}
	data := archive.FromReaderAt(input{s.New.Path, s.old}, s.old.Size())
	saving := saving{target: s.New.Path, from: &File{Data: data, source: &source{seen: s.old}}}
	if _, err := saving.keepBackup(ctx); err != nil {
		return fmt.Errorf("the backup could not be made: %w", Cause(err))
	}
	return nil
}

func (s swap) checkUnchanged() error {
	if now, err := os.Stat(s.New.Path); err != nil || !sameState(now, s.old) {
		return ErrChangedOnDisk
	}
	return nil
}

func (s swap) putInPlace() error {
	if err := s.checkUnchanged(); err != nil {
		return err
	}
	if hardLink(s.New.Path, s.Aside) != nil {
		if err := rename(s.New.Path, s.Aside); err != nil {
			return err
		}
	}
	defer syncFolder(filepath.Dir(s.New.Path))
	return rename(s.Written, s.New.Path)
}

// Close takes back all that was not committed, and clears up. Its error names what it could not put back.
func (b *Batch) Close() error {
	err := settle(b.files)
	if b.record != nil {
		_ = b.record.Close() // it has been synced
		if err == nil {
			_ = os.Remove(b.record.Name()) // left, it does no harm
		}
	}
	return err
}

func settle(files []swap) (err error) {
	done := len(files) > 0 && files[len(files)-1].Done
	for _, file := range files {
		if !done {
			if stuck := file.takeBack(); stuck != nil {
				err = errors.Join(err, stuck)
				continue
			}
		}
		_ = os.Remove(file.Written) // each is gone already, or only litter
		_ = os.Remove(file.Aside)
	}
	return err
}

// takeBack leaves alone a file that has been changed since.
func (s swap) takeBack() error {
	target := s.New.Path
	if _, err := os.Lstat(target); s.New.isOnDisk() || errors.Is(err, fs.ErrNotExist) {
		if err := rename(s.Aside, target); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s could not be put back, and is now %s: %w", target, s.Aside, Cause(err))
		}
	}
	// A backup that is only a second name would follow whatever is later written into the archive.
	now, _ := os.Stat(target)
	if backup, err := os.Lstat(BackupPath(target)); err == nil && os.SameFile(now, backup) {
		_ = os.Remove(BackupPath(target))
	}
	return nil
}

// SettleBatches takes back the batches that a crash cut short, but for those of a running program.
func (store Store) SettleBatches() {
	names, _ := os.ReadDir(string(store)) // no store, no batches
	for _, name := range names {
		if !strings.HasPrefix(name.Name(), batchPrefix) {
			continue
		}
		record, err := os.Open(filepath.Join(string(store), name.Name()))
		if err != nil {
			continue
		}
		if left := (&Batch{record: record}); tryLock(record) && left.read() {
			_ = left.Close() // the next start tries again
		} else {
			_ = record.Close()
		}
	}
}

// read takes in the record, up to a line that a crash cut short. It reports whether it knows the version.
func (b *Batch) read() bool {
	for lines := json.NewDecoder(b.record); ; {
		var line swap
		if lines.Decode(&line) != nil {
			return true
		}
		if line.Version != batchVersion {
			return false
		}
		b.files = append(b.files, line)
	}
}
