// Package search looks through every archive under a folder.
package search

import (
	"context"
	"fmt"
	"io/fs"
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

// Archives calls found for each archive under a folder, in the order of their paths.
// It goes by a file's bytes, and passes over backups and what it may not read.
func Archives(ctx context.Context, folder string, found func(Archive)) error {
	return walk(ctx, folder, func(path string, err error) {
		if err != nil {
			return
		}
		_ = withArchive(path, func(format *archive.Format, data *archive.Data) error {
			found(Archive{path, format, data.Size()})
			return nil
		})
	})
}

// walk visits each ordinary file under root, which may itself be one, and each
// folder that cannot be listed. It follows links to files, but to no folder below root.
func walk(ctx context.Context, root string, visit func(path string, err error)) error {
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
			visit(path, document.Cause(err))
		case isOrdinary(path, entry) && (path == start || !isLeftBySaving(path)):
			visit(path, nil)
		}
		return ctx.Err()
	})
}

// isLeftBySaving reports whether a file is a backup, or a save that is not finished.
func isLeftBySaving(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".bak") || filepath.Ext(path) == ".tmp"
}

func isOrdinary(path string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return entry.Type().IsRegular()
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// withArchive runs use on a file, if it is an archive.
func withArchive(path string, use func(*archive.Format, *archive.Data) error) error {
	file, err := os.Open(path)
	if err != nil {
		return document.Cause(err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return document.Cause(err)
	}
	data := archive.FromReaderAt(&pages{file: file}, info.Size())
	head, err := data.Head(archive.HeadSize)
	if err != nil {
		return document.Cause(err)
	}
	if format := formats.Detect(head); format != nil {
		return use(format, data)
	}
	return nil
}
