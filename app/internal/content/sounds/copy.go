package sounds

import (
	"context"
	"errors"

	"rummage/formats/archive"
)

// Copy adds e, a copy of a sound of another HIP, with its entry in the table: bit
// for bit if the codec fits, otherwise encoded again.
func Copy(ctx context.Context, draft, from *archive.Contents, e archive.Entry) (*archive.Entry, []string, error) {
	var n notes
	return addTo(draft, &n, func() (*archive.Entry, error) { return copyAsset(ctx, draft, from, e, &n) })
}

func copyAsset(ctx context.Context, draft, from *archive.Contents, e archive.Entry, n *notes) (*archive.Entry, error) {
	_, entry, err := readTables(from).find(e.Key)
	if errors.Is(err, errUnlisted) {
		n.addf("%q has no entry in its archive's sound table, so it cannot play here either.", e.Name)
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
		return added, t.put(draft, entry, added, e.Data, n)
	}
	found := ofEntry(entry, &e)
	src, err := decodeSource(ctx, found[0], n)
	if err != nil {
		return nil, err
	}
	if len(found) > 1 {
		n.addf("Only the first of its %d tracks was copied.", len(found))
	}
	return addSource(ctx, draft, e, src, Options{}, n)
}
