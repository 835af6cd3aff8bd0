// Package document keeps archives safe. A [File] is an archive on disk, which is only
// ever replaced whole, or one inside another, which is read through its holder's bytes.
// A [Document] adds pending edits, undo, and a journal that outlives a crash.
package document

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"rummage/formats/archive"
)

// File is an archive whose directory has been read.
type File struct {
	*archive.Archive
	Path string // as the user gave it
	Data *archive.Data

	source *source // nil unless it lies on disk by itself
	name   string  // what it was first opened as: a loose file's one entry is named after it

	in   holder // what it is an entry of, if anything
	key  string
	loan *loan // its bytes, if the holder is a document
}

// Reader reads the directory of a file with a name.
type Reader func(file *archive.Data, name string) (*archive.Archive, error)

// Open reads an archive's directory, and keeps the file open for its entries. The path
// may run on through files, as "game.iso/jf/jf01.HOP" does, in any letter case and with either slash.
func Open(path string, read Reader) (*File, error) {
	onDisk := DiskPath(path)
	file, err := open(onDisk, filepath.Base(onDisk), read)
	if err == nil && onDisk != path {
		file, err = file.descend(path, read)
	}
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
func (f *File) Close() error {
	switch {
	case f.source != nil:
		return f.source.close()
	case f.loan != nil:
		f.loan.end()
	case f.in != nil:
		return f.holder().Close()
	}
	return nil
}

// ChangedOnDisk reports whether another program has changed, replaced or removed the file.
func (f *File) ChangedOnDisk() bool {
	if f.loan != nil {
		return f.loan.bytes.Load().Err() != nil
	}
	if f.source == nil {
		return f.in != nil && f.holder().ChangedOnDisk()
	}
	now, err := os.Stat(f.source.path)
	return err != nil || !sameState(now, f.source.seen)
}

// Is reports whether path leads to this file.
func (f *File) Is(path string) bool {
	if f.source == nil {
		cut := len(path) - len(f.key) - 1
		endsInKey := cut > 0 && strings.EqualFold(slashed(path[cut:]), "/"+slashed(f.key))
		return path == f.Path || endsInKey && f.holder() != nil && f.holder().Is(path[:cut])
	}
	resolved, err := Resolve(path)
	if err != nil {
		return false
	}
	there, err := os.Stat(resolved)
	return resolved == f.source.path || err == nil && os.SameFile(there, f.source.seen)
}

// BackupPath is where the first save in place keeps the original of the archive at path.
// For a path that runs on through a file, it leads to the same place in that file's backup.
func BackupPath(path string) string {
	if onDisk := DiskPath(path); onDisk != path {
		return BackupPath(onDisk) + path[len(onDisk):]
	}
	if resolved, err := Resolve(path); err == nil {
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

// Resolve follows symbolic links and junctions to an absolute path, which need not exist yet.
func Resolve(path string) (string, error) {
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
		folder, err := realFolder(folder + ".")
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
