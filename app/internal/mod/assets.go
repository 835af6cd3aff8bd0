package mod

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/formats"
	"rummage/formats/archive"
)

// errNoMerging says that a file is not an archive whose family merges mods asset by asset.
var errNoMerging = errors.New("it is not an archive that can be merged")

func mergeable(data *archive.Data) bool {
	head, _ := data.Head(archive.HeadSize) // a fault shows when the file is copied
	format := formats.Detect(head)
	return format != nil && games.Of(format).MergesMods
}

// platformOf is the console that an archive is for, or empty. One of plain files is for any, and is not read.
func platformOf(file File) string {
	if file.Data == nil || file.Data.Size() > maxMerged {
		return ""
	}
	head, _ := file.Data.Head(archive.HeadSize) // a fault shows when the file is copied
	if format := formats.Detect(head); format == nil || format.NamesAreFiles {
		return ""
	}
	if data, err := file.Data.Seekable(); err == nil {
		if opened, err := formats.Open(data, file.Path); err == nil {
			return opened.Contents.Platform
		}
	}
	return ""
}

func openArchive(file File) (*archive.Archive, error) {
	if file.Data == nil || !mergeable(file.Data) {
		return nil, errNoMerging
	}
	if file.Data.Size() > maxMerged {
		return nil, fmt.Errorf("it is over %s", asset.Size(maxMerged))
	}
	data, err := file.Data.Seekable()
	if err != nil {
		return nil, err
	}
	opened, err := readArchive(data, file.Path)
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(opened.Problems, func(p archive.Problem) bool { return p.Fatal }); at >= 0 {
		return nil, fmt.Errorf("it is damaged: %s", opened.Problems[at].Message)
	}
	return opened, checkCounts(opened.Contents)
}

// build writes an archive into memory, and makes sure that every entry reads back.
func build(original *archive.Archive, want *archive.Contents, name string) (*archive.Data, error) {
	raw, err := archive.Build(original.Write, want)
	if err != nil {
		return nil, err
	}
	built, err := document.Reader(want.Format.Read).In(want.CodePage)(archive.FromBytes(raw), name)
	if err != nil {
		return nil, err
	}
	for _, e := range want.Entries() {
		if got := built.Contents.Entry(e.Key); got == nil || !sameBytes(got.Data, e.Data) {
			return nil, fmt.Errorf("%s did not read back", e.Name)
		}
	}
	return archive.FromBytes(raw), nil
}

// sameBytes takes what cannot be read for different. The fault shows when it is copied.
func sameBytes(a, b *archive.Data) bool {
	if a == nil || b == nil {
		return a == b
	}
	same, _ := a.Equal(b)
	return same
}

func tableOf(c *archive.Contents, e *archive.Entry) *asset.Table {
	return games.Of(c.Format).Type(e).Table
}

// firstOfType is the table that a mod's rows go into: tables match by type, not by key.
func firstOfType(c *archive.Contents, code string) *archive.Entry {
	for _, e := range c.Entries() {
		if e.Type == code {
			return e
		}
	}
	return nil
}

func layerType(c *archive.Contents, e *archive.Entry) string {
	place, _ := c.Place(e.Place)
	return place.Type
}

// outcome sums up what a mod leaves of an asset. It is empty for none.
func outcome(e *archive.Entry) string {
	if e == nil {
		return ""
	}
	sum := sha256.New()
	_, _ = e.Data.WriteTo(sum) // a fault shows when the archive is built
	return e.Type + "/" + e.Name + "/" + string(sum.Sum(nil))
}

// putAsset lays an asset of a mod's archive over the one with its key, or adds it to a layer of its type.
func putAsset(draft, part *archive.Contents, e *archive.Entry) {
	placed := *e
	if old := draft.Entry(e.Key); old != nil {
		placed.Place = old.Place
	} else {
		placed.Place = layerFor(draft, part, e)
	}
	draft.Put(&placed)
}

// layerFor matches the layers of a type by their rank, since a level's parts each need their own.
// A mod that has fewer of them than the game tells no rank, and gets the last.
func layerFor(draft, part *archive.Contents, e *archive.Entry) string {
	kind := layerType(part, e)
	if e.Place == "" {
		return ""
	}
	theirs, ours := layersOfType(part, kind), layersOfType(draft, kind)
	if len(theirs) < len(ours) {
		return ours[len(ours)-1]
	}
	rank := slices.Index(theirs, e.Place)
	for _, id := range theirs[min(len(ours), rank+1) : rank+1] {
		layer, _ := part.Place(id)
		ours = append(ours, draft.InsertPlace(positionFor(draft, kind), layer))
	}
	return ours[rank]
}

func layersOfType(c *archive.Contents, kind string) []string {
	var ids []string
	for _, place := range c.Places {
		if place.Type == kind {
			ids = append(ids, place.ID)
		}
	}
	return ids
}

// positionFor keeps the order in which the game loads its layers.
func positionFor(c *archive.Contents, kind string) int {
	order := c.Format.PlaceTypes(c)
	rank := func(kind string) int {
		return slices.IndexFunc(order, func(p archive.Place) bool { return p.Type == kind })
	}
	for at, place := range slices.Backward(c.Places) {
		if rank(place.Type) <= rank(kind) {
			return at + 1
		}
	}
	return 0
}

// rowsByKey gives the digest of the first row with each key.
func rowsByKey(rows []asset.Row) map[string]string {
	digests := make(map[string]string, len(rows))
	for _, row := range slices.Backward(rows) {
		digests[row.Key] = row.Digest
	}
	return digests
}
