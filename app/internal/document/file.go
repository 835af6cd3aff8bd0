// Package document keeps archives safe. A [File] is an archive on disk, which is only
// ever replaced whole. A [Document] adds pending edits, undo, and a journal that
// outlives a crash.
package document

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"rummage/formats/archive"
)

// File is an archive on disk whose directory has been read.
type File struct {
	*archive.Archive
	Path string // as the user gave it
	Data *archive.Data

	source *source
	name   string // what it was first opened as: a loose file's one entry is named after it
}

// Reader reads the directory of a file with a name.
type Reader func(file *archive.Data, name string) (*archive.Archive, error)

// Open reads an archive's directory, and keeps the file open for its entries.
func Open(path string, read Reader) (*File, error) {
	file, err := open(path, filepath.Base(path), read)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, Cause(err))
	}
	return file, nil
}

func open(path, name string, read Reader) (*File, error) {
	src, err := openSource(path)
	if err != nil {
		return nil, err
	}
	data := archive.FromReaderAt(src, src.seen.Size())
	opened, err := read(data, name)
	if err != nil {
		return nil, errors.Join(err, src.close())
	}
	return &File{Archive: opened, Path: path, Data: data, source: src, name: name}, nil
}

// Close lets go of the file. Its entries cannot be read afterwards.
func (f *File) Close() error { return f.source.close() }

// ChangedOnDisk reports whether another program has changed, replaced or removed the file.
func (f *File) ChangedOnDisk() bool {
	now, err := os.Stat(f.source.path)
	return err != nil || !sameState(now, f.source.seen)
}

// Is reports whether path leads to this file.
func (f *File) Is(path string) bool {
	resolved, err := resolve(path)
	if err != nil {
		return false
	}
	there, err := os.Stat(resolved)
	return resolved == f.source.path || err == nil && os.SameFile(there, f.source.seen)
}

// BackupPath is where the first save in place keeps the original of the archive at path.
func BackupPath(path string) string {
	if resolved, err := resolve(path); err == nil {
		path = resolved
	}
	return path + ".bak"
}

// Cause strips the operation and path from a system error, for a message that names the file itself.
func Cause(err error) error {
	switch e := err.(type) { //nolint:errorlint // only the outermost wrapping is noise
	case *fs.PathError:
		return Cause(e.Err)
	case *os.LinkError:
		return Cause(e.Err)
	case *os.SyscallError:
		return Cause(e.Err)
	}
	return err
}

// resolve follows symbolic links to an absolute path, which need not exist yet.
func resolve(path string) (string, error) {
	const maxLinks = 40
	// filepath.Abs would take ".." from the path by which the working folder was reached, not from the folder.
	if filepath.VolumeName(path) == "" && path != "" && !os.IsPathSeparator(path[0]) {
		working, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = working + string(filepath.Separator) + path
	}
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			return filepath.Abs(path)
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return "", errors.New("its symbolic links go in a circle")
}
