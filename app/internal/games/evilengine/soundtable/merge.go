package soundtable

import (
	"crypto/sha256"
	"errors"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// merging is how mods merge sound tables: a row is a sound's entry, with its samples where the table holds them.
var merging = &asset.Table{Rows: rowsOf, Keep: keepRows, Merge: mergeRows, PartOfAsset: true, Settle: settle}

func rowsOf(c *archive.Contents, data *archive.Data) ([]asset.Row, error) {
	t, err := sndi.Read(data, c.Game, c.Platform)
	if err != nil {
		return nil, err
	}
	var rows []asset.Row
	for _, entry := range t.Entries() {
		alone := sndi.New(t.Layout) // in a table of its own, its bytes depend on no other's
		if err := alone.Put(entry); err != nil {
			return nil, err
		}
		raw, err := alone.Bytes()
		if err != nil {
			return nil, err
		}
		sum := sha256.Sum256(raw)
		rows = append(rows, asset.Row{Key: hip.Key(entry.ID), Digest: string(sum[:])})
	}
	return rows, nil
}

func keepRows(c *archive.Contents, data *archive.Data, wanted func(key string) bool) (*archive.Data, error) {
	t, err := sndi.Read(data, c.Game, c.Platform)
	if err != nil {
		return nil, err
	}
	for _, entry := range slices.Clone(t.Entries()) {
		if !wanted(hip.Key(entry.ID)) {
			t.Remove(entry.ID)
		}
	}
	raw, err := t.Bytes()
	return archive.FromBytes(raw), err
}

func mergeRows(c *archive.Contents, data, rows *archive.Data) (*archive.Data, error) {
	t, err := sndi.Read(data, c.Game, c.Platform)
	others, othersErr := sndi.Read(rows, c.Game, c.Platform)
	if err = errors.Join(err, othersErr); err != nil {
		return nil, err
	}
	for _, entry := range others.Entries() {
		if err := t.Put(entry); err != nil {
			return nil, err
		}
	}
	raw, err := t.Bytes()
	return archive.FromBytes(raw), err
}

// settle lays the sounds out as their table now needs, in the games that care, and gives the table its own ID.
func settle(draft *archive.Contents) error {
	return eachTable(draft, func(t table) bool {
		return t.Layout.PacksResidents() || t.Layout == sndi.GameCubeScooby || t.Layout == sndi.FMOD
	})
}
