package mod

import (
	"context"
	"path"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// newProblems lists the game's rules that the changed archives break, and that its own did not.
// Mods that are each sound may break one together, as by filling a level's memory.
func (c *Combined) newProblems(ctx context.Context, changed []File) (notes asset.Notes) {
	before, after := c.Game.asContents(), c.Game.With(changed...).asContents()
	for _, file := range changed {
		own, now := c.bothSides(file)
		if now == nil || ctx.Err() != nil {
			continue
		}
		folder, name := path.Dir(file.Path), path.Base(file.Path)
		was, releaseOld := content.ViewAt(own, document.FolderIn(before, folder), name)
		is, release := content.ViewAt(now, document.FolderIn(after, folder), name)
		for _, note := range content.NewProblems(was, is) {
			note.Words = file.Path + ": " + note.About(now)
			notes = append(notes, note)
		}
		releaseOld()
		release()
	}
	return notes
}

// bothSides gives an archive as the game has it, which may be empty, and with the mods. It gives nil for another file.
func (c *Combined) bothSides(file File) (own, now *archive.Contents) {
	if into := c.merging[fold(file.Path)]; into != nil {
		own, now = into.own, into.now // they share the entries that no mod touched, so those are not read
	} else if copied, err := openArchive(file); err == nil {
		now = copied.Contents
		if original, err := openArchive(c.Game.file(file.Path)); err == nil {
			own = original.Contents
		}
	}
	if now != nil && (own == nil || own.Format == nil) {
		own = &archive.Contents{Format: now.Format, Game: now.Game, Platform: now.Platform, Attrs: now.Attrs}
	}
	return own, now
}

// asContents lets an archive's companions be found among the game's files.
func (g *Game) asContents() *archive.Contents {
	c := &archive.Contents{Format: &archive.Format{NamesAreFiles: true}}
	for _, file := range g.files {
		if file.Data.Size() <= maxMerged {
			c.Put(&archive.Entry{Key: file.Path, Name: path.Base(file.Path), Data: file.Data})
		}
	}
	return c
}
