package archive

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Entry is one asset or file. Once in a [Contents] it is never changed, so clones share it.
type Entry struct {
	Key      string // unique in the archive
	Name     string // without any folder
	Type     string // the code: "RWTX", "Texture", or a file's extension, "tga"
	TypeName string // the type in plain words: "Texture"
	Place    string // a [Place.ID]; empty at the top
	Attrs    Attrs  // what else the format records
	Data     *Data
}

// Place is a layer, a parcel or a folder.
type Place struct {
	ID     string
	Parent string // empty at the top
	Name   string // in plain words
	Type   string // the format's code, if places have types
	Attrs  Attrs
}

// Contents is what an archive holds, or is to hold. Readers may share one; only a
// [Contents.Clone] that is not yet shared may be edited.
type Contents struct {
	Format   *Format
	Game     string // in plain words; may be empty
	Platform string // likewise
	CodePage CodePage
	Attrs    Attrs
	Places   []Place // a parent precedes its children

	entries []*Entry
	index   map[string]int
	folded  map[foldedName]string // keys and folder IDs by name, built when a draft first needs it
	// nextPlace keeps a new place from taking the ID of a removed one, which may yet come back.
	nextPlace    int
	foldedPlaces int // how many of Places it holds
}

// Entries lists every entry. Those of one place are in their stored order, but
// need not be neighbours. The caller must not change the slice.
func (c *Contents) Entries() []*Entry { return c.entries }

// Entry returns the entry with a key, or nil.
func (c *Contents) Entry(key string) *Entry {
	if at, ok := c.index[key]; ok {
		return c.entries[at]
	}
	return nil
}

// Place returns the place with an ID.
func (c *Contents) Place(id string) (Place, bool) {
	for _, p := range slices.Backward(c.Places) {
		if p.ID == id {
			return p, true
		}
	}
	return Place{}, false
}

// ByPlace groups the entries by place ID, in their stored order.
func (c *Contents) ByPlace() map[string][]*Entry {
	groups := make(map[string][]*Entry, len(c.Places))
	for _, e := range c.entries {
		groups[e.Place] = append(groups[e.Place], e)
	}
	return groups
}

// SetEntries takes over a whole list, as it is. Readers fill new contents with it.
// The keys must be distinct.
func (c *Contents) SetEntries(entries []*Entry) {
	c.entries, c.folded = entries, nil
	c.index = make(map[string]int, len(entries))
	for at, e := range entries {
		c.index[e.Key] = at
	}
}

// Clone returns a draft that can be edited without changing c.
func (c *Contents) Clone() *Contents {
	draft := *c
	draft.Places = slices.Clone(c.Places)
	draft.entries = slices.Clone(c.entries)
	draft.index, draft.folded = maps.Clone(c.index), nil
	draft.nextPlace = max(c.nextPlace, len(c.Places))
	return &draft
}

// Try runs an edit of several steps, and takes them all back if it fails.
func (c *Contents) Try(edit func() error) error {
	before, entries := *c, slices.Clone(c.entries)
	before.Places = slices.Clone(c.Places)
	err := edit()
	if err != nil {
		*c = before
		c.SetEntries(entries)
	}
	return err
}

// Add completes e by the format's rules, and appends it to its place.
// Only Name and Data must be set. A key that is taken is an error.
func (c *Contents) Add(e Entry) (*Entry, error) {
	if err := c.admit(&e, nil); err != nil {
		return nil, err
	}
	c.Put(&e)
	return &e, nil
}

// SetData gives an entry new bytes, and returns the entry as it is now.
func (c *Contents) SetData(key string, data *Data) (*Entry, error) {
	e, err := c.copyOf(key)
	if err != nil {
		return nil, err
	}
	e.Data = data
	if c.Format.Touch != nil {
		c.Format.Touch(e)
	}
	c.Put(e)
	return e, nil
}

// Put stores e as it is: over the entry with its key, or else at the end.
func (c *Contents) Put(e *Entry) {
	c.noteName(e)
	if at, ok := c.index[e.Key]; ok {
		c.entries[at] = e
		return
	}
	if c.index == nil {
		c.index = map[string]int{}
	}
	c.index[e.Key] = len(c.entries)
	c.entries = append(c.entries, e)
}

// Rename gives an entry a new name, and with it perhaps a new key. It keeps its position.
func (c *Contents) Rename(key, name string) (*Entry, error) {
	e, err := c.copyOf(key)
	if err != nil {
		return nil, err
	}
	if name == e.Name { // its key need not be the one that the name would give
		return c.Entry(key), nil
	}
	e.Name, e.Key = name, ""
	if err := c.admit(e, c.Entry(key)); err != nil {
		return nil, err
	}
	at := c.index[key]
	delete(c.index, key)
	c.entries[at], c.index[e.Key], c.folded = e, at, nil
	c.rekey()
	return c.entries[at], nil
}

// Move puts an entry last in another place, which in some formats changes its key.
func (c *Contents) Move(key, place string) (*Entry, error) {
	e, err := c.copyOf(key)
	if err != nil {
		return nil, err
	}
	e.Place = place
	if err := c.admit(e, c.Entry(key)); err != nil {
		return nil, err
	}
	at := c.index[key]
	c.SetEntries(append(slices.Delete(c.entries, at, at+1), e))
	c.rekey()
	return c.entries[len(c.entries)-1], nil
}

// Remove takes entries out. Keys that are not there are ignored.
func (c *Contents) Remove(keys ...string) {
	gone := make(map[string]bool, len(keys))
	for _, key := range keys {
		gone[key] = true
	}
	c.SetEntries(slices.DeleteFunc(c.entries, func(e *Entry) bool { return gone[e.Key] }))
	c.rekey()
}

// SortPlace reorders the entries of one place. Equal ones keep their order.
func (c *Contents) SortPlace(id string, compare func(a, b *Entry) int) {
	members := c.ByPlace()[id]
	slices.SortStableFunc(members, compare)
	for at, e := range c.entries {
		if e.Place == id {
			c.entries[at], c.index[members[0].Key] = members[0], at
			members = members[1:]
		}
	}
}

// InsertPlace adds one of [Format.PlaceTypes] at a position, and returns its new ID.
func (c *Contents) InsertPlace(at int, p Place) string {
	for n := max(c.nextPlace, len(c.Places)); ; n++ {
		p.ID = strconv.Itoa(n)
		if _, taken := c.Place(p.ID); !taken {
			c.Places, c.nextPlace = slices.Insert(c.Places, at, p), n+1
			return p.ID
		}
	}
}

func (c *Contents) copyOf(key string) (*Entry, error) {
	e := c.Entry(key)
	if e == nil {
		return nil, fmt.Errorf("there is no entry %s", key)
	}
	clone := *e
	return &clone, nil
}

// admit runs the format's rules on e, which may take over the key of the entry that it succeeds.
func (c *Contents) admit(e, succeeds *Entry) error {
	if c.Format.Admit == nil {
		return fmt.Errorf("a %s holds a fixed set of entries", c.Format.Title)
	}
	if e.Key == "" && strings.TrimSpace(e.Name) == "" {
		return errors.New("an entry needs a name")
	}
	if !c.Format.Folders { // folders are only ever appended, so they need no copy
		c.Places = slices.Clip(c.Places)
	}
	places, presetKey := c.Places, e.Key
	err := c.Format.Admit(c, e)
	if err == nil && c.Format.NamesAreFiles && e.Key != presetKey {
		err = c.checkNameIsFree(e, succeeds)
	}
	if holder := c.Entry(e.Key); err == nil && holder != nil && holder != succeeds {
		err = fmt.Errorf("%s is taken by %q", e.Key, holder.Name)
	}
	if err != nil {
		c.Places, c.foldedPlaces = places, min(c.foldedPlaces, len(places))
	}
	return err
}

func (c *Contents) rekey() {
	if c.Format.Rekey == nil {
		return
	}
	for at, key := range c.Format.Rekey(c) {
		if e := *c.entries[at]; e.Key != key {
			e.Key = key
			c.entries[at] = &e
		}
	}
	c.SetEntries(c.entries)
}
