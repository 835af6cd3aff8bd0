package content

import (
	"cmp"
	"fmt"
	"slices"

	"rummage/app/internal/arrange"
	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/formats/archive"
)

// Revert takes back one pending change, and leaves the others.
func Revert(draft *asset.View, saved *archive.Contents, change document.Change) error {
	row, earlier := draft.Type(change.Entry()), slices.Clone(draft.Entries())
	if leaders := follows(row, draft.Contents, saved); leaders != "" {
		return fmt.Errorf("the %s follows %s: revert those, and it goes back with them", row.Kind.Name, leaders)
	}
	draft.Lenient = true // what the saved file has may come back
	if err := revertEntry(draft, saved, change); err != nil {
		return err
	}
	if change.Before != nil && !orderFollows(draft, saved, change.Before.Place) {
		arrange.AsIn(draft.Contents, change.Before.Place, saved)
	}
	// A layer or folder that was made for an entry goes with it.
	for _, e := range earlier {
		if now := draft.Entry(e.Key); now == nil || now.Place != e.Place {
			dropIfUnneeded(draft.Contents, saved, e.Place)
		}
	}
	return nil
}

func revertEntry(draft *asset.View, saved *archive.Contents, change document.Change) error {
	before, after := change.Before, change.After
	if before != nil {
		restorePlace(draft.Contents, saved, before.Place)
	}
	if after != nil && (before == nil || before.Key != after.Key) {
		if err := Remove(draft, []*archive.Entry{after}); err != nil {
			return err
		}
	}
	e := cmp.Or(before, after)
	if restore := draft.Type(e).Restore; restore != nil {
		return restore(draft.Contents, saved, e.Key)
	}
	if before != nil {
		draft.Put(before)
	}
	return nil
}

func follows(row *asset.Type, draft, saved *archive.Contents) string {
	if row.Follows == nil {
		return ""
	}
	return row.Follows(draft, saved)
}

// orderFollows reports whether the order of a place is a table's affair, as what that lists still differs.
func orderFollows(draft *asset.View, saved *archive.Contents, place string) bool {
	listed := func(e *archive.Entry) bool { return draft.Type(e).Restore != nil }
	following := func(e *archive.Entry) bool { return follows(draft.Type(e), draft.Contents, saved) != "" }
	return slices.ContainsFunc(saved.ByPlace()[place], listed) && slices.ContainsFunc(draft.Entries(), following)
}

// restorePlace brings a place back if it is gone.
func restorePlace(draft, saved *archive.Contents, id string) {
	at := slices.IndexFunc(saved.Places, func(p archive.Place) bool { return p.ID == id })
	if _, there := draft.Place(id); !there && at >= 0 {
		if parent := saved.Places[at].Parent; parent != "" {
			restorePlace(draft, saved, parent)
		}
		draft.Places = slices.Insert(draft.Places, positionAfter(draft.Places, saved.Places[:at]), saved.Places[at])
	}
}

// positionAfter is the first position in places that follows all of earlier.
func positionAfter(places, earlier []archive.Place) int {
	ids := make(map[string]bool, len(earlier))
	for _, p := range earlier {
		ids[p.ID] = true
	}
	at := len(places)
	for at > 0 && !ids[places[at-1].ID] {
		at--
	}
	return at
}

func dropIfUnneeded(draft, saved *archive.Contents, id string) {
	place, there := draft.Place(id)
	if _, old := saved.Place(id); old || !there || len(draft.ByPlace()[id]) > 0 ||
		slices.ContainsFunc(draft.Places, func(p archive.Place) bool { return p.Parent == id }) {
		return
	}
	draft.Places = slices.DeleteFunc(draft.Places, func(p archive.Place) bool { return p.ID == id })
	dropIfUnneeded(draft, saved, place.Parent)
}

// Asked lists the pending changes that a user asked for: a table that only follows others is part of their change.
func Asked(state document.State) []document.Change {
	family := games.Of(state.Contents.Format)
	return slices.DeleteFunc(slices.Clone(state.Changes), func(c document.Change) bool {
		return follows(family.Type(c.Entry()), state.Contents, state.Saved) != ""
	})
}
