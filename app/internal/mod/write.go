package mod

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats"
	"rummage/formats/archive"
)

// Changed lists the files that differ from the game's. One with no Data is removed.
// It adds to the notes each of the game's rules that they newly break.
func (c *Combined) Changed(ctx context.Context) ([]File, error) {
	if c.changed != nil {
		return c.changed, nil
	}
	var files []File
	for _, file := range c.Game.sorted() {
		if c.now.file(file.Path).Data == nil {
			files = append(files, File{Path: file.Path})
		}
	}
	for _, file := range c.now.sorted() {
		if into := c.merging[fold(file.Path)]; into != nil && ctx.Err() == nil {
			var err error
			if file.Data, err = build(into.opened, into.now, path.Base(file.Path)); err != nil {
				return nil, fmt.Errorf("%s cannot be merged: %w", file.Path, err)
			}
		}
		if own := c.Game.file(file.Path); own.Data != file.Data {
			if own.Data != nil {
				file.Path = own.Path
			}
			files = append(files, file)
		}
	}
	problems := c.newProblems(ctx, files)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	c.changed = files
	c.Notes = append(c.Notes, problems...)
	return files, nil
}

// Write saves the game with its mods under a new name, as an image or a folder like the game's own.
// After an error nothing is left there. progress may be nil.
func (c *Combined) Write(ctx context.Context, out string, progress document.Progress) error {
	if c.Game.IsImage() && c.Game.Platform == Wii {
		return fmt.Errorf("%s was not saved: a Wii disc is read-only; "+
			"play it with the mods, or extract it with Dolphin and apply them to that folder", out)
	}
	if c.Game.IsImage() {
		return c.WriteImage(ctx, out, progress)
	}
	files, err := c.Changed(ctx)
	if err != nil {
		return err
	}
	if err := c.Game.With(files...).writeFolder(ctx, out, progress); err != nil {
		return fmt.Errorf("%s was not saved: %w", out, document.Cause(err))
	}
	return nil
}

// WriteImage is [Combined.Write] that makes an image of a folder too.
func (c *Combined) WriteImage(ctx context.Context, out string, progress document.Progress) error {
	files, err := c.Changed(ctx)
	if err != nil {
		return err
	}
	draft, save := &archive.Contents{Format: formats.Named(discFormat), Platform: c.Game.Platform}, document.Create
	switch disc := c.Game.disc; {
	case disc == nil:
		whole := c.Game.With(files...)
		files = slices.DeleteFunc(whole.sorted(), func(f File) bool { return whole.isClutter(f.Path) })
	case disc.Is(out) || disc.Nested():
		return fmt.Errorf("%s was not saved: that is the game itself, which mods never change; give another name", out)
	default:
		draft, save = disc.Contents.Clone(), disc.Save
	}
	for _, file := range files {
		var err error
		switch {
		case file.Data == nil:
			draft.Remove(file.Path)
		case draft.Entry(file.Path) != nil:
			_, err = draft.SetData(file.Path, file.Data)
		default:
			folder, name := path.Split(file.Path)
			_, err = draft.Add(archive.Entry{Name: name, Place: folder[:max(0, len(folder)-1)], Data: file.Data})
		}
		if err != nil {
			return fmt.Errorf("%s was not saved: %s: %w", out, file.Path, err)
		}
	}
	saved, err := save(ctx, draft, out, progress)
	if err != nil {
		return err
	}
	c.Notes = append(c.Notes, content.Advice(content.NewView(draft, asset.Surroundings{Name: filepath.Base(out)}))...)
	return saved.Close()
}

// writeFolder fills a folder beside out, and gives it that name once it is whole.
func (g *Game) writeFolder(ctx context.Context, out string, progress document.Progress) error {
	out, err := filepath.Abs(out)
	if err != nil {
		return err
	}
	if isWithin(out, g.Path) {
		return errors.New("that is in the game itself, which mods never change; give another folder")
	}
	_, absent := os.Lstat(out)
	if absent == nil && (!document.IsFolder(out) || len(document.FolderAt(out).Names()) > 0) {
		return errors.New("something of that name is there already; give a new or an empty folder")
	}
	files := g.sorted()
	for at, file := range files {
		if g.split && !isSystem(file.Path) {
			files[at].Path = filesFolder + file.Path
		}
	}
	partial := filepath.Join(filepath.Dir(out), ".rummage-"+rand.Text()[:12]+".part")
	defer os.RemoveAll(partial)
	if err := WriteFiles(ctx, partial, slices.Concat(files, g.beside), progress); err != nil {
		return err
	}
	if absent == nil {
		_ = os.Remove(out) // it is empty; if it stays, the rename says so
	}
	return document.Patiently(func() error { return os.Rename(partial, out) })
}

// WriteFiles writes files under a folder, and never outside it. progress may be nil.
func WriteFiles(ctx context.Context, path string, files []File, progress document.Progress) error {
	folder, err := content.OpenFolder(path, false)
	if err != nil {
		return err
	}
	defer folder.Close()
	for at, file := range files {
		if err := folder.Write(ctx, file.Path, archive.Copying(file.Data)); err != nil {
			return fmt.Errorf("%s: %w", file.Path, document.Cause(err))
		}
		if progress != nil {
			progress(float64(at+1) / float64(len(files)))
		}
	}
	return nil
}

// isWithin reports whether an absolute path, which need not exist, is a folder or lies in it.
func isWithin(path, folder string) bool {
	if resolved, err := document.Resolve(path); err == nil {
		path = resolved
	}
	there, thereErr := os.Stat(path)
	wanted, err := os.Stat(folder)
	if thereErr == nil && err == nil && os.SameFile(there, wanted) {
		return true
	}
	return filepath.Dir(path) != path && isWithin(filepath.Dir(path), folder)
}
