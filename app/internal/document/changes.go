package document

import (
	"slices"

	"rummage/formats/archive"
)

// Change is one entry that differs from the saved archive. Before is nil if it was
// added, and After if it was removed.
type Change struct {
	Before, After *archive.Entry
}

// Entry is the entry as it is, or as it last was.
func (c Change) Entry() *archive.Entry {
	if c.After != nil {
		return c.After
	}
	return c.Before
}

// Verb says what happened, in a word.
func (c Change) Verb() string {
	switch {
	case c.Before == nil:
		return "Added"
	case c.After == nil:
		return "Removed"
	case c.Before.Data != c.After.Data:
		return "Replaced"
	case c.Before.Name != c.After.Name:
		return "Renamed"
	case c.Before.Place != c.After.Place:
		return "Moved"
	}
	return "Changed"
}

// Changes lists the entries that differ. It reads no bytes: an edit gives an entry new Data, and a rename keeps it.
func Changes(before, after *archive.Contents) []Change {
	gone := map[*archive.Data]*archive.Entry{}
	for _, e := range before.Entries() {
		if after.Entry(e.Key) == nil {
			gone[e.Data] = e
		}
	}
	var changes []Change
	renamed := map[*archive.Entry]bool{}
	for _, e := range after.Entries() {
		old := before.Entry(e.Key)
		if old == nil {
			old = gone[e.Data]
			renamed[old] = true
			delete(gone, e.Data)
		}
		if old == nil || !identical(old, e) {
			changes = append(changes, Change{old, e})
		}
	}
	for _, e := range before.Entries() {
		if after.Entry(e.Key) == nil && !renamed[e] {
			changes = append(changes, Change{Before: e})
		}
	}
	return changes
}

func identical(a, b *archive.Entry) bool {
	return a == b || a.Data == b.Data && a.Key == b.Key && a.Name == b.Name && a.Type == b.Type &&
		a.Place == b.Place && slices.Equal(a.Attrs, b.Attrs)
}

func samePlaces(a, b []archive.Place) bool {
	return slices.EqualFunc(a, b, func(a, b archive.Place) bool {
		return a.ID == b.ID && a.Type == b.Type && slices.Equal(a.Attrs, b.Attrs)
	})
}

// Same reports whether saving either would give the same file.
func Same(a, b *archive.Contents) bool {
	if a == b {
		return true
	}
	if len(a.Entries()) != len(b.Entries()) || !samePlaces(a.Places, b.Places) || !slices.Equal(a.Attrs, b.Attrs) {
		return false
	}
	others := b.ByPlace()
	for place, members := range a.ByPlace() {
		if !slices.EqualFunc(members, others[place], identical) {
			return false
		}
	}
	return true
}

// withData returns c with each entry's Data passed through swap, or c itself if none changes.
func withData(c *archive.Contents, swap func(*archive.Entry) (*archive.Entry, error)) (*archive.Contents, error) {
	result := c
	for _, e := range c.Entries() {
		swapped, err := swap(e)
		if err != nil {
			return nil, err
		}
		if swapped == e {
			continue
		}
		if result == c {
			result = c.Clone()
		}
		result.Put(swapped)
	}
	return result, nil
}

func holding(e *archive.Entry, data *archive.Data) *archive.Entry {
	clone := *e
	clone.Data = data
	return &clone
}
