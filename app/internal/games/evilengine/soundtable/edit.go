package soundtable

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// add makes a sound of a file. The archive gains a sound table if it has none.
func add(
	ctx context.Context, draft *asset.View, e archive.Entry, files []asset.File, o asset.ImportOptions,
) (added asset.Added, err error) {
	source, err := sounds.OpenSource(ctx, files[0].Data, &added.Notes)
	if err != nil {
		return added, err
	}
	err = editSounds(draft, func() (err error) {
		added.Entry, err = addSource(ctx, draft.Contents, e, source, o, &added.Notes)
		return err
	})
	if err == nil {
		added.Entry = draft.Entry(added.Key) // as the whole edit left it
	}
	return added, err
}

func replace(ctx context.Context, draft *asset.View, r *sounds.Replacement, n *asset.Notes) error {
	r.Interleaved = len(r.Old) > 1
	if changes, err := r.Open(ctx, n); !changes {
		return err
	}
	if r.Interleaved {
		n.Tell("track-replaced", "Track %d of its %d was replaced.", r.Options.Track+1, len(r.Old))
	}
	if !r.OnlyLoop && hasJaw(draft.Contents, r.Entry.Key) {
		n.Tell("mouth-movement",
			"The mouth movement (JAW) for this line was made for the old sound, and no longer matches.")
	}
	return editSounds(draft, func() error { return putSound(ctx, draft.Contents, r, n) })
}

func addSource(
	ctx context.Context, draft *archive.Contents, e archive.Entry, src sounds.Source,
	o asset.ImportOptions, n *asset.Notes,
) (*archive.Entry, error) {
	if e.Type != typeResident && e.Type != typeStreamed {
		return nil, fmt.Errorf("a new sound is of type %s or %s, not %s", typeResident, typeStreamed, e.Type)
	}
	added, err := addAsset(draft, e)
	if err != nil {
		return nil, err
	}
	r := &sounds.Replacement{Entry: added, Source: src, Loops: o.Loop.Loops(src.Clip.Loop != nil)}
	return added, putSound(ctx, draft, r, n)
}

// addAsset adds an asset with no bytes yet, beside the other sounds unless it has a place.
func addAsset(draft *archive.Contents, e archive.Entry) (*archive.Entry, error) {
	ofItsType := func(other *archive.Entry) bool { return other.Type == e.Type }
	if at := slices.IndexFunc(draft.Entries(), ofItsType); at >= 0 {
		e.Place = cmp.Or(e.Place, draft.Entries()[at].Place)
	}
	e.Data = archive.FromBytes(nil)
	return draft.Add(e)
}

// Remove takes assets out, and sounds out of their table.
func Remove(draft *asset.View, entries []*archive.Entry) error {
	return draft.Try(func() error {
		draft.Remove(asset.Keys(entries)...)
		left := draft.Entries()
		stranded := slices.ContainsFunc(left, isAsset) && !slices.ContainsFunc(left, IsTable)
		if stranded && slices.ContainsFunc(entries, IsTable) {
			return errors.New("the sounds cannot play without their table: remove them with it, or leave it")
		}
		return eachTable(draft.Contents, func(t table) (changed bool) {
			for _, e := range entries {
				id, err := hip.ID(e.Key)
				changed = err == nil && isAsset(e) && t.Remove(id) || changed
			}
			return changed
		})
	})
}

// eachTable edits every table that can be read, and saves those that change.
func eachTable(draft *archive.Contents, edit func(table) (changed bool)) error {
	for _, t := range readTables(draft).all {
		if edit(t) {
			if err := t.save(draft); err != nil {
				return err
			}
		}
	}
	return nil
}

// Rename renames an asset. If it is a sound or a sound table, the table follows the new ID.
func Rename(draft *asset.View, old *archive.Entry, name string) (renamed *archive.Entry, err error) {
	if !isAsset(old) && !IsTable(old) {
		return draft.Rename(old.Key, name)
	}
	err = draft.Try(func() error {
		renamed, err = draft.Rename(old.Key, name)
		if err != nil || renamed.Key == old.Key {
			return err
		}
		from, _ := hip.ID(old.Key) // the keys of a HIP are IDs
		to, _ := hip.ID(renamed.Key)
		var relabelled error
		err = eachTable(draft.Contents, func(t table) bool {
			if _, listed := t.Find(from); !listed {
				return t.stored == renamed
			}
			t.ChangeID(from, to)
			entry, _ := t.Find(to)
			relabelled = relabel(draft.Contents, entry, renamed)
			return true
		})
		return cmp.Or(relabelled, err)
	})
	if err != nil {
		return nil, err
	}
	return draft.Entry(renamed.Key), nil
}

func relabel(draft *archive.Contents, entry sndi.Entry, held *archive.Entry) error {
	data, err := entry.Relabel(held.Data)
	if err == nil && data != held.Data {
		_, err = draft.SetData(held.Key, data)
	}
	return err
}
