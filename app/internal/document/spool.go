package document

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"rummage/formats/archive"
)

const (
	spoolName   = "bytes"
	journalName = "changes.json"
)

// spool holds the bytes of a document's edits end to end in one file, so that memory
// does not follow them. It lives with the journal in a folder of the store, which is
// made at the first edit and is locked for as long as the document is open.
type spool struct {
	store   Store
	folder  string
	file    *os.File
	size    int64
	offsets map[*archive.Data]int64
	copies  map[*archive.Data]*archive.Data // from the original
	// outsideStore is why the folder lies where no later start will look, if it does.
	outsideStore error
}

func (s *spool) prepare() error {
	if s.file != nil {
		return nil
	}
	err := os.MkdirAll(string(s.store), 0o700)
	if err == nil {
		s.folder, err = os.MkdirTemp(string(s.store), "")
	}
	if err != nil {
		s.outsideStore = Cause(err) // editing must go on
		if s.folder, err = os.MkdirTemp("", "rummage-"); err != nil {
			return err
		}
	}
	return s.open(os.O_CREATE)
}

var errInUse = errors.New("another Rummage window has these changes open")

func (s *spool) open(flags int) error {
	file, err := os.OpenFile(filepath.Join(s.folder, spoolName), os.O_RDWR|flags, 0o600)
	if err != nil {
		return err
	}
	if !tryLock(file) {
		return errors.Join(errInUse, file.Close())
	}
	if s.size, err = file.Seek(0, io.SeekEnd); err != nil {
		return errors.Join(err, file.Close())
	}
	s.file, s.offsets, s.copies = file, map[*archive.Data]int64{}, map[*archive.Data]*archive.Data{}
	return nil
}

// capture returns a copy of d that lives as long as the document.
func (s *spool) capture(ctx context.Context, d *archive.Data) (*archive.Data, error) {
	if err := s.prepare(); err != nil {
		return nil, err
	}
	if copied := s.copies[d]; copied != nil {
		return copied, nil
	}
	if err := archive.WriteTo(ctx, s.file, nil, archive.Copying(d)); err != nil {
		_, seekErr := s.file.Seek(s.size, io.SeekStart)
		return nil, errors.Join(Cause(err), seekErr, s.file.Truncate(s.size))
	}
	s.size += d.Size()
	s.copies[d] = s.slice(s.size-d.Size(), d.Size())
	return s.copies[d], nil
}

func (s *spool) slice(offset, size int64) *archive.Data {
	d := archive.FromReaderAt(s.file, s.size).Slice(offset, size)
	s.offsets[d], s.copies[d] = offset, d
	return d
}

// captureAll returns c with copies of all bytes that are not the file's own.
func (s *spool) captureAll(ctx context.Context, c *archive.Contents, inFile map[*archive.Data]bool) (*archive.Contents, error) {
	var sources []*archive.Data
	// Remembering an outside source would keep its bytes in memory.
	defer func() {
		for _, d := range sources {
			delete(s.copies, d)
		}
	}()
	return withData(c, func(e *archive.Entry) (*archive.Entry, error) {
		if inFile[e.Data] || s.copies[e.Data] == e.Data {
			return e, nil
		}
		sources = append(sources, e.Data)
		copied, err := s.capture(ctx, e.Data)
		if err != nil {
			return nil, fmt.Errorf("%s could not be taken in: %w", e.Name, err)
		}
		return holding(e, copied), nil
	})
}

func (s *spool) discard() {
	if s.file != nil {
		_ = os.Remove(filepath.Join(s.folder, journalName)) // first, so that no other window offers it
		_ = s.file.Close()
		_ = os.Remove(s.file.Name()) // under Wine, RemoveAll fails at a file
		_ = os.RemoveAll(s.folder)
		s.file = nil
	}
}
