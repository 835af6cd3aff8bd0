package document

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"rummage/formats"
	"rummage/formats/archive"
)

// Input returns the bytes of a file that is going into an archive. The file is opened
// for each read, so any number of them can wait their turn.
func Input(path string) (*archive.Data, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil && DiskPath(path) != path:
		return readInside(path)
	case err != nil:
		return nil, Cause(err)
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case !IsFile(info.Mode()):
		return readStream(path)
	}
	return archive.FromReaderAt(&sniffedInput{input: input{path, info}}, info.Size()), nil
}

// readInside takes in a file that lies inside another, of whatever kind it is.
func readInside(path string) (*archive.Data, error) {
	file, err := Open(path, func(data *archive.Data, name string) (*archive.Archive, error) {
		if opened, err := formats.Open(data, name); err == nil {
			return opened, nil
		}
		return &archive.Archive{Contents: &archive.Contents{}}, nil
	})
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close()
	all, err := file.Data.Bytes()
	return archive.FromBytes(all), err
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

// sniffedInput keeps a file's first bytes, which everything that asks what kind it is reads again.
type sniffedInput struct {
	input
	head atomic.Pointer[[]byte]
}

func (in *sniffedInput) ReadAt(p []byte, offset int64) (int, error) {
	if head := in.head.Load(); head != nil && offset == 0 && len(p) <= len(*head) {
		return copy(p, *head), nil
	}
	n, err := in.input.ReadAt(p, offset)
	if err == nil && offset == 0 && n <= archive.HeadSize {
		in.head.Store(new(bytes.Clone(p)))
	}
	return n, err
}

func (in input) CopyRange(to *os.File, offset, size int64) error {
	return in.use(func(s *source) error { return s.CopyRange(to, offset, size) })
}
