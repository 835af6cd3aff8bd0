package sndi

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"rummage/formats/archive"
)

// Table is a sound table. An untouched one rebuilds to the bytes that it was read from.
type Table struct {
	Layout Layout

	entries    []Entry
	head, tail []byte        // tail is what follows the last entry
	lead       *archive.Data // what precedes the first bank
	banks      []*bank
	hasRAMBank bool
	edited     bool
}

// New returns an empty table.
func New(layout Layout) *Table {
	t := &Table{Layout: layout, head: make([]byte, shapes[layout].headSize), lead: archive.FromBytes(nil)}
	if layout == GameCubeScooby || layout == GameCubeBFBB {
		copy(t.head[4:], "\xCD\xCD\xCD\xCD")
	}
	return t
}

// Read reads a table's headers. The game and the platform, which may be empty,
// settle which layout it has when its bytes fit several.
func Read(data *archive.Data, game, platform string) (*Table, error) {
	head, err := data.Head(headSize)
	if err != nil {
		return nil, err
	}
	layout, err := detect(head, data.Size(), game, platform)
	if err != nil {
		return nil, err
	}
	t := &Table{Layout: layout, head: head[:shapes[layout].headSize]}
	if layout == FMOD {
		return t, t.readFMOD(data)
	}
	rest, err := data.Slice(int64(len(t.head)), data.Size()-int64(len(t.head))).Bytes()
	if err != nil {
		return nil, err
	}
	for class, at := range shapes[layout].countsAt {
		rest = t.readEntries(rest, Class(class), int(layout.order().Uint32(head[at:])))
	}
	t.tail = rest
	return t, nil
}

// readEntries takes entries from the front of raw, whose length was held against the counts.
func (t *Table) readEntries(raw []byte, class Class, count int) (rest []byte) {
	s := shapes[t.Layout]
	for range count {
		id := t.Layout.order().Uint32(raw[s.idAt:])
		t.entries = append(t.entries, Entry{ID: id, Class: class, layout: t.Layout, header: raw[:s.entrySize]})
		raw = raw[s.entrySize:]
	}
	return raw
}

// Entries lists the entries in their stored order. The caller must not change the slice.
func (t *Table) Entries() []Entry { return t.entries }

// Find returns the first entry for an asset.
func (t *Table) Find(id uint32) (Entry, bool) {
	if at := t.index(id); at >= 0 {
		return t.entries[at], true
	}
	return Entry{}, false
}

func (t *Table) index(id uint32) int {
	return slices.IndexFunc(t.entries, func(e Entry) bool { return e.ID == id })
}

// Accepts reports whether an entry of some table can be put in this one as it is.
func (t *Table) Accepts(e Entry) bool {
	if e.Class == Cutscene {
		return e.layout.Platform() == t.Layout.Platform() && t.Layout != GameCubeScooby
	}
	// The GameCube's headers look alike too, but only Scooby-Doo heeds a loop's end, which others get wrong.
	return e.layout == t.Layout || e.layout.PacksResidents() && t.Layout.PacksResidents()
}

// Put stores an entry in place of the one with its ID, or else last in its class.
func (t *Table) Put(e Entry) error {
	if !t.Accepts(e) {
		return fmt.Errorf("this archive's sound table cannot hold the entry for %08X", e.ID)
	}
	e.layout, t.edited = t.Layout, true
	if at := t.index(e.ID); at >= 0 && t.entries[at].Class == e.Class && t.takeOver(&e, at) {
		t.entries[at] = e
		return nil
	}
	t.Remove(e.ID)
	if e.inBank() {
		if err := t.store(&e); err != nil {
			return err
		}
	}
	t.entries = append(t.entries, e)
	t.Arrange(nil)
	return nil
}

// Remove takes out every entry for an asset, and reports whether there was one.
func (t *Table) Remove(id uint32) (found bool) {
	for at := t.index(id); at >= 0; at = t.index(id) {
		gone := t.entries[at]
		t.entries = slices.Delete(t.entries, at, at+1)
		t.release(gone)
		t.edited, found = true, true
	}
	return found
}

// ChangeID gives an asset's entries another ID, in place of any entry that had it.
func (t *Table) ChangeID(from, to uint32) {
	if from == to {
		return
	}
	t.Remove(to)
	for at, e := range t.entries {
		if e.ID == from {
			t.entries[at].ID, t.edited = to, true
		}
	}
}

// SetAssetID records the ID of the SNDI asset itself, in the layouts that hold it.
func (t *Table) SetAssetID(id uint32) {
	if t.Layout == FMOD || t.Layout == ps2WithID {
		t.head = slices.Clone(t.head)
		t.Layout.order().PutUint32(t.head, id)
	}
}

// Arrange puts the entries with some IDs first in their classes, in that order. The rest keep theirs.
func (t *Table) Arrange(ids []uint32) {
	rank := make(map[uint32]int, len(ids))
	for at, id := range slices.Backward(ids) {
		rank[id] = at - len(ids)
	}
	t.edited = true
	slices.SortStableFunc(t.entries, func(a, b Entry) int {
		return cmp.Or(cmp.Compare(a.Class, b.Class), cmp.Compare(rank[a.ID], rank[b.ID]))
	})
}

// Equivalent reports whether two tables describe the same sounds, in whatever order.
func (t *Table) Equivalent(other *Table) bool {
	sorted := func(t *Table) []Entry { return slices.SortedStableFunc(slices.Values(t.entries), byID) }
	return t.Layout == other.Layout && slices.EqualFunc(sorted(t), sorted(other), func(a, b Entry) bool {
		if a.ID != b.ID || a.Class != b.Class || a.flags != b.flags || !bytes.Equal(a.header, b.header) {
			return false
		}
		if !a.inBank() || a.fault != nil || b.fault != nil {
			return (a.fault == nil) == (b.fault == nil)
		}
		return a.sample.Equal(b.sample)
	})
}

func byID(a, b Entry) int { return cmp.Compare(a.ID, b.ID) }

// Bytes builds the table.
func (t *Table) Bytes() ([]byte, error) {
	if t.Layout == FMOD {
		return t.buildFMOD()
	}
	out := slices.Clone(t.head)
	for class, at := range shapes[t.Layout].countsAt {
		var count int
		out, count = t.appendEntries(out, Class(class))
		t.Layout.order().PutUint32(out[at:], uint32(count))
	}
	return append(out, t.tail...), nil
}

func (t *Table) appendEntries(out []byte, class Class) (_ []byte, count int) {
	for _, e := range t.entries {
		if e.Class == class {
			out = append(out, e.stored()...)
			count++
		}
	}
	return out, count
}
