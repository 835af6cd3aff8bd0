package sounds

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// Catalog finds the sounds of an archive's entries. It is safe for concurrent use.
type Catalog struct {
	contents *archive.Contents
	tables   func() *tables
}

// NewCatalog reads nothing until it is asked.
func NewCatalog(c *archive.Contents) *Catalog {
	return &Catalog{c, sync.OnceValue(func() *tables { return readTables(c) })}
}

// Of returns the sounds of an entry, from headers alone: one for most, several for
// a bank or for interleaved tracks, and for a sound table all that it lists.
func (c *Catalog) Of(e *archive.Entry) ([]Sound, error) {
	switch {
	case IsTable(e):
		return c.ofTable(e)
	case isAsset(e):
		_, entry, err := c.tables().find(e.Key)
		if err != nil {
			return nil, err
		}
		return ofEntry(entry, e), nil
	}
	found, err := readFile(e.Data, e.Type)
	label(found, e.Key, e.Name, "sound")
	return found, err
}

func (c *Catalog) ofTable(e *archive.Entry) ([]Sound, error) {
	t, err := sndi.Read(e.Data, c.contents.Game, c.contents.Platform)
	if err != nil {
		return nil, err
	}
	var all []Sound
	for _, entry := range t.Entries() {
		all = append(all, ofEntry(entry, assetOf(c.contents, entry))...)
	}
	return all, nil
}

// assetOf returns the sound asset that an entry names, or nil.
func assetOf(c *archive.Contents, entry sndi.Entry) *archive.Entry {
	if asset := c.Entry(hip.Key(entry.ID)); asset != nil && isAsset(asset) {
		return asset
	}
	return nil
}

// ofEntry describes the sounds of a table's entry, whose asset may be nil.
func ofEntry(entry sndi.Entry, asset *archive.Entry) []Sound {
	var data *archive.Data
	key, name := hip.Key(entry.ID), hip.Key(entry.ID)
	if asset != nil {
		key, name = asset.Key, asset.Name
	}
	if asset != nil && entry.Class != sndi.Cutscene {
		data = asset.Data
	}
	streams, err := entry.Streams(data)
	if entry.Class == sndi.Cutscene {
		err = errors.New("it is the header of a cutscene's sound, whose samples are inside the cutscene")
	}
	found := []Sound{fromStream(nil, err)}
	for i, s := range streams {
		found = append(found[:i], fromStream(s, err))
	}
	label(found, key, name, "track")
	return found
}

// label names an entry's sounds. Several are told apart by their own names, or by number.
func label(found []Sound, key, name, noun string) {
	for i, s := range found {
		found[i].Key, found[i].Name = key, name
		if len(found) > 1 {
			found[i].Name = cmp.Or(s.Name, fmt.Sprintf("%s, %s %d", name, noun, i+1))
		}
	}
}

// table is a sound table with its asset.
type table struct {
	*sndi.Table
	asset *archive.Entry
}

// tables are the sound tables of an archive: nearly always one, or none.
type tables struct {
	all    []table
	broken []archive.Problem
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
			found.broken = append(found.broken, archive.Warningf(e.Key, "%v", err))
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
	return fmt.Errorf("the sound table cannot be read: %s", t.broken[0].Message)
}
