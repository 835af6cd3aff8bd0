package catalog

import (
	"iter"
	"maps"
	"path"
	"slices"
)

// Row is a line of a [Tree]: the whole game, a folder or an archive.
type Row struct {
	Path    string   // within the game; "." for the whole
	Archive *Archive // nil for the others
	Depth   int
	Count   int // of the entries within that pass the filter
	Open    bool
}

// Top is the path of the whole game.
const Top = "."

// Tree is a game's folders and archives as a flat list of rows, and which are selected.
type Tree struct {
	Rows []Row

	archives []*Archive
	counts   map[string]int // by path
	filtered bool
	open     map[string]bool // as the user left them
	usual    map[string]bool // the folders that hold an archive, and so start open

	selected      map[string]bool
	focus, anchor string
}

// NewTree has the whole game selected.
func NewTree() *Tree {
	t := &Tree{open: map[string]bool{}}
	t.Select(Top)
	return t
}

// Set shows other archives. With filtered, it hides those in which nothing was found.
func (t *Tree) Set(c *Catalog, found Found, filtered bool) {
	t.archives, t.filtered = c.Archives, filtered
	t.counts, t.usual = map[string]int{Top: 0}, map[string]bool{Top: true}
	for _, a := range c.Archives {
		for at := range wayTo(a.Name) {
			t.counts[at] += found.Counts[a]
			t.usual[at] = t.usual[at] || !a.Loose
		}
	}
	t.rebuild()
	for at := range t.selected {
		if _, exists := t.counts[at]; !exists {
			t.Select(Top)
		}
	}
}

// wayTo gives the top, each folder below it, and then the path itself.
func wayTo(name string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if !yield(Top) {
			return
		}
		for at, c := range name + "/" {
			if c == '/' && !yield(name[:at]) {
				return
			}
		}
	}
}

func (t *Tree) isOpen(folder string) bool {
	if open, chosen := t.open[folder]; chosen {
		return open
	}
	return t.usual[folder] || t.filtered
}

func (t *Tree) rebuild() {
	t.Rows = []Row{{Path: Top, Count: t.counts[Top], Open: true}}
	listed := map[string]bool{Top: true}
	for _, a := range t.archives {
		depth := 0
		for at := range wayTo(a.Name) {
			if t.filtered && t.counts[at] == 0 {
				break
			}
			row := Row{Path: at, Depth: depth, Count: t.counts[at], Open: at != a.Name && t.isOpen(at)}
			if at == a.Name {
				row.Archive = a
			}
			if !listed[at] {
				listed[at] = true
				t.Rows = append(t.Rows, row)
			}
			if depth++; !row.Open {
				break
			}
		}
	}
}

// SetOpen unfolds or folds a folder.
func (t *Tree) SetOpen(folder string, open bool) {
	if folder != Top {
		t.open[folder] = open
		t.rebuild()
	}
}

// SetAllOpen does so for all.
func (t *Tree) SetAllOpen(open bool) {
	for at := range t.counts {
		t.open[at] = open || at == Top
	}
	t.rebuild()
}

// Find returns the row that has a path or, while that is hidden, the nearest above it.
func (t *Tree) Find(at string) int {
	for ; at != Top && at != "/"; at = path.Dir(at) {
		if index := slices.IndexFunc(t.Rows, func(r Row) bool { return r.Path == at }); index >= 0 {
			return index
		}
	}
	return 0
}

// Focus is the path last picked.
func (t *Tree) Focus() string { return t.focus }

// Selected reports whether a row is.
func (t *Tree) Selected(at string) bool { return t.selected[at] }

// Several reports whether more than one is.
func (t *Tree) Several() bool { return len(t.selected) > 1 }

// Select makes one row the selection.
func (t *Tree) Select(at string) { t.selected, t.focus, t.anchor = map[string]bool{at: true}, at, at }

// Toggle adds a row to the selection, or takes it out unless it is the last.
func (t *Tree) Toggle(at string) {
	if !t.selected[at] {
		delete(t.selected, Top)
		t.selected[at], t.focus, t.anchor = true, at, at
	} else if t.Several() {
		delete(t.selected, at)
		t.focus = slices.Min(slices.Collect(maps.Keys(t.selected)))
	}
}

// Extend selects from the row last picked to another. An open folder is left out, as it may hold rows beyond.
func (t *Tree) Extend(to int) {
	from := t.Find(t.anchor)
	t.selected, t.focus = map[string]bool{}, t.Rows[to].Path
	for _, row := range t.Rows[min(from, to) : max(from, to)+1] {
		if !row.Open {
			t.selected[row.Path] = true
		}
	}
	if len(t.selected) == 0 {
		t.selected[t.focus] = true
	}
}

// Chosen has the selected archives, and those in selected folders. It is nil for the whole game.
func (t *Tree) Chosen() map[*Archive]bool {
	if t.selected[Top] {
		return nil
	}
	chosen := map[*Archive]bool{}
	for _, a := range t.archives {
		for at := range wayTo(a.Name) {
			if t.selected[at] {
				chosen[a] = true
			}
		}
	}
	return chosen
}
