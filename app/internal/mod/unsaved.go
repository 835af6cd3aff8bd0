package mod

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/content"
	"rummage/app/internal/document"
)

// errNoGameAround says that a file lies neither on a disc nor in a game's folder.
var errNoGameAround = errors.New("it lies neither on a disc image nor in a game's folder")

// OpenGameAround opens the game that a path is, or lies in.
func OpenGameAround(path string) (*Game, error) {
	onDisk := document.DiskPath(path)
	if document.IsFolder(onDisk) && filepath.Base(onDisk) == "files" && isSplit(filepath.Dir(onDisk)) {
		onDisk = filepath.Dir(onDisk)
	}
	game, err := OpenGame(onDisk)
	if !errors.Is(err, errNoGame) {
		return game, err
	}
	if folder, found := locate(onDisk); found {
		return OpenGame(folder)
	}
	return nil, fmt.Errorf("%s is not part of a game: %w", filepath.Base(path), errNoGameAround)
}

// locate finds the folder of the game that a file on disk belongs to.
func locate(file string) (folder string, found bool) {
	const maxDepth = 4
	marks := []string{"default.xbe", "system.cnf", "boot.hip"}
	for _, row := range titles {
		marks = append(marks, fold(row.ini))
	}
	isMark := func(name string) bool { return slices.Contains(marks, fold(name)) }
	folder, err := filepath.Abs(file)
	for depth := 0; err == nil && depth < maxDepth; depth++ {
		folder = filepath.Dir(folder)
		if filepath.Base(folder) == "files" && isSplit(filepath.Dir(folder)) {
			return filepath.Dir(folder), true
		}
		if slices.ContainsFunc(document.FolderAt(folder).Names(), isMark) {
			return folder, true
		}
	}
	return "", false
}

// inside is the game's own path for a path that leads into it.
func (g *Game) inside(path string) (string, bool) {
	path, err := filepath.Abs(path)
	root, rootErr := os.Stat(g.Path)
	for outer := path; err == nil && rootErr == nil && outer != filepath.Dir(outer); {
		outer = filepath.Dir(outer)
		if info, err := os.Stat(outer); err != nil || !os.SameFile(info, root) {
			continue
		}
		rest := strings.TrimPrefix(filepath.ToSlash(path[len(outer):]), "/")
		if g.split {
			rest = strings.TrimPrefix(rest, filesFolder)
		}
		return rest, true
	}
	return "", false
}

// withUnsaved is the game as it would be if those of some documents that belong to it were saved.
func (g *Game) withUnsaved(states []document.State) (*Game, error) {
	var ofDisc, ofFiles []File
	for _, state := range states {
		inside, belongs := g.inside(state.Path())
		if belongs && g.IsImage() && g.file(inside).Data == nil {
			inside = state.Contents.CodePage.Respell(inside, content.CodePage)
		}
		switch {
		case !state.Dirty || state.File == nil:
		case g.IsImage() && state.File.Is(g.Path):
			ofDisc = changedFiles(state)
		case belongs && g.fileAround(inside) != "":
			return nil, fmt.Errorf("%s lies inside another archive: save it into that one first", state.Name)
		case belongs:
			data, err := build(state.File.Archive, state.Contents, state.Name)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", state.Name, err)
			}
			ofFiles = append(ofFiles, File{Path: inside, Data: data})
		}
	}
	return g.With(slices.Concat(ofDisc, ofFiles)...), nil
}

func changedFiles(disc document.State) (files []File) {
	for _, old := range disc.Saved.Entries() {
		if disc.Contents.Entry(old.Key) == nil {
			files = append(files, File{Path: old.Key})
		}
	}
	for _, e := range disc.Contents.Entries() {
		if old := disc.Saved.Entry(e.Key); old == nil || old.Data != e.Data {
			files = append(files, File{Path: e.Key, Data: e.Data})
		}
	}
	for at, file := range files { // its tab may have a code page of its own
		files[at].Path = disc.Contents.CodePage.Respell(file.Path, content.CodePage)
	}
	return files
}

// unsaved is a mod of the unsaved changes that some documents have to a game, or nil if they have none.
func unsaved(ctx context.Context, game *Game, states []document.State) (*Mod, error) {
	changed, err := game.withUnsaved(states)
	if err != nil {
		return nil, err
	}
	m, _, err := Make(ctx, game, changed, nil)
	if errors.Is(err, ErrNoChange) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	m.Name = "your unsaved changes"
	return m, nil
}
