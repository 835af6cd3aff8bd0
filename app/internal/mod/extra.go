package mod

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/formats"
	"rummage/formats/archive"
)

// extraFormat is the format that a file's name tells, if that format's games load extra archives by themselves.
func extraFormat(path string) *archive.Format {
	for _, format := range formats.Containers() {
		if games.Of(format).ModExtension != "" && slices.Contains(format.Extensions, fold(filepath.Ext(path))) {
			return format
		}
	}
	return nil
}

// extra is a mod for such a game: an archive of only the new and changed files.
type extra struct {
	path     string
	contents *archive.Contents // nil until something differs
	notes    asset.Notes
}

// take adds what differs between two states of an archive.
func (x *extra) take(ctx context.Context, before, after *archive.Contents) error {
	if before.Format != after.Format {
		return fmt.Errorf("a %s cannot be compared with a %s", before.Format.Title, after.Format.Title)
	}
	if extraFormat(x.path) != after.Format {
		extension := games.Of(after.Format).ModExtension
		return fmt.Errorf("%s: the game loads a mod only if its name ends in %s", x.path, extension)
	}
	old := map[string]*archive.Entry{}
	for _, e := range before.In(after.CodePage).Entries() {
		old[fold(e.Key)] = e
	}
	for _, e := range after.Entries() {
		was := old[fold(e.Key)]
		delete(old, fold(e.Key))
		if ctx.Err() != nil || was != nil && sameBytes(was.Data, e.Data) {
			continue
		}
		if x.contents == nil {
			x.contents = &archive.Contents{
				Format: after.Format, Game: after.Game, Platform: after.Platform, Attrs: after.Attrs,
				CodePage: after.CodePage,
			}
		}
		// As a new file it gets today's date, by which Kingdoms prefers it to the game's own.
		if _, err := x.contents.Add(archive.Entry{Name: e.Name, Place: e.Place, Data: e.Data}); err != nil {
			return fmt.Errorf("%s: %w", e.Key, err)
		}
	}
	if len(old) > 0 {
		x.notes.Warn(CodeLeftOut, "", "an extra archive cannot remove files, so the game keeps %s",
			asset.Count(len(old), "file"))
	}
	return ctx.Err()
}

// takeGames adds what differs in all the archives of a game's folder.
func (x *extra) takeGames(ctx context.Context, original, changed *Game) error {
	for _, file := range changed.sorted() {
		old := original.file(file.Path)
		switch {
		case changed.isClutter(file.Path) || sameBytes(old.Data, file.Data):
		case extraFormat(file.Path) == nil:
			x.notes.Warn(CodeLeftOut, "", "%s is left out, as it lies in no archive", file.Path)
		default:
			if err := x.takeFiles(ctx, old, file); err != nil {
				return fmt.Errorf("%s: %w", file.Path, err)
			}
		}
	}
	return nil
}

func (x *extra) takeFiles(ctx context.Context, old, file File) error {
	after, err := readArchive(file.Data, file.Path)
	if err != nil {
		return err
	}
	before := &archive.Archive{Contents: &archive.Contents{Format: after.Contents.Format}}
	if old.Data != nil {
		if before, err = readArchive(old.Data, old.Path); err != nil {
			return err
		}
	}
	return x.take(ctx, before.Contents, after.Contents)
}

func (x *extra) save(ctx context.Context, progress document.Progress) (Made, error) {
	if x.contents == nil {
		return Made{}, ErrNoChange
	}
	saved, err := document.Create(ctx, x.contents, x.path, progress)
	if err != nil {
		return Made{}, err
	}
	advice := content.Advice(content.NewView(saved.Contents, asset.Surroundings{Name: filepath.Base(x.path)}))
	for _, note := range advice {
		note.Words = note.About(saved.Contents)
		x.notes = append(x.notes, note)
	}
	return Made{len(x.contents.Entries()), x.notes}, saved.Close()
}
