// Package compare finds what differs between two archives, and between two texts.
package compare

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/formats/archive"
)

// Kind says what became of an entry or a line.
type Kind string

// The kinds. Only a [Line] is ever Same, and only a [Difference] Changed.
const (
	Same    Kind = "same"
	Added   Kind = "added"
	Removed Kind = "removed"
	Changed Kind = "changed"
)

// The values of [Difference.What].
const (
	Bytes      = "bytes" // its own, or the sound or pixels that another entry holds for it
	Name       = "name"
	Type       = "type"
	Place      = "place"
	Attributes = "attributes"
	Unreadable = "unreadable" // on either side, so that the bytes could not be compared
)

// Difference is an entry that is not the same in both archives.
type Difference struct {
	Kind     Kind
	Old, New *archive.Entry // nil on the side that lacks it
	What     []string       // of a changed entry
	Err      error          // the cause of Unreadable
}

// Entry is the entry as it is now, or as it was if it has been removed.
func (d Difference) Entry() *archive.Entry {
	if d.New != nil {
		return d.New
	}
	return d.Old
}

// Archives lists the changed and added entries in their new order, then the removed
// ones. Dates and the order of entries do not count. Its only error is that of ctx.
func Archives(ctx context.Context, before, after *archive.Contents) ([]Difference, error) {
	c := &comparison{
		before: content.NewView(before, asset.Surroundings{}), oldPlaces: placeNames(before),
		after: content.NewView(after, asset.Surroundings{}), newPlaces: placeNames(after),
		sameHolders: map[[2]*archive.Entry]bool{},
	}
	pairs, removed := pair(before, after)
	var differences []Difference
	for _, e := range after.Entries() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if old := pairs[e]; old == nil {
			differences = append(differences, Difference{Kind: Added, New: e})
		} else if d := c.entries(old, e); len(d.What) > 0 {
			differences = append(differences, d)
		}
	}
	for _, e := range removed {
		differences = append(differences, Difference{Kind: Removed, Old: e})
	}
	return differences, nil
}

// pair finds the old entry for each new one: by key, or else by key in another
// letter case, which the games take for the same file.
func pair(before, after *archive.Contents) (pairs map[*archive.Entry]*archive.Entry, removed []*archive.Entry) {
	pairs = make(map[*archive.Entry]*archive.Entry, len(after.Entries()))
	if isLoose(before) && isLoose(after) {
		pairs[after.Entries()[0]] = before.Entries()[0]
		return pairs, nil
	}
	unpaired := map[string]*archive.Entry{}
	for _, e := range after.Entries() {
		if pairs[e] = before.Entry(e.Key); pairs[e] == nil {
			unpaired[strings.ToLower(e.Key)] = e
		}
	}
	for _, old := range before.Entries() {
		if after.Entry(old.Key) != nil {
			continue
		}
		if e := unpaired[strings.ToLower(old.Key)]; e != nil && pairs[e] == nil {
			pairs[e] = old
		} else {
			removed = append(removed, old)
		}
	}
	return pairs, removed
}

// isLoose reports whether c stands for a single picture or sound, whose name is only its file's.
func isLoose(c *archive.Contents) bool {
	return content.IsLoose(c) && len(c.Entries()) == 1
}

// placeNames names places in a way that holds across archives. A layer's ID is its
// position, so it goes by its type and its rank among those: one new layer moves no asset.
func placeNames(c *archive.Contents) map[string]string {
	names, seen := map[string]string{}, map[string]int{}
	for _, p := range c.Places {
		if names[p.ID] = p.ID; !c.Format.Folders {
			names[p.ID] = p.Type + " " + strconv.Itoa(seen[p.Type])
			seen[p.Type]++
		}
	}
	return names
}

type comparison struct {
	before, after        *asset.View
	oldPlaces, newPlaces map[string]string
	sameHolders          map[[2]*archive.Entry]bool // one table serves many sounds
}

func (c *comparison) entries(old, e *archive.Entry) Difference {
	d := Difference{Kind: Changed, Old: old, New: e}
	note := func(what string, differs bool) {
		if differs {
			d.What = append(d.What, what)
		}
	}
	var same bool
	same, d.Err = c.sameContent(old, e)
	note(Bytes, !same && d.Err == nil)
	note(Unreadable, d.Err != nil)
	note(Name, old.Name != e.Name && !isLoose(c.after.Contents))
	note(Type, old.Type != e.Type)
	note(Place, c.oldPlaces[old.Place] != c.newPlaces[e.Place])
	note(Attributes, len(changedAttrs(old, e)) > 0)
	return d
}

func (c *comparison) sameContent(old, e *archive.Entry) (bool, error) {
	if same, err := old.Data.Equal(e.Data); !same {
		return false, err
	}
	holders := [2]*archive.Entry{c.before.Holder(old), c.after.Holder(e)}
	same, known := c.sameHolders[holders]
	var err error
	if !known {
		same = holders[0] == holders[1]
		if holders[0] != nil && holders[1] != nil {
			same, err = holders[0].Data.Equal(holders[1].Data)
		}
		c.sameHolders[holders] = same
	}
	if digest := c.after.Type(e).Digest; !same && digest != nil && old.Type == e.Type {
		return digest(c.before, old) == digest(c.after, e), nil // an unreadable table is reported as an entry
	}
	return same, err
}

// changedAttrs names the attributes in which two entries differ, the date apart.
func changedAttrs(old, e *archive.Entry) []string {
	var names []string
	for _, attr := range slices.Concat(old.Attrs, e.Attrs) {
		if attr.Name != "date" && old.Attrs.Get(attr.Name) != e.Attrs.Get(attr.Name) && !slices.Contains(names, attr.Name) {
			names = append(names, attr.Name)
		}
	}
	return names
}
