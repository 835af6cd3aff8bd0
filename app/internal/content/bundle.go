package content

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/formats/archive"
)

// SaveBundle writes a new archive of an entry and what it uses. That is looked for in the view's library, and then
// in some more archives and folders. Of a folder, the archives at its top count, and loose files at any depth.
func SaveBundle(
	ctx context.Context, v *asset.View, e *archive.Entry, also []string, path string, progress document.Progress,
) (*asset.Bundle, error) {
	gather := v.Type(e).Gather
	if gather == nil {
		return nil, fmt.Errorf("%s is not a level, so there is nothing to gather", e.Name)
	}
	more, release, err := openSources(ctx, also)
	defer release()
	if err != nil {
		return nil, err
	}
	// What an earlier gathering put at path may be out of date, so that comes last.
	var sources, earlier []asset.Companion
	for _, source := range slices.Concat(v.Companions(), more) {
		if isSameFile(source.Path(), path) {
			earlier = append(earlier, source)
		} else {
			sources = append(sources, source)
		}
	}
	around := v.Surroundings
	around.Companions = func() []asset.Companion { return slices.Concat(sources, earlier) }
	bundle, err := gather(ctx, NewView(v.Contents, around), e)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", e.Name, err)
	}
	saved, err := document.Create(ctx, bundle.Contents, path, progress)
	if err != nil {
		return nil, err
	}
	defer saved.Close()
	for _, note := range Advice(NewView(saved.Contents, asset.Surroundings{Name: filepath.Base(path)})) {
		bundle.Notes.Warn(note.Code, "", "%s", note.About(saved.Contents))
	}
	return bundle, nil
}

func isSameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// openSources gives a companion for each archive, and then one for all the loose files.
func openSources(ctx context.Context, paths []string) (sources []asset.Companion, release func(), err error) {
	var opened []*document.File
	release = func() {
		for _, file := range opened {
			_ = file.Close() // it was only read
		}
	}
	var loose []*archive.Entry
	for _, path := range paths {
		gathered := Gather(ctx, []string{path})
		if len(gathered.Files) == 0 && gathered.Failures != nil {
			return nil, release, errors.Join(gathered.Failures...)
		}
		for _, file := range gathered.Files {
			e := &archive.Entry{Key: file.Name, Name: file.Base(), Data: file.Data}
			e.Type, e.TypeName = archive.FileType(e.Name)
			_, inside, _ := strings.Cut(file.Name, "/")
			if games.KindOf(e) != asset.Archives {
				loose = append(loose, e)
			} else if !strings.Contains(inside, "/") {
				other, err := Open(filepath.Join(path, inside))
				if err != nil {
					return nil, release, err
				}
				opened = append(opened, other)
				source := asset.Companion{Folder: other.Folder(), Name: e.Name, Contents: other.Contents}
				sources = append(sources, source)
			}
		}
	}
	files := &archive.Contents{Format: looseFormat}
	files.SetEntries(loose)
	return append(sources, asset.Companion{Contents: files}), release, nil
}
