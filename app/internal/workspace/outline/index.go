// Package outline is the tree of an archive as a flat list of rows, with its search,
// order and selection. It draws nothing.
package outline

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/games"
	"rummage/formats/archive"
)

// Order is how the entries of a group are sorted. Its values are stored in the settings.
type Order string

// The orders.
const (
	ByName Order = "name"
	ByType Order = "type"
	BySize Order = "size"
	Stored Order = "stored"
)

// Index is all that searching and sorting need of some contents, worked out ahead
// and off the UI thread.
type Index struct {
	contents *archive.Contents
	order    Order
	items    []item
	types    []Type
	totals   Totals
	places   []string                   // those that hold an entry
	labels   map[string]string          // by place
	inside   map[string][]archive.Place // by parent
	crowded  map[string]bool            // by place
}

// item has all that a keystroke needs, as following a pointer for each of 100,000 entries is what takes the time.
type item struct {
	entry  *archive.Entry
	key    string
	folded string // what a search looks in
	kind   *asset.Kind
	size   int64
	place  int // in Index.places
	ofType int // in Index.types
}

// Type is one entry type that the archive has.
type Type struct {
	Code, Label string
	Kind        *asset.Kind
	Count       int
}

// NewIndex takes time in proportion to the entries.
func NewIndex(c *archive.Contents, order Order) *Index { return newIndex(c, c.Entries(), order) }

// Next indexes later contents. If they have the same keys, as after most edits, there is little left to sort.
func (x *Index) Next(c *archive.Contents, order Order) *Index {
	if order == Stored || len(c.Entries()) != len(x.items) {
		return NewIndex(c, order)
	}
	entries := make([]*archive.Entry, len(x.items))
	unmoved := order == x.order && reflect.DeepEqual(c.Places, x.contents.Places)
	for at := range x.items {
		if entries[at] = c.Entry(x.items[at].key); entries[at] == nil {
			return NewIndex(c, order)
		}
		unmoved = unmoved && listedAlike(entries[at], x.items[at].entry)
	}
	if !unmoved {
		return newIndex(c, entries, order)
	}
	next := *x
	next.contents, next.items = c, slices.Clone(x.items)
	for at, e := range entries {
		next.items[at].entry = e
	}
	return &next
}

// listedAlike reports whether two states of an entry agree in all that an index takes from them.
func listedAlike(a, b *archive.Entry) bool {
	return a == b || a.Name == b.Name && a.Type == b.Type && a.TypeName == b.TypeName && a.Place == b.Place &&
		a.Data.Size() == b.Data.Size()
}

func newIndex(c *archive.Contents, entries []*archive.Entry, order Order) *Index {
	x := &Index{contents: c, order: order, items: make([]item, len(entries))}
	types := map[string]Type{}
	for at, e := range entries {
		t, seen := types[e.Type]
		if !seen {
			t = Type{Code: e.Type, Label: asset.TypeLabel(e), Kind: games.KindOf(e)}
		}
		t.Count++
		types[e.Type] = t
		x.items[at] = item{entry: e, key: e.Key, kind: t.Kind, size: e.Data.Size()}
		x.totals.add(&x.items[at])
	}
	x.types = slices.SortedFunc(maps.Values(types), func(a, b Type) int {
		return cmp.Or(content.CompareNames(a.Label, b.Label), cmp.Compare(a.Code, b.Code))
	})
	x.sort()
	x.complete()
	return x
}

func (x *Index) sort() {
	if x.order == Stored {
		return
	}
	slices.SortFunc(x.items, func(a, b item) (order int) {
		switch x.order {
		case ByType:
			order = cmp.Or(cmp.Compare(a.entry.TypeName, b.entry.TypeName), cmp.Compare(a.entry.Type, b.entry.Type))
		case BySize:
			order = cmp.Compare(b.size, a.size)
		}
		if order == 0 {
			order = content.CompareNames(a.entry.Name, b.entry.Name)
		}
		return cmp.Or(order, cmp.Compare(a.key, b.key))
	})
}

// complete goes in the sorted order, so that what a search reads lies in that order in memory.
func (x *Index) complete() {
	numbers, types := map[string]int{}, map[string]int{}
	for at, t := range x.types {
		types[t.Code] = at
	}
	for at := range x.items {
		it := &x.items[at]
		if _, seen := numbers[it.entry.Place]; !seen {
			numbers[it.entry.Place] = len(numbers)
			x.places = append(x.places, it.entry.Place)
		}
		it.folded = strings.ToLower(it.entry.Name + "\x00" + it.key)
		it.place, it.ofType = numbers[it.entry.Place], types[it.entry.Type]
	}
	x.findCrowded()
	x.labelPlaces(numbers)
}

// labelPlaces numbers the layers that share a name, but for one that alone of them holds anything.
// Layers keep their order, which is that of loading.
func (x *Index) labelPlaces(used map[string]int) {
	type kin struct{ parent, name string }
	total, filled, seen := map[kin]int{}, map[kin]int{}, map[kin]int{}
	for _, p := range x.contents.Places {
		total[kin{p.Parent, p.Name}]++
		if _, isUsed := used[p.ID]; isUsed {
			filled[kin{p.Parent, p.Name}]++
		}
	}
	x.labels, x.inside = map[string]string{}, map[string][]archive.Place{}
	for _, p := range x.contents.Places {
		k := kin{p.Parent, p.Name}
		seen[k]++
		x.labels[p.ID] = p.Name
		x.inside[p.Parent] = append(x.inside[p.Parent], p)
		if _, isUsed := used[p.ID]; total[k] > 1 && (!isUsed || filled[k] > 1) {
			x.labels[p.ID] += " " + strconv.Itoa(seen[k])
		}
	}
	if x.contents.Format.Folders && x.order != Stored {
		for _, folders := range x.inside {
			slices.SortFunc(folders, func(a, b archive.Place) int { return content.CompareNames(a.Name, b.Name) })
		}
	}
}

// Indexes reports whether x is the index of c in an order.
func (x *Index) Indexes(c *archive.Contents, order Order) bool {
	return x.contents == c && x.order == order
}

// Order is how the entries are sorted.
func (x *Index) Order() Order { return x.order }

// Types lists the archive's entry types by their labels.
func (x *Index) Types() []Type { return x.types }

// PlaceLabel is a place's name, numbered if others share it.
func (x *Index) PlaceLabel(id string) string { return x.labels[id] }

// Filter narrows the tree to some entries.
type Filter struct {
	Text  string   // every word must be in the name or key, in any letter case
	Types []string // nil for all
	Label string   // what the user calls those types
	// InTexts has an excerpt, by key, of each entry that passes for having Text in its words.
	InTexts map[string]string
}

// Active reports whether the filter can hide anything.
func (f Filter) Active() bool { return strings.TrimSpace(f.Text) != "" || f.Types != nil }

// FoundIn is the words for which the text with a key passes, or is empty.
func (f Filter) FoundIn(key string) string {
	if f.InTexts[key] == "" {
		return ""
	}
	return strings.TrimSpace(f.Text)
}

// keep appends the items that pass.
func (f Filter) keep(kept []*item, items []item) []*item {
	words := strings.Fields(strings.ToLower(f.Text))
	for at := range items {
		it := &items[at]
		lacks := func(word string) bool { return !strings.Contains(it.folded, word) }
		found := !slices.ContainsFunc(words, lacks) || f.InTexts[it.key] != ""
		if found && (f.Types == nil || slices.Contains(f.Types, it.entry.Type)) {
			kept = append(kept, it)
		}
	}
	return kept
}
