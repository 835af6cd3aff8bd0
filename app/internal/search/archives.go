// Package search looks through every archive under a folder.
package search

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"rummage/app/internal/document"
	"rummage/formats"
	"rummage/formats/archive"
)

// Archive is a file that starts as an archive does. Its directory has not been read.
type Archive struct {
	Path   string // the folder as it was given, then the way from there
	Format *archive.Format
	Size   int64
}

// Archives calls found for each archive under a folder, in the order of their paths. The folder may be
// a disc, or lie in one. It goes by a file's bytes, and passes over backups and what it may not read.
func Archives(ctx context.Context, folder string, found func(Archive)) error {
	list := func(s source) {
		_ = s.use(func(format *archive.Format, data *archive.Data) error {
			found(Archive{s.path, format, data.Size()})
			return nil
		})
	}
	if document.DiskPath(folder) != folder || IsDisc(folder) {
		return within(folder, func(sources iter.Seq[source]) {
			for s := range sources {
				if ctx.Err() == nil {
					list(s)
				}
			}
		})
	}
	return walk(ctx, folder, list)
}

// source is a file that may be an archive: on disk, or inside another.
type source struct {
	path string
	// use runs a function on it, if it is an archive.
	use func(func(*archive.Format, *archive.Data) error) error
	// nested keeps a search from going on into a disc on a disc, which could be the same one.
	nested bool
}

func failed(path string, err error) source {
	return source{path: path, use: func(func(*archive.Format, *archive.Data) error) error {
		return document.Cause(err)
	}}
}

// walk visits each ordinary file under root, which may itself be one, and each
// folder that cannot be listed. It follows links to files, but to no folder below root.
func walk(ctx context.Context, root string, visit func(source)) error {
	start := root
	if info, err := os.Stat(root); err != nil {
		return fmt.Errorf("%s: %w", root, document.Cause(err))
	} else if info.IsDir() {
		start += string(filepath.Separator) // so that a link is followed
	}
	return filepath.WalkDir(start, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil && path == start:
			return fmt.Errorf("%s: %w", root, document.Cause(err))
		case err != nil:
			visit(failed(path, err))
		case isOrdinary(path, entry) && (path == start || !isLeftBySaving(path)):
			visit(onDisk(path))
		}
		return ctx.Err()
	})
}

// isLeftBySaving reports whether a file is a backup, or a save that is not finished.
func isLeftBySaving(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".bak") || filepath.Ext(path) == ".tmp"
}

func isOrdinary(path string, entry fs.DirEntry) bool {
	if entry.Type()&(fs.ModeSymlink|fs.ModeIrregular) == 0 {
		return entry.Type().IsRegular()
	}
	info, err := os.Stat(path)
	return err == nil && document.IsFile(info.Mode())
}

func onDisk(path string) source {
	return source{path: path, use: func(use func(*archive.Format, *archive.Data) error) error {
		file, err := os.Open(path)
		if err != nil {
			return document.Cause(err)
		}
		defer file.Close()
		info, err := file.Stat()
		if err != nil {
			return document.Cause(err)
		}
		return identify(file, info.Size(), use)
	}}
}

func identify(file io.ReaderAt, size int64, use func(*archive.Format, *archive.Data) error) error {
	data := archive.FromReaderAt(&pages{file: file}, size)
	format, err := formats.Identify(data)
	switch {
	case errors.Is(err, formats.ErrUnknown):
		return nil
	case err != nil:
		return document.Cause(err)
	}
	return use(format, data)
}
