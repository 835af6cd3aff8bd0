package outline

import (
	"slices"
	"strings"

	"rummage/formats/archive"
)

// Grouping is what the tree's folds stand for. Its values are stored in the settings.
type Grouping string

// The groupings.
const (
	// PlacesThenTypes divides by type only the places that are crowded.
	PlacesThenTypes Grouping = ""
	Places          Grouping = "place"
	Types           Grouping = "type"
)

// crowded is more entries than one scrolls through.
const crowded = 100

// Grouping is what SetGrouping was told.
func (t *Tree) Grouping() Grouping { return t.grouping }

// SetGrouping arranges the rows anew. Entries stay selected, and in view.
func (t *Tree) SetGrouping(grouping Grouping) {
	if grouping != t.grouping {
		t.grouping = grouping
		t.refilter()
		t.Reveal(t.focus)
	}
}

// typeNode is the fold for a type in a place.
func typeNode(place, code string) Node { return Node{OfType, place + "\x00" + code} }

func (n Node) placeAndType() (place, code string) {
	place, code, _ = strings.Cut(n.ID, "\x00")
	return place, code
}

// TypeOf is the type of an [OfType] row's entries.
func (t *Tree) TypeOf(node Node) Type {
	_, code := node.placeAndType()
	if at := slices.IndexFunc(t.types, func(other Type) bool { return other.Code == code }); at >= 0 {
		return t.types[at]
	}
	return Type{}
}

// home is the place that an entry is listed under.
func (t *Tree) home(e *archive.Entry) string {
	if t.grouping == Types {
		return ""
	}
	return e.Place
}

// divides reports whether a place's entries are listed by type. A search does not change that.
func (t *Tree) divides(place string) bool {
	return t.grouping == Types || t.grouping == PlacesThenTypes && t.crowded[place]
}

// findCrowded notes the places that hold many entries, of several types.
func (x *Index) findCrowded() {
	counts, firstType, mixed := make([]int, len(x.places)), make([]int, len(x.places)), make([]bool, len(x.places))
	for at := range x.items {
		it := &x.items[at]
		if counts[it.place] == 0 {
			firstType[it.place] = it.ofType
		}
		counts[it.place]++
		mixed[it.place] = mixed[it.place] || it.ofType != firstType[it.place]
	}
	x.crowded = map[string]bool{}
	for at, id := range x.places {
		x.crowded[id] = mixed[at] && counts[at] > crowded
	}
}

// addTypes adds a fold for each type among some items.
func (t *Tree) addTypes(place string, items []*item, depth int) {
	byType := make([][]*item, len(t.types))
	for _, it := range items {
		byType[it.ofType] = append(byType[it.ofType], it)
	}
	for at, members := range byType {
		if len(members) > 0 && t.addGroup(typeNode(place, t.types[at].Code), depth, len(members), true) {
			t.addEntries(members, depth+1)
		}
	}
}

// typeNodes lists every fold of a type that the grouping has, whatever the filter.
func (t *Tree) typeNodes() (nodes []Node) {
	seen := map[[2]int]bool{}
	for at := range t.items {
		it := &t.items[at]
		if pair := [2]int{it.place, it.ofType}; !seen[pair] {
			seen[pair] = true
			if home := t.home(it.entry); t.divides(home) {
				nodes = append(nodes, typeNode(home, it.entry.Type))
			}
		}
	}
	return nodes
}

// exists reports whether a node is still in the contents, and in the grouping.
func (t *Tree) exists(node Node) bool {
	switch node.Kind {
	case Entry:
		return t.contents.Entry(node.ID) != nil
	case Place:
		_, known := t.labels[node.ID]
		return known && t.grouping != Types
	case EmptyPlaces:
		return t.grouping != Types
	case OfType:
		place, code := node.placeAndType()
		return t.divides(place) && slices.ContainsFunc(t.items, func(it item) bool {
			return it.entry.Type == code && t.home(it.entry) == place
		})
	}
	return true
}
