package outline

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/formats/archive"
)

// Kind is what a row stands for.
type Kind int

// The kinds of row.
const (
	Root Kind = iota // the whole archive
	Level
	Place
	EmptyPlaces // the fold that holds the empty layers
	Entry
	Blocks // the fold that holds the file's structure
	Block
	OfType // the entries of one type, in a place or in the whole archive
)

// Node identifies a row across edits. ID is an entry's key, a place's ID or a block's path.
type Node struct {
	Kind Kind
	ID   string
}

// EntryNode is the node of an entry.
func EntryNode(key string) Node { return Node{Entry, key} }

// Row is one line of the tree.
type Row struct {
	Node
	Depth      int
	Count      int // of the entries or places within
	Expandable bool
	Open       bool
	Entry      *archive.Entry
	Block      *archive.Block
}

// Tree is the rows that show, and which are selected.
type Tree struct {
	*Index
	selection

	filter   Filter
	grouping Grouping
	hasLevel bool
	blocks   []*archive.Block
	// A search opens every group with a match, and leaves the user's own folds as they were.
	open, shutInSearch map[Node]bool

	matches []*item
	members map[string][]*item // by place, of the matches
	counts  map[string]int     // likewise, with the places inside
	rows    []Row
	found   int // the row that was last asked for
}

// smallArchive is how many entries are shown unfolded from the start.
const smallArchive = 30

// NewTree starts with the whole archive selected.
func NewTree(index *Index) *Tree {
	t := &Tree{open: map[Node]bool{{Kind: Root}: true}, shutInSearch: map[Node]bool{}}
	t.SetIndex(index)
	for id, count := range t.counts {
		if id != "" && (count == len(t.items) || len(t.items) <= smallArchive) {
			t.open[Node{Place, id}] = true
		}
	}
	t.rebuild()
	t.Select(Node{Kind: Root})
	return t
}

// SetIndex shows other contents. What is still there stays open and selected.
func (t *Tree) SetIndex(index *Index) {
	t.Index = index
	t.refilter()
}

// SetFilter shows only what matches.
func (t *Tree) SetFilter(filter Filter) {
	t.filter, t.shutInSearch = filter, map[Node]bool{}
	t.refilter()
}

// Filter is the present filter.
func (t *Tree) Filter() Filter { return t.filter }

// Matches counts the entries that pass the filter.
func (t *Tree) Matches() int { return len(t.matches) }

// SetLevel says whether there is a row for the level.
func (t *Tree) SetLevel(has bool) {
	t.hasLevel = has
	t.rebuild()
}

// HasLevel is what SetLevel was told.
func (t *Tree) HasLevel() bool { return t.hasLevel }

// SetBlocks gives the file's structure, or with nil forgets it.
func (t *Tree) SetBlocks(blocks []*archive.Block) {
	t.blocks = blocks
	t.rebuild()
}

// WantsBlocks reports whether the structure is to be seen, and has not been given.
func (t *Tree) WantsBlocks() bool {
	return t.blocks == nil && (t.open[Node{Kind: Blocks}] || t.focus.Kind == Blocks)
}

// Rows are those that show. The caller must not change them.
func (t *Tree) Rows() []Row { return t.rows }

// Find returns a node's row, or -1.
func (t *Tree) Find(node Node) int {
	// Each key asks several times, for the same row as before or one beside it.
	for at := max(t.found-1, 0); at < min(t.found+2, len(t.rows)); at++ {
		if t.rows[at].Node == node {
			t.found = at
			return at
		}
	}
	t.found = slices.IndexFunc(t.rows, func(row Row) bool { return row.Node == node })
	return t.found
}

// Around lists the entries within so many rows of the focus, the nearest first.
func (t *Tree) Around(reach int) (entries []*archive.Entry) {
	at := t.Find(t.Focus())
	for step := 1; at >= 0 && step <= reach; step++ {
		for _, index := range []int{at + step, at - step} {
			if index >= 0 && index < len(t.rows) && t.rows[index].Entry != nil {
				entries = append(entries, t.rows[index].Entry)
			}
		}
	}
	return entries
}

// FocusRow is the row last picked. It is empty while that is hidden.
func (t *Tree) FocusRow() Row {
	if at := t.Find(t.focus); at >= 0 {
		return t.rows[at]
	}
	return Row{}
}

// SetOpen unfolds or folds a row.
func (t *Tree) SetOpen(node Node, open bool) {
	t.setOpen(node, open)
	t.rebuild()
}

// SetAllOpen unfolds or folds every layer, folder and type.
func (t *Tree) SetAllOpen(open bool) {
	t.setOpen(Node{Kind: Root}, true)
	for _, p := range t.contents.Places {
		t.setOpen(Node{Place, p.ID}, open)
	}
	for _, node := range t.typeNodes() {
		t.setOpen(node, open)
	}
	t.rebuild()
}

func (t *Tree) setOpen(node Node, open bool) {
	if t.filter.Active() {
		t.shutInSearch[node] = !open
	}
	if open || !t.filter.Active() {
		t.open[node] = open
	}
}

func (t *Tree) isOpen(node Node) bool {
	if t.filter.Active() {
		return !t.shutInSearch[node]
	}
	return t.open[node]
}

// Reveal unfolds the way to a node, and returns its row: -1 if the filter hides it.
func (t *Tree) Reveal(node Node) int {
	if at := t.Find(node); at >= 0 {
		return at
	}
	for above, ok := t.Parent(node); ok; above, ok = t.Parent(above) {
		t.setOpen(above, true)
	}
	t.rebuild()
	return t.Find(node)
}

// Parent is the node that holds another.
func (t *Tree) Parent(node Node) (Node, bool) {
	var place string
	switch node.Kind {
	case Entry:
		if e := t.contents.Entry(node.ID); e != nil {
			place = t.home(e)
			if t.divides(place) {
				return typeNode(place, e.Type), true
			}
		}
	case OfType:
		place, _ = node.placeAndType()
	case Place:
		p, _ := t.contents.Place(node.ID)
		place = p.Parent
		if t.foldedAway(p) {
			return Node{Kind: EmptyPlaces}, true
		}
	case EmptyPlaces:
	case Block:
		if cut := strings.LastIndex(node.ID, "/"); cut > 0 {
			return Node{Block, node.ID[:cut]}, true
		}
		return Node{Kind: Blocks}, true
	default:
		return Node{}, false
	}
	if place == "" {
		return Node{Kind: Root}, true
	}
	return Node{Place, place}, true
}

func (t *Tree) foldedAway(p archive.Place) bool {
	return !t.contents.Format.Folders && t.counts[p.ID] == 0
}

func (t *Tree) refilter() {
	t.matches = t.filter.keep(slices.Grow(t.matches[:0], len(t.items)), t.items)
	sizes := make([]int, len(t.places))
	for _, it := range t.matches {
		sizes[it.place]++
	}
	members := make([][]*item, len(t.places))
	for at, size := range sizes {
		members[at] = make([]*item, 0, size)
	}
	for _, it := range t.matches {
		members[it.place] = append(members[it.place], it)
	}
	t.members, t.counts = map[string][]*item{}, map[string]int{}
	for at, id := range t.places {
		t.members[id] = members[at]
	}
	for _, p := range slices.Backward(t.contents.Places) {
		t.counts[p.ID] += len(t.members[p.ID])
		t.counts[p.Parent] += t.counts[p.ID]
	}
	t.rebuild()
	t.prune()
}

func (t *Tree) rebuild() {
	t.rows = t.rows[:0]
	if t.hasLevel && !t.filter.Active() {
		t.rows = append(t.rows, Row{Node: Node{Kind: Level}})
	}
	if t.addGroup(Node{Kind: Root}, 0, len(t.matches), true) {
		t.addPlace("", 1)
	}
	if !t.filter.Active() && !content.IsLoose(t.contents) && t.addGroup(Node{Kind: Blocks}, 0, 0, true) {
		t.addBlocks(t.blocks, "", 1)
	}
}

// addGroup adds a row, and reports whether what is inside it shows.
func (t *Tree) addGroup(node Node, depth, count int, expandable bool) bool {
	open := expandable && t.isOpen(node)
	t.rows = append(t.rows, Row{Node: node, Depth: depth, Count: count, Expandable: expandable, Open: open})
	return open
}

func (t *Tree) addPlace(id string, depth int) {
	if t.grouping == Types {
		t.addTypes("", t.matches, depth)
		return
	}
	var empty []archive.Place
	for _, p := range t.inside[id] {
		switch count := t.counts[p.ID]; {
		case count == 0 && t.filter.Active():
		case t.foldedAway(p):
			empty = append(empty, p)
		case t.addGroup(Node{Place, p.ID}, depth, count, count > 0 || len(t.inside[p.ID]) > 0):
			t.addPlace(p.ID, depth+1)
		}
	}
	if t.divides(id) {
		t.addTypes(id, t.members[id], depth)
	} else {
		t.addEntries(t.members[id], depth)
	}
	if len(empty) > 0 && t.addGroup(Node{Kind: EmptyPlaces}, depth, len(empty), true) {
		for _, p := range empty {
			t.addGroup(Node{Place, p.ID}, depth+1, 0, false)
		}
	}
}

func (t *Tree) addEntries(items []*item, depth int) {
	t.rows = slices.Grow(t.rows, len(items))
	for _, it := range items {
		t.rows = append(t.rows, Row{Node: Node{Entry, it.key}, Depth: depth, Entry: it.entry})
	}
}

func (t *Tree) addBlocks(blocks []*archive.Block, path string, depth int) {
	for at, b := range blocks {
		node := Node{Block, path + "/" + strconv.Itoa(at)}
		open := t.addGroup(node, depth, len(b.Children), len(b.Children) > 0)
		t.rows[len(t.rows)-1].Block = b
		if open {
			t.addBlocks(b.Children, node.ID, depth+1)
		}
	}
}

// Label names a row.
func (t *Tree) Label(r Row) string {
	switch r.Kind {
	case Entry:
		return cmp.Or(r.Entry.Name, r.ID)
	case Level:
		return "Level in 3D"
	case Blocks:
		return "File structure"
	case Block:
		return r.Block.Title
	case EmptyPlaces:
		return "Empty " + t.contents.Format.PlaceNoun + "s"
	case Place:
		return t.PlaceLabel(r.ID)
	case OfType:
		return t.TypeOf(r.Node).Label
	}
	return "All " + asset.EntryNoun(t.contents.Format) + "s"
}

// BlockTag is the code of a row's block, where it says more than its title does.
func (r Row) BlockTag() string {
	if strings.HasPrefix(r.Block.Title, r.Block.Name) {
		return ""
	}
	return r.Block.Name
}
