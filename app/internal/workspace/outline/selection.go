package outline

import (
	"cmp"
	"maps"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

type selection struct {
	selected map[Node]bool
	focus    Node // the row last picked
	anchor   Node // where a range starts
	// among is the group in whose gallery the entries were picked, or nil. It takes the selection if they go.
	among *Node
}

// Focus is the row last picked.
func (s *selection) Focus() Node { return s.focus }

// Selected reports whether a row is selected.
func (s *selection) Selected(node Node) bool { return s.selected[node] }

// Several reports whether more than one row is selected.
func (s *selection) Several() bool { return len(s.selected) > 1 }

// Select makes node the only selected row.
func (s *selection) Select(node Node) {
	s.selected, s.focus, s.anchor = map[Node]bool{node: true}, node, node
	s.among = nil
}

// Toggle adds a row to the selection, or takes it out unless it is the last.
func (s *selection) Toggle(node Node) {
	switch {
	case !s.selected[node]:
		delete(s.selected, Node{Kind: Root}) // with it, nothing could be added
		s.selected[node], s.focus, s.anchor = true, node, node
	case s.Several():
		delete(s.selected, node)
		for other := range s.selected {
			s.focus, s.anchor = other, other
			break
		}
	}
}

// SelectEntries selects just these. It does nothing with none.
func (s *selection) SelectEntries(entries []*archive.Entry) {
	if len(entries) == 0 {
		return
	}
	s.Select(Node{Entry, entries[0].Key})
	for _, e := range entries {
		s.selected[Node{Entry, e.Key}] = true
	}
}

// SelectAmong selects some of a group's entries, or with none the group.
func (s *selection) SelectAmong(group Node, entries []*archive.Entry) {
	s.Select(group)
	s.SelectEntries(entries)
	s.among = &group
}

// PickedAmong reports whether the selection was made in the gallery of a group.
func (s *selection) PickedAmong(group Node) bool { return s.among != nil && *s.among == group }

// Extend selects the rows from the anchor to one. An open group in the range is left
// out, as it would bring in entries beyond it.
func (t *Tree) Extend(to int) {
	from := t.Find(t.anchor)
	if from < 0 {
		from = to
	}
	t.selected, t.focus = map[Node]bool{}, t.rows[to].Node
	for _, row := range t.rows[min(from, to) : max(from, to)+1] {
		if !row.Open {
			t.selected[row.Node] = true
		}
	}
	if len(t.selected) == 0 {
		t.selected[t.focus] = true
	}
}

// Lead is the row that commands go by: the focus, unless that is a group which a range left out.
func (s *selection) Lead() Node {
	if s.selected[s.focus] {
		return s.focus
	}
	if s.selected[s.anchor] {
		return s.anchor
	}
	for node := range s.selected {
		return node
	}
	return Node{Kind: Root}
}

// prune drops from the selection what no longer exists.
func (t *Tree) prune() {
	maps.DeleteFunc(t.selected, func(node Node, _ bool) bool { return !t.exists(node) })
	if len(t.selected) == 0 && t.among != nil && t.exists(*t.among) {
		t.Select(*t.among)
	} else if len(t.selected) == 0 {
		t.Select(Node{Kind: Root})
	}
	t.focus = t.Lead()
}

// One is the selected entry, if exactly one is selected.
func (t *Tree) One() *archive.Entry {
	for node := range t.selected {
		if node.Kind == Entry && !t.Several() {
			return t.contents.Entry(node.ID)
		}
		break
	}
	return nil
}

// Chosen lists the selected entries, and those of selected groups that pass the filter.
func (t *Tree) Chosen() []*archive.Entry {
	if e := t.One(); e != nil {
		return []*archive.Entry{e}
	}
	return entriesOf(t.within(t.selected))
}

// Members lists a group's entries that pass the filter.
func (t *Tree) Members(group Node) []*archive.Entry {
	return entriesOf(t.within(map[Node]bool{group: true}))
}

// Totals are the size of some entries, and how many there are of each kind.
type Totals struct {
	Size  int64
	kinds []Group // in the order met
}

// Group is how many entries there are of a kind.
type Group struct {
	Kind  *asset.Kind
	Count int
}

func (t *Totals) add(it *item) {
	t.Size += it.size
	t.kinds[t.indexOf(it.kind)].Count++
}

func (t *Totals) indexOf(kind *asset.Kind) int {
	for at := range t.kinds {
		if t.kinds[at].Kind == kind {
			return at
		}
	}
	t.kinds = append(t.kinds, Group{Kind: kind})
	return len(t.kinds) - 1
}

// compareKinds puts first the most to look at. Of two that share an order, the name that scripts know decides.
func compareKinds(a, b *asset.Kind) int {
	return cmp.Or(cmp.Compare(a.Order, b.Order), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Plural, b.Plural))
}

// Groups lists the kinds in their order. Those that share a plural count as the last of them.
func (t Totals) Groups() (groups []Group) {
	kinds := slices.SortedFunc(slices.Values(t.kinds), func(a, b Group) int { return compareKinds(a.Kind, b.Kind) })
	for _, group := range slices.Backward(kinds) {
		if at := slices.IndexFunc(groups, func(g Group) bool { return g.Kind.Plural == group.Kind.Plural }); at >= 0 {
			groups[at].Count += group.Count
		} else {
			groups = slices.Insert(groups, 0, group)
		}
	}
	return groups
}

// Totals are those of the whole archive.
func (x *Index) Totals() Totals { return x.totals }

// ChosenTotals are those of [Tree.Chosen].
func (t *Tree) ChosenTotals() (totals Totals) {
	for _, it := range t.within(t.selected) {
		totals.add(it)
	}
	return totals
}

// Gallery is [Tree.Chosen] with the most to look at first.
func (t *Tree) Gallery() []*archive.Entry {
	kinds := Totals{kinds: slices.Clone(t.totals.kinds)}
	slices.SortFunc(kinds.kinds, func(a, b Group) int { return compareKinds(a.Kind, b.Kind) })
	byKind := make([][]*archive.Entry, len(kinds.kinds))
	for _, it := range t.within(t.selected) {
		at := kinds.indexOf(it.kind)
		byKind[at] = append(byKind[at], it.entry)
	}
	return slices.Concat(byKind...)
}

func (t *Tree) within(nodes map[Node]bool) []*item {
	if nodes[Node{Kind: Root}] {
		return t.matches
	}
	places := map[string]bool{}
	for _, p := range t.contents.Places {
		places[p.ID] = nodes[Node{Place, p.ID}] || places[p.Parent]
	}
	type typeIn struct{ place, code string }
	var types map[typeIn]bool
	for node := range nodes {
		if node.Kind == OfType {
			if types == nil {
				types = map[typeIn]bool{}
			}
			place, code := node.placeAndType()
			types[typeIn{place, code}] = true
		}
	}
	var found []*item
	for _, it := range t.matches {
		inType := types != nil && types[typeIn{t.home(it.entry), it.entry.Type}]
		if inType || places[it.entry.Place] || nodes[Node{Entry, it.key}] {
			found = append(found, it)
		}
	}
	return found
}

func entriesOf(items []*item) []*archive.Entry {
	entries := make([]*archive.Entry, len(items))
	for at, it := range items {
		entries[at] = it.entry
	}
	return entries
}

// PlaceOf is the place that something dropped on a node goes to. "" is the usual one, or the top.
func (t *Tree) PlaceOf(node Node) string {
	if e := t.contents.Entry(node.ID); node.Kind == Entry && e != nil {
		return e.Place
	}
	if node.Kind == Place || node.Kind == OfType {
		place, _ := node.placeAndType()
		return place
	}
	return ""
}

// ChosenPlace is where the user means new entries to go: "" leaves it to their type.
func (t *Tree) ChosenPlace() string {
	if lead := t.Lead(); lead.Kind == Place || t.contents.Format.Folders {
		return t.PlaceOf(lead)
	}
	return ""
}

// OnePlace reports whether a layer or folder is selected alone. It is then the [selection.Lead].
func (t *Tree) OnePlace() bool { return t.Lead().Kind == Place && !t.Several() }
