package document

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"

	"rummage/formats/archive"
)

// ErrChangedOnDisk says that offsets read earlier can no longer be trusted.
var ErrChangedOnDisk = errors.New("another program has changed the file since it was opened")

// source is an open file that refuses to be read once it has changed. It can be
// closed and reopened under its readers, since Windows cannot rename over an open file.
type source struct {
	path string // resolved
	seen fs.FileInfo

	mu   sync.RWMutex
	file *os.File
}

func openSource(path string) (*source, error) {
	resolved, err := resolve(path)
	if err != nil {
		return nil, err
	}
	// Opening a named pipe would wait for ever.
	if info, err := os.Stat(resolved); err != nil {
		return nil, err
	} else if info.IsDir() {
		return nil, errors.New("it is a folder")
	} else if !info.Mode().IsRegular() {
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

func copyThroughMemory(to, from *os.File, offset, size int64) error {
	_, err := archive.FromReaderAt(from, offset+size).Slice(offset, size).WriteTo(to)
	return err
}

// Input returns the bytes of a file that is going into an archive. The file is opened
// for each read, so any number of them can wait their turn.
func Input(path string) (*archive.Data, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, Cause(err)
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return readStream(path)
	}
	return archive.FromReaderAt(input{path, info}, info.Size()), nil
}

// readStream takes in a pipe, which can be read only once.
func readStream(path string) (*archive.Data, error) {
	stream, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	defer stream.Close()
	all, err := io.ReadAll(io.LimitReader(stream, archive.MaxInMemory+1))
	if len(all) > archive.MaxInMemory {
		return nil, fmt.Errorf("it is a stream of over %d bytes: save it to a file first", archive.MaxInMemory)
	}
	return archive.FromBytes(all), Cause(err)
}

type input struct {
	path string
	seen fs.FileInfo
}

func (in input) use(read func(*source) error) error {
	file, err := os.Open(in.path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err = read(&source{seen: in.seen, file: file}); errors.Is(err, ErrChangedOnDisk) {
		return fmt.Errorf("%s changed while it was being read", in.path)
	}
	return err
}

func (in input) ReadAt(p []byte, offset int64) (n int, err error) {
	err = in.use(func(s *source) (err error) {
		n, err = s.ReadAt(p, offset)
		return err
	})
	return n, err
}

func (in input) CopyRange(to *os.File, offset, size int64) error {
	return in.use(func(s *source) error { return s.CopyRange(to, offset, size) })
}
