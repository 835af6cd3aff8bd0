package document

import (
	"errors"
	"io/fs"
	"os"
	"sync"
)

// ErrChangedOnDisk says that offsets read earlier can no longer be trusted.
var ErrChangedOnDisk = errors.New("another program has changed the file since it was opened")

// source is an open file that refuses to be read once it has changed. It can be
// closed and reopened under its readers, since Windows cannot rename over an open file.
type source struct {
	path string // resolved
	seen fs.FileInfo
	// checked is set only while a new file is read back.
	checked copies

	mu   sync.RWMutex
	file *os.File
}

func openSource(path string) (*source, error) {
	resolved, err := Resolve(path)
	if err != nil {
		return nil, err
	}
	// Opening a named pipe would wait for ever.
	if info, err := os.Stat(resolved); err != nil {
		return nil, err
	} else if info.IsDir() {
		return nil, errors.New("it is a folder")
	} else if !IsFile(info.Mode()) {
		return nil, errors.New("it is not an ordinary file")
	}
	s := &source{path: resolved}
	if s.file, err = openShared(resolved); err != nil {
		return nil, err
	}
	if s.seen, err = s.file.Stat(); err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func sameState(a, b fs.FileInfo) bool {
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && os.SameFile(a, b)
}

// use runs a read, then makes sure that what it read was still the file as opened.
func (s *source) use(read func(*os.File) error) error {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.file == nil {
		return fs.ErrClosed
	}
	err := read(s.file)
	if now, statErr := s.file.Stat(); statErr != nil || !sameState(now, s.seen) {
		return ErrChangedOnDisk
	}
	return err
}

func (s *source) ReadAt(p []byte, offset int64) (n int, err error) {
	err = s.use(func(file *os.File) (err error) {
		n, err = file.ReadAt(p, offset)
		return err
	})
	if errors.Is(err, ErrChangedOnDisk) {
		n = 0 // io.ReadFull drops an error that comes with enough bytes
	}
	return n, err
}

func (s *source) CopyRange(to *os.File, offset, size int64) error {
	return s.use(func(file *os.File) error { return copyRange(to, file, offset, size) })
}

func (s *source) close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	s.file = nil
	return err
}

func (s *source) reopen() (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil {
		s.file, err = openShared(s.path)
	}
	return err
}
