package mods

import (
	"path"
	"strings"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/mod"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/formats/archive"
	"rummage/preview"
)

// clashView shows what the winner of a clash leaves, beside what it overrides.
type clashView struct {
	*preview.Pair
	loser, winner *viewer.Viewer
	cache         *viewer.Cache
}

func newClashView(speaker *preview.Speaker, cache *viewer.Cache) *clashView {
	loser, winner := viewer.New(speaker, viewer.Hooks{}), viewer.New(speaker, viewer.Hooks{})
	return &clashView{preview.NewPair(), loser, winner, cache}
}

func (v *clashView) show(c mod.Clash) {
	loser, winner := c.Loser(), c.Sides[len(c.Sides)-1]
	v.showSide(v.loser, c, loser)
	v.showSide(v.winner, c, winner)
	v.Set(preview.Side{Caption: loser.Mod.Name + " loses", Content: v.loser.Container},
		preview.Side{Caption: winner.Mod.Name + " wins", Content: v.winner.Container})
}

func (v *clashView) showSide(in *viewer.Viewer, c mod.Clash, side mod.Side) {
	in.Stop()
	if side.Data != nil {
		side.Entry = &archive.Entry{Key: c.File, Name: path.Base(c.File), Data: side.Data}
		side.Entry.Type, side.Entry.TypeName = archive.FileType(c.File)
		side.Contents = &archive.Contents{Format: &archive.Format{NamesAreFiles: true}}
		side.Contents.Put(side.Entry)
	}
	switch {
	case side.Entry != nil:
		view := content.NewView(side.Contents, asset.Surroundings{Name: path.Base(c.File)})
		in.Set(viewer.NewSource(view, v.cache), side.Entry, view.Type(side.Entry).Kind == asset.Archives)
	case side.Text != "":
		in.Tell(theme.TextIcon, strings.TrimSpace(side.Text), "")
	default:
		in.Tell(fynetheme.DeleteIcon(), "Removes it", "")
	}
}

func (v *clashView) stop() {
	v.loser.Stop()
	v.winner.Stop()
}

func (v *clashView) release() {
	v.loser.Release()
	v.winner.Release()
}

func clashIcon(c mod.Clash) fyne.Resource {
	for _, side := range c.Sides {
		if side.Entry != nil {
			return viewer.Icon(side.Entry)
		}
	}
	return theme.OtherIcon
}
