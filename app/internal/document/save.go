package document

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"rummage/formats/archive"
)

// Progress is told how much of some work is done, from 0 to 1. It may be nil.
type Progress func(fraction float64)

// Save writes want to path, keeping what it leaves untouched of f, and returns the new
// file, open. Over f's own path it closes f, and the first time keeps the original as
// a backup. After an error the disk and f are as they were.
//
// Of a file that [Open] found inside another, it is the outermost that is written: in
// place if path is f's own, or else to path.
func (f *File) Save(ctx context.Context, want *archive.Contents, path string, progress Progress) (*File, error) {
	return newSaving(f, want, path, progress).to(ctx, path)
}

// Create is [File.Save] for contents that have no original. A file that is at path
// already is likely what they were made from, so it too is kept as a backup.
func Create(ctx context.Context, want *archive.Contents, path string, progress Progress) (*File, error) {
	s := newSaving(nil, want, path, progress)
	unread := func(*archive.Data, string) (*archive.Archive, error) { return new(archive.Archive), nil }
	if info, err := os.Stat(path); err == nil && IsFile(info.Mode()) && info.Size() > 0 {
		if s.from, err = Open(path, unread); err != nil {
			return nil, err
		}
		defer s.from.Close()
	}
	return s.to(ctx, path)
}

type saving struct {
	from     *File            // may be nil
	archive  *archive.Archive // whose writer it is, if any's
	size     int64            // of the new file, if that is known
	write    func(*archive.Output, *archive.Contents) error
	name     string
	want     *archive.Contents
	progress Progress
	// ready is told of the new file once only the rename is left. It may be nil.
	ready func(stamp)

	target  string
	inPlace bool
}

func newSaving(from *File, want *archive.Contents, path string, progress Progress) *saving {
	if from == nil {
		write := func(out *archive.Output, c *archive.Contents) error { return c.Format.Write(out, c.In("")) }
		return &saving{write: write, name: filepath.Base(path), want: want, progress: progress}
	}
	return &saving{
		from: from, archive: from.Archive, write: from.Write, name: from.name, want: want, progress: progress,
	}
}

func (s *saving) to(ctx context.Context, path string) (*File, error) {
	if s.from != nil && s.from.source == nil {
		return s.throughHolder(ctx, path)
	}
	saved, err := s.run(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%s was not saved: %w", path, Cause(err))
	}
	saved.Path = path
	return saved, nil
}

// stage writes and verifies the new file beside its target. It gives both closed.
func (s *saving) stage(ctx context.Context, path string) (t temporary, saved *File, err error) {
	if s.target, err = Resolve(path); err != nil {
		return t, nil, err
	}
	s.inPlace = s.from != nil && s.from.Is(path)
	old, err := s.inspectTarget()
	if err != nil {
		return t, nil, err
	}
	sweep(s.target)
	if err := s.checkRoom(); err != nil {
		return t, nil, err
	}
	if t, err = newTemporary(s.target, old); err != nil {
		return t, nil, err
	}
	staged := false
	defer func() {
		if !staged {
			t.discard()
		}
	}()
	if saved, err = s.fill(ctx, t); err == nil {
		err = errors.Join(saved.Close(), t.Close(), ctx.Err()) // Windows renames neither from nor over an open file
	}
	staged = err == nil
	return t, saved, err
}

func (s *saving) run(ctx context.Context, path string) (*File, error) {
	t, saved, err := s.stage(ctx, path)
	if err != nil {
		return nil, err
	}
	defer t.discard()
	if written, err := os.Stat(t.Name()); err == nil && s.ready != nil {
		s.ready(stampOf(s.target, written))
	}
	if err := s.putInPlace(ctx, t.Name()); err != nil {
		return nil, err
	}
	saved.source.path = s.target
	if reopened, err := openSource(s.target); err == nil {
		saved.source.file, saved.source.seen = reopened.file, reopened.seen
	}
	return saved, nil
}

var errDamaged = errors.New("it is damaged, and saving over it would lose what could not be read; " +
	"save under another name")

// inspectTarget refuses what must not be replaced, and describes the file that will be.
func (s *saving) inspectTarget() (fs.FileInfo, error) {
	old, err := os.Stat(s.target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		s.inPlace = false
		return nil, nil
	case err != nil:
		return nil, err
	case !IsFile(old.Mode()):
		return nil, errors.New("that is a folder or a device, not a file")
	case s.from != nil && s.target == BackupPath(s.from.source.path):
		return nil, errors.New("that is the archive's backup, which is never overwritten; save under another name")
	case s.inPlace && s.from.ChangedOnDisk():
		return nil, ErrChangedOnDisk
	case s.inPlace && s.from.SavesAs != "":
		return nil, ErrNeedsNewName
	case s.inPlace && s.from.Damaged():
		return nil, errDamaged
	}
	// A rename would ignore the file's own protection.
	probe, err := os.OpenFile(s.target, os.O_WRONLY, 0)
	if err == nil {
		err = probe.Close()
	}
	// The mode counts for an administrator too, whom the system would let through.
	if errors.Is(err, fs.ErrPermission) || old.Mode()&0o222 == 0 {
		return nil, fmt.Errorf("the file is read-only; allow writing or save under another name (%w)", fs.ErrPermission)
	}
	return old, err
}

// fill writes the archive, then reads it back while it is being synced.
func (s *saving) fill(ctx context.Context, t temporary) (*File, error) {
	const writingShare, writebackStep = 0.7, 8 << 20
	var total, flushed int64
	for _, e := range s.want.Entries() {
		total += e.Data.Size()
	}
	report := func(start, share float64, done, of int64) {
		if s.progress != nil {
			s.progress(start + share*min(1, float64(done)/float64(of+1)))
		}
	}
	back, err := openShared(t.Name())
	if err != nil {
		return nil, err
	}
	defer back.Close()
	writer := newCheckingWriter(t.File, back)
	if _, err := os.Lstat(BackupPath(s.target)); s.inPlace && err == nil { // else the old file stays, as the backup
		writer.replaced = s.from.source
	}
	err = archive.WriteTo(ctx, writer, func(written int64) {
		if written-flushed >= writebackStep {
			startWriteback(t.File, flushed, written-flushed)
			flushed = written
		}
		report(0, writingShare, written, max(total, s.size))
	}, func(out *archive.Output) error { return s.write(out, s.want) })
	checked := writer.finish()
	if err != nil {
		return nil, err
	}
	var syncing errgroup.Group
	syncing.Go(t.Sync)
	saved, err := s.readBack(ctx, t.Name(), checked, func(done int64) {
		report(writingShare, 1-writingShare, done, total)
	})
	if syncErr := syncing.Wait(); syncErr != nil && err == nil {
		return nil, errors.Join(syncErr, saved.Close())
	}
	return saved, err
}

func (s *saving) readBack(ctx context.Context, path string, checked copies, progress func(done int64)) (*File, error) {
	saved, err := open(path, s.name, readerOf(s.want))
	if err != nil {
		return nil, fmt.Errorf("the new file did not read back: %w", err)
	}
	saved.source.checked = checked
	defer func() { saved.source.checked = nil }()
	if err := holds(ctx, saved.Archive, s.want, progress); err != nil {
		return nil, errors.Join(err, saved.Close())
	}
	return saved, nil
}

// putInPlace is the one step that changes the target.
func (s *saving) putInPlace(ctx context.Context, written string) error {
	if !s.inPlace {
		defer syncFolder(filepath.Dir(s.target))
		return rename(written, s.target)
	}
	if s.from.ChangedOnDisk() {
		return ErrChangedOnDisk
	}
	linked, err := s.keepBackup(ctx)
	if err != nil {
		return fmt.Errorf("the backup could not be made: %w", Cause(err))
	}
	if s.from.ChangedOnDisk() { // copying a backup takes long
		err = ErrChangedOnDisk
	} else if err = s.from.Close(); err == nil {
		err = rename(written, s.target)
	}
	if err != nil {
		if linked { // left, it would follow whatever is later written into the archive
			_ = os.Remove(BackupPath(s.target))
		}
		return errors.Join(Cause(err), s.from.source.reopen())
	}
	syncFolder(filepath.Dir(s.target))
	return nil
}

// These fail on demand in tests.
var (
	rename   = renameOver
	hardLink = os.Link
)

// keepBackup keeps the original, unless there is a backup. A second name for it
// costs no time and no space; where there are none to be had, it is copied.
func (s *saving) keepBackup(ctx context.Context) (linked bool, err error) {
	backup := BackupPath(s.target)
	if _, err := os.Lstat(backup); !errors.Is(err, fs.ErrNotExist) {
		return false, err
	}
	if hardLink(s.target, backup) == nil {
		return true, nil
	}
	t, err := newTemporary(s.target, s.from.source.seen)
	if err != nil {
		return false, err
	}
	defer t.discard()
	if err := errors.Join(archive.WriteTo(ctx, t.File, nil, archive.Copying(s.from.Data)), t.Sync(), t.Close()); err != nil {
		return false, err
	}
	return false, rename(t.Name(), backup)
}
