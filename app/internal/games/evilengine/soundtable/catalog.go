package soundtable

import (
	"cmp"
	"errors"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

var tablesOf = asset.Memo[*tables]{Make: func(v *asset.View) *tables { return readTables(v.Contents) }}

// ofAsset gives one sound for most assets, and several for interleaved tracks.
func ofAsset(v *asset.View, e *archive.Entry) ([]asset.Sound, error) {
	t, entry, err := tablesOf.Of(v).find(e.Key)
	if err != nil {
		return nil, err
	}
	found := ofEntry(entry, e)
	if len(found) == 1 && entry.Class != sndi.Cutscene { // tracks that take turns share one length, and have no loop
		found[0].Looping = asset.LoopPoints
		if t.Layout == sndi.Xbox {
			found[0].Looping = asset.WholeLoop
		}
	}
	return found, nil
}

func ofTable(c *archive.Contents, e *archive.Entry) ([]asset.Sound, error) {
	t, err := sndi.Read(e.Data, c.Game, c.Platform)
	if err != nil {
		return nil, err
	}
	var all []asset.Sound
	for _, entry := range t.Entries() {
		all = append(all, ofEntry(entry, assetOf(c, entry))...)
	}
	return all, nil
}

// assetOf returns the sound asset that an entry names, or nil.
func assetOf(c *archive.Contents, entry sndi.Entry) *archive.Entry {
	if held := c.Entry(hip.Key(entry.ID)); held != nil && isAsset(held) {
		return held
	}
	return nil
}

// ofEntry describes the sounds of a table's entry, whose asset may be nil.
func ofEntry(entry sndi.Entry, held *archive.Entry) []asset.Sound {
	var data *archive.Data
	named := cmp.Or(held, &archive.Entry{Key: hip.Key(entry.ID), Name: hip.Key(entry.ID)})
	if held != nil && entry.Class != sndi.Cutscene {
		data = held.Data
	}
	streams, err := entry.Streams(data)
	if entry.Class == sndi.Cutscene {
		err = errors.New("it is the header of a cutscene's sound, whose samples are inside the cutscene")
	}
	found := []asset.Sound{sounds.FromStream(nil, err)}
	for i, s := range streams {
		found = append(found[:i], sounds.FromStream(s, err))
	}
	sounds.Label(found, named.Key, named.Name, "track")
	return found
}

// table is a sound table with its asset.
type table struct {
	*sndi.Table
	stored *archive.Entry
}

// tables are the sound tables of an archive: nearly always one, or none.
type tables struct {
	all    []table
	broken asset.Notes
	listed map[uint32]listing
}

type listing struct {
	table table
	entry sndi.Entry
}

func readTables(c *archive.Contents) *tables {
	found := &tables{listed: map[uint32]listing{}}
	for _, e := range c.Entries() {
		if !IsTable(e) {
			continue
		}
		t, err := sndi.Read(e.Data, c.Game, c.Platform)
		if err != nil {
			found.broken.Warn("sound-table-unreadable", e.Key, "%v", err)
			continue
		}
		found.all = append(found.all, table{t, e})
		for _, entry := range t.Entries() {
			if _, taken := found.listed[entry.ID]; !taken {
				found.listed[entry.ID] = listing{table{t, e}, entry}
			}
		}
	}
	return found
}

var errUnlisted = errors.New("no sound table in this archive describes it")

// find returns an asset's entry, as the tables were read.
func (t *tables) find(key string) (table, sndi.Entry, error) {
	id, err := hip.ID(key)
	found, ok := t.listed[id]
	if err == nil && !ok {
		err = cmp.Or(t.unreadable(), errUnlisted)
	}
	return found.table, found.entry, err
}

func (t *tables) unreadable() error {
	if len(t.broken) == 0 {
		return nil
	}
	return fmt.Errorf("the sound table cannot be read: %s", t.broken[0].Words)
}
