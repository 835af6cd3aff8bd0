package content

import (
	"errors"
	"slices"

	"rummage/app/internal/arrange"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Revert takes back one pending change, and leaves the others.
func Revert(draft, saved *archive.Contents, change document.Change) error {
	if change.Before != nil {
		restorePlace(draft, saved, change.Before.Place)
	}
	if err := revertEntry(draft, saved, change); err != nil {
		return err
	}
	if change.Before != nil {
		restoreOrder(draft, saved, change.Before.Place)
	}
	// A layer or folder that was made for the entry goes with it.
	if change.After != nil {
		dropIfUnneeded(draft, saved, change.After.Place)
	}
	return nil
}

func revertEntry(draft, saved *archive.Contents, change document.Change) error {
	before, after := change.Before, change.After
	if KindOf(change.Entry()) == SoundTable && followsSounds(draft, saved) {
		return errors.New("the sound table follows its sounds: revert those, and it goes back with them")
	}
	if after != nil && (before == nil || before.Key != after.Key) {
		if err := Remove(draft, []*archive.Entry{after}); err != nil {
			return err
		}
	}
	switch {
	case before == nil && inTable(draft, after):
		revertEmptiedTable(draft, saved)
	case before == nil:
	case inTable(draft, before):
		return sounds.Restore(draft, saved, before.Key)
	default:
		draft.Put(before)
	}
	return nil
}

// followsSounds reports whether any sound differs from the saved one.
func followsSounds(draft, saved *archive.Contents) bool {
	differs := func(a, b *archive.Contents) bool {
		return slices.ContainsFunc(a.Entries(), func(e *archive.Entry) bool {
			other := b.Entry(e.Key)
			return inTable(a, e) && (other == nil || other.Data != e.Data)
		})
	}
	return differs(draft, saved) || differs(saved, draft)
}

// revertEmptiedTable puts the table back once no changed sound is left to need it.
func revertEmptiedTable(draft, saved *archive.Contents) {
	if followsSounds(draft, saved) {
		return
	}
	for _, e := range slices.Clone(draft.Entries()) {
		if old := saved.Entry(e.Key); KindOf(e) == SoundTable && old != nil {
			draft.Put(old)
		} else if KindOf(e) == SoundTable {
			draft.Remove(e.Key)
			dropIfUnneeded(draft, saved, e.Place)
		}
	}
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

func restoreOrder(draft, saved *archive.Contents, id string) {
	members := saved.ByPlace()[id]
	if slices.ContainsFunc(members, func(e *archive.Entry) bool { return inTable(saved, e) }) && followsSounds(draft, saved) {
		return // while sounds differ, their order is the table's affair
	}
	arrange.AsIn(draft, id, saved)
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

// Asked lists the pending changes that a user asked for: a sound table that only
// follows its sounds is part of their change.
func Asked(state document.State) []document.Change {
	if !followsSounds(state.Contents, state.Saved) {
		return state.Changes
	}
	return slices.DeleteFunc(slices.Clone(state.Changes), func(c document.Change) bool { return KindOf(c.Entry()) == SoundTable })
}
