package sounds

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// Add makes a HIP sound of the file in e.Data. e.Type is "SND", which is also what
// empty means, or "SNDS". The archive gains a sound table if it has none.
func Add(ctx context.Context, draft *archive.Contents, e archive.Entry, o Options) (*archive.Entry, []string, error) {
	var n notes
	src, err := openSource(ctx, e.Data, &n)
	if err != nil {
		return nil, nil, err
	}
	return addTo(draft, &n, func() (*archive.Entry, error) { return addSource(ctx, draft, e, src, o, &n) })
}

// addTo runs an edit that adds an entry, and returns that entry as the whole edit left it.
func addTo(draft *archive.Contents, n *notes, add func() (*archive.Entry, error)) (added *archive.Entry, _ []string, err error) {
	err = draft.Try(func() error {
		added, err = add()
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return draft.Entry(added.Key), *n, nil
}

func addSource(ctx context.Context, draft *archive.Contents, e archive.Entry, src source, o Options, n *notes) (*archive.Entry, error) {
	if e.Type = cmp.Or(e.Type, typeResident); e.Type != typeResident && e.Type != typeStreamed {
		return nil, fmt.Errorf("a new sound is of type %s or %s, not %s", typeResident, typeStreamed, e.Type)
	}
	added, err := addAsset(draft, e)
	if err != nil {
		return nil, err
	}
	return added, putSound(ctx, draft, &replacement{entry: added, source: src, loops: o.loops(src.clip.Loop != nil)}, n)
}

// addAsset adds an asset with no bytes yet, beside the other sounds unless it has a place.
func addAsset(draft *archive.Contents, e archive.Entry) (*archive.Entry, error) {
	if at := slices.IndexFunc(draft.Entries(), func(other *archive.Entry) bool { return other.Type == e.Type }); at >= 0 {
		e.Place = cmp.Or(e.Place, draft.Entries()[at].Place)
	}
	e.Data = archive.FromBytes(nil)
	return draft.Add(e)
}

// Remove takes out sounds of a HIP, and with each its entry in the table.
func Remove(draft *archive.Contents, keys ...string) error {
	return draft.Try(func() error {
		draft.Remove(keys...)
		return eachTable(draft, func(t table) (changed bool) {
			for _, key := range keys {
				id, err := hip.ID(key)
				changed = err == nil && t.Remove(id) || changed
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

// Rename renames a sound or the sound table of a HIP. The table follows the new ID.
func Rename(draft *archive.Contents, key, name string) (*archive.Entry, error) {
	renamed, _, err := addTo(draft, new(notes), func() (*archive.Entry, error) {
		e, err := draft.Rename(key, name)
		if err != nil || e.Key == key {
			return e, err
		}
		from, _ := hip.ID(key) // the keys of a HIP are IDs
		to, _ := hip.ID(e.Key)
		var relabelled error
		err = eachTable(draft, func(t table) bool {
			if _, listed := t.Find(from); !listed {
				return t.asset == e
			}
			t.ChangeID(from, to)
			entry, _ := t.Find(to)
			relabelled = relabel(draft, entry, e)
			return true
		})
		return e, cmp.Or(relabelled, err)
	})
	return renamed, err
}

func relabel(draft *archive.Contents, entry sndi.Entry, asset *archive.Entry) error {
	data, err := entry.Relabel(asset.Data)
	if err == nil && data != asset.Data {
		_, err = draft.SetData(asset.Key, data)
	}
	return err
}
