package compare

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
)

// soundTables compares what the sound tables of two HIPs say of an asset.
type soundTables struct {
	before, after *sounds.Catalog
}

// changedTables returns nil if the tables are the same, which spares decoding anything.
func changedTables(before, after *archive.Contents) *soundTables {
	tablesOf := func(c *archive.Contents) []*archive.Entry {
		return slices.DeleteFunc(slices.Clone(c.Entries()), func(e *archive.Entry) bool { return !sounds.IsTable(e) })
	}
	if slices.EqualFunc(tablesOf(before), tablesOf(after), func(old, e *archive.Entry) bool {
		same, _ := old.Data.Equal(e.Data) // an unreadable table is reported as an entry
		return same
	}) {
		return nil
	}
	return &soundTables{sounds.NewCatalog(before), sounds.NewCatalog(after)}
}

// same reports whether an asset whose own bytes did not change still sounds the same.
func (t *soundTables) same(old, e *archive.Entry) bool {
	return t == nil || !sounds.Is(e) || fingerprint(t.before, old) == fingerprint(t.after, e)
}

// fingerprint sums up an asset's headers and, if the table holds them, its samples.
func fingerprint(catalog *sounds.Catalog, e *archive.Entry) [sha256.Size]byte {
	sum := sha256.New()
	found, _ := catalog.Of(e) // none, if no table describes it
	for _, s := range found {
		fmt.Fprintln(sum, s.Codec, s.Rate, s.Channels, s.Frames, s.Loops)
		if e.Data.Size() == 0 {
			_ = s.WriteWAV(sum) // a damaged sound counts as far as it goes
		}
	}
	return [sha256.Size]byte(sum.Sum(nil))
}
