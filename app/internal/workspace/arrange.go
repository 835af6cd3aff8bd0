package workspace

import (
	"errors"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

// Rename renames an entry, and selects it. renamed may be nil.
func (a *Archive) Rename(e *archive.Entry, name string, renamed func(newKey string)) {
	a.Apply(Edit{Title: "Rename " + e.Name, Change: func(_ Job, draft *asset.View) (_ asset.Notes, err error) {
		e, err = content.Rename(draft, e, name)
		return nil, err
	}, Done: func(bool, asset.Notes) {
		a.GoTo(outline.EntryNode(e.Key))
		if renamed != nil {
			renamed(e.Key)
		}
	}})
}

// Move puts entries into another place, and selects them there.
func (a *Archive) Move(entries []*archive.Entry, place string) {
	names := map[*archive.Data][]string{} // a key may be made from the place, so they are found again by their bytes
	for _, e := range entries {
		names[e.Data] = append(names[e.Data], e.Name)
	}
	stayed := func(e *archive.Entry) bool { return e.Place != place || !slices.Contains(names[e.Data], e.Name) }
	a.Apply(Edit{Title: "Move " + a.Named(entries), Change: func(_ Job, draft *asset.View) (asset.Notes, error) {
		return nil, content.Move(draft, Current(draft.Contents, entries), place)
	}, Done: func(bool, asset.Notes) {
		a.GoToEntries(slices.DeleteFunc(slices.Clone(a.State.Contents.Entries()), stayed))
	}})
}

// AddLayer adds an empty layer of a kind, and selects it.
func (a *Archive) AddLayer(kind archive.Place) {
	added := outline.Node{Kind: outline.Place}
	a.Apply(Edit{Title: "Add a layer", Change: func(_ Job, draft *asset.View) (asset.Notes, error) {
		added.ID = content.AddPlace(draft.Contents, kind)
		return nil, nil
	}, Done: func(bool, asset.Notes) { a.GoTo(added) }})
}

// MoveLayer puts a layer where another is.
func (a *Archive) MoveLayer(id, onto string) { a.moveLayer(id, a.layerIndex(onto)) }

// StepLayer moves a layer past its neighbour in the tree, where empty layers are listed apart.
func (a *Archive) StepLayer(id string, step int) {
	places, members := a.State.Contents.Places, a.State.Contents.ByPlace()
	to := a.layerIndex(id) + step
	for len(members[id]) > 0 && to > 0 && to < len(places)-1 && len(members[places[to].ID]) == 0 {
		to += step
	}
	a.moveLayer(id, to)
}

func (a *Archive) layerIndex(id string) int {
	return slices.IndexFunc(a.State.Contents.Places, func(p archive.Place) bool { return p.ID == id })
}

func (a *Archive) moveLayer(id string, to int) {
	a.Apply(Edit{Title: "Move " + a.Tree.PlaceLabel(id), Change: func(_ Job, draft *asset.View) (asset.Notes, error) {
		return nil, content.MovePlace(draft.Contents, id, to)
	}})
}

// Copy keeps the selection for [Archive.Paste], for as long as this archive is open.
func (a *Archive) Copy() {
	a.workspace.copied, a.workspace.copiedFrom = a.Tree.Chosen(), a
	a.On.News("Copied " + a.Named(a.workspace.copied) + ". Paste into another archive.")
}

// CanPaste reports whether anything was copied.
func (a *Archive) CanPaste() bool { return a.workspace.copiedFrom != nil }

// Paste brings in what was copied, at the selection.
func (a *Archive) Paste() {
	a.CopyFrom(a.workspace.copiedFrom, a.workspace.copied, a.Tree.ChosenPlace())
}

// CopyFrom brings in entries of another archive. One that fails stops no other.
func (a *Archive) CopyFrom(other *Archive, entries []*archive.Entry, place string) {
	from := other.View
	entries = Current(from.Contents, entries)
	a.Apply(Edit{Title: "Copy " + other.Named(entries), Change: func(job Job, draft *asset.View) (asset.Notes, error) {
		return copyAll(job, draft, from, entries, place)
	}, Done: func(bool, asset.Notes) {
		if len(entries) == 1 {
			a.GoToEntries(Current(a.State.Contents, entries))
		}
	}})
}

func copyAll(job Job, draft, from *asset.View, entries []*archive.Entry, place string) (all asset.Notes, err error) {
	var failures []error
	for at, e := range entries {
		job.Progress(float64(at) / float64(len(entries)))
		notes, err := content.Copy(job, draft, from, e, place)
		if job.Err() != nil {
			return nil, job.Err()
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", e.Name, err))
			notes.Warn(asset.PassedOver, "", "not copied: %v.", err)
		}
		for _, note := range notes {
			note.Words = e.Name + ": " + note.Words
			all = append(all, note)
		}
	}
	if len(failures) == len(entries) {
		return nil, errors.Join(failures...)
	}
	return all, nil
}
