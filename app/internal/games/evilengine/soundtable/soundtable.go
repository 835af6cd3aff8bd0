// Package soundtable has the rows for a HIP's sounds and their tables.
//
// A sound is two things: an asset, and an entry in the sound table (SNDI).
// Every edit here changes both, and whatever else the game then needs.
package soundtable

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// The types of asset.
const (
	typeResident = "SND"
	typeStreamed = "SNDS"
	typeCutscene = "CSSS"
	typeTable    = "SNDI"
	typeJaw      = "JAW"
)

// IsTable reports whether an entry is a sound table.
func IsTable(e *archive.Entry) bool { return e.Type == typeTable }

func isAsset(e *archive.Entry) bool {
	return e.Type == typeResident || e.Type == typeStreamed || e.Type == typeCutscene
}

// SoundRow makes the row for a sound asset.
func SoundRow() *asset.Type {
	row := sounds.Form{Read: ofAsset, Put: replace}.Row()
	row.Add = add
	row.Copy = copySound
	row.CheckRaw = checkRaw
	row.Holder = holder
	row.Digest = digest
	row.Restore = restore
	return row
}

// TableRow is the row for a sound table.
var TableRow = &asset.Type{
	Kind: asset.SoundTables, CheckRaw: checkRaw, Follows: follows, Table: merging,
	Summarize: func(v *asset.View, e *archive.Entry) string {
		if listed, err := ofTable(v.Contents, e); err == nil {
			return asset.Count(len(listed), "sound")
		}
		return ""
	},
	Decode: func(_ context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
		listed, err := ofTable(v.Contents, e)
		addVoices(v, listed)
		return asset.Tracks{Sounds: listed, OfOthers: true}, err
	},
	Copy: func(context.Context, *asset.View, *asset.View, archive.Entry) (notes asset.Notes, err error) {
		notes.Tell(asset.PassedOver, "A sound table is not copied: each sound brings its own row.")
		return notes, nil
	},
}

// holder is the table that lists a sound, or else the one that would.
func holder(v *asset.View, e *archive.Entry) *archive.Entry {
	tables := tablesOf.Of(v)
	if t, _, err := tables.find(e.Key); err == nil || len(tables.all) == 0 {
		return t.stored
	}
	return tables.all[0].stored
}

// digest sums up a sound's headers and, if the table holds them, its samples.
func digest(v *asset.View, e *archive.Entry) string {
	sum := sha256.New()
	found, _ := ofAsset(v, e) // none, if no table describes it
	for _, s := range found {
		fmt.Fprintln(sum, s.Codec, s.Rate, s.Channels, s.Frames, s.Loops)
		if e.Data.Size() == 0 {
			_ = sounds.WriteWAV(sum, s) // a damaged sound counts as far as it goes
		}
	}
	return string(sum.Sum(nil))
}

// SortAsTables puts sounds in their table's order, which the PS2 needs.
func SortAsTables(c *archive.Contents) {
	rank := map[string]int{}
	for _, t := range readTables(c).all {
		for _, entry := range t.Entries() {
			rank[hip.Key(entry.ID)] = len(rank)
		}
	}
	for _, p := range c.Places {
		c.SortPlace(p.ID, func(a, b *archive.Entry) int { return cmp.Compare(rank[a.Key], rank[b.Key]) })
	}
}
