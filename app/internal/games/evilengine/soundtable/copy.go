package soundtable

import (
	"context"
	"errors"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
)

// copySound adds a sound of another HIP with its entry in the table: bit for bit if the codec fits.
func copySound(ctx context.Context, draft, from *asset.View, e archive.Entry) (notes asset.Notes, err error) {
	err = editSounds(draft, func() error {
		_, err := copyAsset(ctx, draft.Contents, from.Contents, e, &notes)
		return err
	})
	return notes, err
}

func copyAsset(
	ctx context.Context, draft, from *archive.Contents, e archive.Entry, n *asset.Notes,
) (*archive.Entry, error) {
	_, entry, err := readTables(from).find(e.Key)
	if errors.Is(err, errUnlisted) {
		n.Tell("sound-unlisted", "%q has no entry in its archive's sound table, so it cannot play here either.", e.Name)
		return draft.Add(e)
	}
	if err != nil {
		return nil, err
	}
	t, err := tableFor(draft, e.Key)
	if err != nil {
		return nil, err
	}
	if from.Game != draft.Game || from.Platform != draft.Platform {
		e.Attrs = nil // flags and alignment differ
	}
	if t.Accepts(entry) {
		added, err := addAsset(draft, e)
		if err != nil {
			return nil, err
		}
		return added, t.put(draft, entry, added, e.Data)
	}
	found := ofEntry(entry, &e)
	src, err := sounds.DecodeSource(ctx, found[0], n)
	if err != nil {
		return nil, err
	}
	if len(found) > 1 {
		n.Tell(asset.PartTaken, "Only the first of its %d tracks was copied.", len(found))
	}
	return addSource(ctx, draft, e, src, asset.ImportOptions{}, n)
}
