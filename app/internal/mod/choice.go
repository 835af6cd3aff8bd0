package mod

import (
	"context"
	"errors"

	"rummage/app/internal/document"
)

// Choice is which mods to lay over a game. They apply in the order of its fields.
type Choice struct {
	DataFolder string // for those that are ticked on the game's shelf; may be empty
	Zips       []string
	Unsaved    []document.State // the changes of those that belong to the game
}

// Over opens the mods and combines them. The caller closes the result, and then the game.
func (ch Choice) Over(ctx context.Context, game *Game) (combined *Combined, err error) {
	mods, err := ch.open(ctx, game)
	if err == nil {
		combined, err = Combine(ctx, game, mods)
	}
	if err != nil {
		closeAll(mods)
		return nil, err
	}
	combined.opened = mods
	return combined, nil
}

// open gives, with an error, those that it had opened before it.
func (ch Choice) open(ctx context.Context, game *Game) (mods []*Mod, err error) {
	keep := func(m *Mod, failure error) {
		if m != nil {
			mods = append(mods, m)
		}
		err = errors.Join(err, failure)
	}
	if ch.DataFolder != "" {
		shelf, err := OpenShelf(ch.DataFolder, game)
		if err != nil {
			return nil, err
		}
		for _, item := range shelf.Items {
			if item.Ticked {
				keep(shelf.Open(item))
			}
		}
	}
	for _, path := range ch.Zips {
		keep(Open(path))
	}
	keep(unsaved(ctx, game, ch.Unsaved))
	return mods, err
}

// Close lets go of the mods that a [Choice] opened.
func (c *Combined) Close() { closeAll(c.opened) }

func closeAll(mods []*Mod) {
	for _, m := range mods {
		m.Close()
	}
}
