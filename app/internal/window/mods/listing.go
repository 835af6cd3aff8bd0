package mods

import (
	"context"

	"rummage/app/internal/asset"
	"rummage/app/internal/mod"
)

// listing is a game's shelf as it was read, with the ticked mods combined. It holds their files open.
type listing struct {
	game    *mod.Game
	shelf   *mod.Shelf
	mods    []listed // one for each item of the shelf
	clashes []mod.Clash
	failure error // why the ticked mods cannot be applied together
}

type listed struct {
	*mod.Mod // nil if it cannot be read
	name     string
	text     string // its description, or why it cannot be read
	warning  string // a few words, if anything is amiss
	warnings asset.Notes
	changes  []mod.Change
}

func readListing(ctx context.Context, dataFolder, gamePath string) (*listing, error) {
	game, err := mod.OpenGame(gamePath)
	if err != nil {
		return nil, err
	}
	l := &listing{game: game}
	if l.shelf, err = mod.OpenShelf(dataFolder, game); err != nil {
		game.Close()
		return nil, err
	}
	var ticked []*mod.Mod
	for _, item := range l.shelf.Items {
		one := l.read(item)
		l.mods = append(l.mods, one)
		if item.Ticked && one.Mod != nil {
			ticked = append(ticked, one.Mod)
		}
	}
	combined, err := mod.Combine(ctx, game, ticked)
	l.failure = err
	if err == nil {
		l.clashes = combined.Distinct()
	}
	return l, nil
}

func (l *listing) read(item mod.Item) listed {
	m, err := l.shelf.Open(item)
	if err != nil {
		return listed{name: item.File, text: err.Error(), warning: "cannot be read"}
	}
	one := listed{Mod: m, name: m.Name, text: m.Description, warnings: m.Warnings(l.game), changes: m.Details()}
	if one.warnings.Has(mod.CodeOtherGame) {
		one.warning = "for another game"
	}
	return one
}

func (l *listing) close() {
	l.game.Close()
	for _, one := range l.mods {
		if one.Mod != nil {
			one.Close()
		}
	}
}
