package document

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rummage/formats/archive"
)

// DiskPath is the part of a path that is on disk: all of it, unless it runs on through a file.
func DiskPath(path string) string {
	if _, err := os.Lstat(path); err == nil {
		return path
	}
	for at, c := range path {
		if c != '/' && c != '\\' {
			continue
		}
		if info, err := os.Stat(path[:at]); err == nil && IsFile(info.Mode()) {
			return path[:at]
		}
	}
	return path
}

// Nested reports whether the file is, or was, an entry of another.
func (f *File) Nested() bool { return f.source == nil }

func (f *File) title() string {
	if f.Nested() {
		return f.name
	}
	return filepath.Base(f.Path)
}

// holder is the file that f lies in, or nil.
func (f *File) holder() *File {
	if f.in == nil {
		return nil
	}
	return f.in.current().File
}

func (f *File) current() State { return State{File: f, Contents: f.Contents, Saved: f.Contents} }

// openInside starts again from the disk, so that either file may be closed or saved first.
func (f *File) openInside(key string, read Reader) (*File, error) {
	return Open(pathInside(f.current(), key), read)
}

func pathInside(holder State, key string) string {
	return cmp.Or(holder.Path(), holder.Name) + string(filepath.Separator) + filepath.FromSlash(key)
}

// descend follows the rest of a path that begins with f's. The result, or a failure, takes f over.
func (f *File) descend(path string, read Reader) (*File, error) {
	rest := strings.Trim(slashed(path[len(f.Path):]), "/")
	if rest == "" {
		return f, nil
	}
	start := len(f.Path) + strings.Index(slashed(path[len(f.Path):]), rest)
	for end, c := range rest + "/" {
		if c != '/' {
			continue
		}
		if e := entryAt(f.Contents, rest[:end]); e != nil {
			inner, err := f.enter(e, path[:start+end], read)
			if err != nil {
				return nil, err
			}
			return inner.descend(path, read)
		}
	}
	return nil, errors.Join(fmt.Errorf("%s holds no file %s", f.name, rest), f.Close())
}

// enter opens an entry. The result, or a failure, takes f over.
func (f *File) enter(e *archive.Entry, path string, read Reader) (*File, error) {
	inner, err := readEntry(e, seekable(e.Data), path, read)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	inner.in = f
	return inner, nil
}

func readEntry(e *archive.Entry, data *archive.Data, path string, read Reader) (*File, error) {
	opened, err := read(data, e.Name)
	if err != nil {
		return nil, err
	}
	return &File{Archive: opened, Path: path, Data: data, name: e.Name, key: e.Key}, nil
}

func seekable(packed *archive.Data) *archive.Data {
	data, err := packed.Seekable()
	if err != nil {
		return archive.Missing(packed.Size(), err)
	}
	return data
}

// rebuild writes and verifies an inner archive beside a path, and hands its bytes to use.
func (s *saving) rebuild(ctx context.Context, beside string, use func(*archive.Data) error) error {
	t, err := newTemporary(beside, nil)
	if err != nil {
		return fmt.Errorf("%s was not saved: %w", s.from.Path, Cause(err))
	}
	defer t.discard()
	built, err := s.fill(ctx, t)
	if err != nil {
		return fmt.Errorf("%s was not saved: %w", s.from.Path, Cause(err))
	}
	defer built.Close()
	return use(built.Data)
}

// throughHolder saves the file that s.from lies in, with s.want in its place.
func (s *saving) throughHolder(ctx context.Context, path string) (*File, error) {
	f, outer := s.from, s.from.holder()
	if outer == nil || f.loan != nil {
		return nil, fmt.Errorf("%s was not saved: %w", path, errNoHome)
	}
	if f.Is(path) {
		path = outer.Path
	}
	if f.Damaged() && f.liesIn(path) {
		return nil, fmt.Errorf("%s was not saved: %w", f.Path, errDamaged)
	}
	next := newSaving(outer, outer.Contents.Clone(), path, s.progress)
	next.ready = s.ready
	s.progress = nil // the outermost file is nearly all of the work
	var saved *File
	err := s.rebuild(ctx, DiskPath(path), func(data *archive.Data) (err error) {
		if _, err = next.want.SetData(f.key, data); err == nil {
			saved, err = next.to(ctx, path)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return saved.enter(saved.Contents.Entry(f.key), pathInside(saved.current(), f.key), readerOf(s.want))
}

// liesIn reports whether path leads to a file around f, or to the backup of one.
func (f *File) liesIn(path string) bool {
	outer := f.holder()
	return outer != nil && (outer.Is(path) || outer.Is(strings.TrimSuffix(path, ".bak")) || outer.liesIn(path))
}
