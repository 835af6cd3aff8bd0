package mod

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/formats"
)

// Source is what a user has open, to make a mod from.
type Source struct {
	Path string           // of a game, or of an archive
	Own  document.State   // that archive, if it is one
	Open []document.State // every open document
	// Original is another copy of what Path is. If it is empty, Path as it was last saved is meant,
	// or with SinceBackup as it was before the first save.
	Original    string
	SinceBackup bool
	// Place is the archive's path in its game, if it lies in none.
	Place string
}

// Survey is what must be asked before a mod can be made.
type Survey struct {
	Extension string // of the mod's file
	HasBackup bool
	Place     string // a guess at [Source.Place], where one is needed
}

var levelName = regexp.MustCompile(`(?i)^([a-z][a-z0-9])[a-z0-9]\d(_[a-z]{2})?\.`)

// Survey looks at what the source is.
func (s Source) Survey() (Survey, error) {
	_, noBackup := os.Stat(document.BackupPath(document.DiskPath(s.Path)))
	survey := Survey{Extension: ".zip", HasBackup: noBackup == nil}
	if s.isExtra() {
		survey.Extension = games.Of(s.Own.Contents.Format).ModExtension
		return survey, nil
	}
	game, err := OpenGameAround(s.Path)
	switch {
	case errors.Is(err, errNoGameAround) && s.Own.File != nil:
		survey.Place = s.Own.Name
		if match := levelName.FindStringSubmatch(s.Own.Name); match != nil {
			survey.Place = match[1] + "/" + s.Own.Name
		}
		return survey, nil
	case err != nil:
		return survey, err
	}
	defer game.Close()
	survey.HasBackup = survey.HasBackup || len(game.backups()) > 0
	for _, file := range game.sorted() {
		if format := extraFormat(file.Path); format != nil && game.Platform == "" && s.Own.File == nil {
			survey.Extension = games.Of(format).ModExtension
		}
	}
	return survey, nil
}

func (s Source) isExtra() bool {
	return s.Own.File != nil && games.Of(s.Own.Contents.Format).ModExtension != ""
}

// backups lists the files of a folder as they were before they were first saved.
func (g *Game) backups() (files []File) {
	for _, file := range g.sorted() {
		if own, isBackup := strings.CutSuffix(file.Path, ".bak"); isBackup && !g.IsImage() && g.file(own).Data != nil {
			files = append(files, File{Path: own, Data: file.Data})
		}
	}
	return files
}

// Made is what there is to say of a mod that was saved.
type Made struct {
	Changes int
	Notes   asset.Notes
}

// Save makes the mod. It is a zip, unless path is named as an extra archive is. progress may be nil.
func (s Source) Save(ctx context.Context, about About, path string, progress document.Progress) (Made, error) {
	if s.isExtra() {
		return s.saveExtra(ctx, path, progress)
	}
	original, changed, err := s.games()
	if err != nil {
		return Made{}, err
	}
	defer original.Close()
	defer changed.Close()
	if extraFormat(path) != nil {
		if original.has(path) || changed.has(path) {
			return Made{}, fmt.Errorf("%s is one of the game's own archives: give the mod another name", path)
		}
		x := &extra{path: path}
		if err := x.takeGames(ctx, original, changed); err != nil {
			return Made{}, err
		}
		return x.save(ctx, progress)
	}
	m, notes, err := Make(ctx, original, changed, progress)
	if err != nil {
		return Made{}, err
	}
	m.About = about
	if m.Game == 0 && s.Own.File != nil {
		m.Game = titleNamed(s.Own.Contents.Game)
	}
	return Made{len(m.Details()), notes}, m.Save(ctx, path)
}

// has reports whether a path on disk is one of the game's files.
func (g *Game) has(path string) bool {
	inside, isPart := g.inside(path)
	return isPart && g.file(inside).Data != nil
}

// originalFile is the path of the archive to compare with, or empty for the one that is open.
func (s Source) originalFile() string {
	if s.Original == "" && s.SinceBackup {
		return document.BackupPath(s.Path)
	}
	return s.Original
}

func (s Source) saveExtra(ctx context.Context, path string, progress document.Progress) (Made, error) {
	before := s.Own.File
	if other := s.originalFile(); other != "" {
		var err error
		if before, err = document.Open(other, readArchive); err != nil {
			return Made{}, err
		}
		defer before.Close()
	}
	if before.Is(path) || s.Own.File.Is(path) {
		return Made{}, fmt.Errorf("%s is the archive itself: give the mod another name", path)
	}
	x := &extra{path: path}
	if err := x.take(ctx, before.Contents, s.Own.Contents); err != nil {
		return Made{}, err
	}
	return x.save(ctx, progress)
}

// games opens the two sides.
func (s Source) games() (original, changed *Game, err error) {
	if s.Place != "" {
		return s.oneFile(emptyGame(), s.Place)
	}
	game, err := OpenGameAround(s.Path)
	if err != nil {
		return nil, nil, err
	}
	inside, isPart := game.inside(s.Path)
	switch {
	case s.Original != "" && isPart:
		original, changed, err = s.oneFile(game, inside)
	case s.Original != "" || s.SinceBackup && game.IsImage():
		if changed, err = game.withUnsaved(s.Open); err == nil {
			original, err = OpenGame(cmp.Or(s.Original, document.BackupPath(game.Path)))
		}
	default:
		original = game
		if s.SinceBackup {
			original = game.With(game.backups()...)
		}
		changed, err = game.withUnsaved(s.Open)
	}
	if err != nil {
		game.Close()
	}
	return original, changed, err
}

// oneFile gives a game twice, with the two copies of the open archive at a path in it.
func (s Source) oneFile(game *Game, path string) (original, changed *Game, err error) {
	if path, err = safePath(path); err != nil {
		return nil, nil, err
	}
	before := s.Own.File.Data
	if other := s.originalFile(); other != "" {
		if before, err = document.Input(other); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", other, err)
		}
		if format, _ := formats.Identify(before); format != s.Own.Contents.Format {
			return nil, nil, fmt.Errorf("%s is not of the same kind as %s", other, s.Own.Name)
		}
	}
	after, err := build(s.Own.File.Archive, s.Own.Contents, s.Own.Name)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", s.Own.Name, err)
	}
	return game.With(File{Path: path, Data: before}), game.With(File{Path: path, Data: after}), nil
}
