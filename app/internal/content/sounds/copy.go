package sounds

import (
	"bytes"
	"context"
	"errors"
	"path"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

// Copy adds e, a copy of a sound of another archive, with its entry in the table: bit
// for bit if the codec fits, otherwise encoded again. Between a HIP and an archive of
// files it converts. For a sound table it returns the draft's own, as each sound brings its entry.
func Copy(ctx context.Context, draft, from *archive.Contents, e archive.Entry) (*archive.Entry, []string, error) {
	var n notes
	return addTo(draft, &n, func() (*archive.Entry, error) {
		switch intoHIP := draft.Format == hip.Format; {
		case IsTable(&e) && intoHIP:
			n.addf("The sound table itself was not copied: each sound brings its own entry.")
			t, err := tableFor(draft, hip.Key(0))
			return t.asset, err
		case intoHIP && isAsset(&e):
			return copyAsset(ctx, draft, from, e, &n)
		case intoHIP:
			src, err := openSource(ctx, e.Data, &n)
			if err != nil {
				return nil, err
			}
			return addSource(ctx, draft, archive.Entry{Name: e.Name, Place: e.Place}, src, Options{}, &n)
		case isAsset(&e):
			return copyAsWAV(draft, from, e)
		}
		return draft.Add(archive.Entry{Name: e.Name, Place: e.Place, Data: e.Data})
	})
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

func copyAsWAV(draft, from *archive.Contents, e archive.Entry) (*archive.Entry, error) {
	found, err := NewCatalog(from).Of(&e)
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	if err := found[0].WriteWAV(&file); err != nil {
		return nil, err
	}
	if !strings.EqualFold(path.Ext(e.Name), ".wav") {
		e.Name += ".wav"
	}
	return draft.Add(archive.Entry{Name: e.Name, Place: e.Place, Data: archive.FromBytes(file.Bytes())})
}
