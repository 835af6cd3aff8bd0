package outline

import (
	"maps"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

type selection struct {
	selected map[Node]bool
	focus    Node // the row last picked
	anchor   Node // where a range starts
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
	maps.DeleteFunc(t.selected, func(node Node, _ bool) bool {
		_, place := t.labels[node.ID]
		return node.Kind == Entry && t.contents.Entry(node.ID) == nil || node.Kind == Place && !place
	})
	if len(t.selected) == 0 {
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
	kinds []Group // by [asset.Kind.Order]
}

// Group is how many entries there are of a kind.
type Group struct {
	Kind  *asset.Kind
	Count int
}

func (t *Totals) add(it *item) {
	for len(t.kinds) <= it.kind.Order {
		t.kinds = append(t.kinds, Group{})
	}
	t.Size += it.size
	t.kinds[it.kind.Order].Kind = it.kind
	t.kinds[it.kind.Order].Count++
}

// Groups lists the kinds in their order. Those that share a plural count as the last of them.
func (t Totals) Groups() (groups []Group) {
	for _, group := range slices.Backward(t.kinds) {
		if group.Count == 0 {
			continue
		}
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
	byKind := make([][]*archive.Entry, len(t.totals.kinds))
	for _, it := range t.within(t.selected) {
		byKind[it.kind.Order] = append(byKind[it.kind.Order], it.entry)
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
	var found []*item
	for _, it := range t.matches {
		if places[it.entry.Place] || nodes[Node{Entry, it.key}] {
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
	if node.Kind == Place {
		return node.ID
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
