package folder

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/preview/control"
)

const allTypes = "All types"

// Sidebar is the search, and the tree of folders and archives.
type Sidebar struct {
	*fyne.Container
	b      *Browser
	tree   *catalog.Tree
	filter catalog.Filter

	search *parts.Field
	types  *control.Button
	list   *parts.List
}

func newSidebar(b *Browser) *Sidebar {
	s := &Sidebar{b: b, tree: catalog.NewTree(), search: parts.NewField("Search the game")}
	s.search.OnChanged = func(text string) { s.setFilter(text, s.filter.Types, s.types.Text) }
	s.search.OnSubmitted = func(string) { b.Results.enter() }
	s.search.OnKey = s.searchKey
	s.types = control.NewButton(allTypes, fynetheme.MenuDropDownIcon(), s.OfferTypes)
	s.list = parts.NewList(s.row)
	s.list.OnPicked, s.list.OnFolded, s.list.OnOpened = s.picked, s.fold, s.opened
	s.list.OnMenu, s.list.OnKey, s.list.OnRune = s.menu, s.key, s.typed
	top := container.NewBorder(nil, nil, nil, s.types, s.search)
	s.Container = parts.Column(1, parts.Pad(top, 5, 6), s.list)
	return s
}

func (s *Sidebar) update() {
	s.list.Cursor = s.tree.Find(s.tree.Focus())
	s.list.SetCount(len(s.tree.Rows))
}

func (s *Sidebar) row(index int) parts.Row {
	if index >= len(s.tree.Rows) {
		return parts.Row{} // the list is about to be told
	}
	r := s.tree.Rows[index]
	row := parts.Row{Depth: r.Depth + 1, Icon: theme.FolderIcon, Text: path.Base(r.Path), Detail: asset.Number(r.Count)}
	row.Selected = s.tree.Selected(r.Path)
	switch a := r.Archive; {
	case r.Path == catalog.Top:
		row.Icon, row.Text, row.Bold = theme.LevelIcon, "Every archive", true
	case a == nil && r.Open:
		row.Fold = parts.Open
	case a == nil:
		row.Fold = parts.Shut
	case a.Loose && len(a.Items) > 0:
		row.Icon, row.Detail = viewer.KindIcon(a.Items[0].Type.Kind), asset.Size(a.Size)
	default:
		row.Icon = theme.ArchiveIcon
		if title := s.b.catalog.Title(a); title != "" && !s.filter.Active() {
			row.Detail = title
		}
	}
	if r.Archive != nil {
		row.Changed, row.Bad = s.b.isChanged(r.Archive), r.Archive.Err != nil
	}
	return row
}

// one is the archive that is selected alone, or nil.
func (s *Sidebar) one() *catalog.Archive {
	if s.tree.Several() {
		return nil
	}
	return s.b.catalog.Archive(s.tree.Focus())
}

// label names the selection.
func (s *Sidebar) label() string {
	switch {
	case s.tree.Several():
		return asset.Count(len(s.tree.Chosen()), "archive")
	case s.tree.Focus() == catalog.Top:
		return "Every archive"
	}
	return s.tree.Focus()
}

func (s *Sidebar) picked(index int, modifiers fyne.KeyModifier) {
	switch at := s.tree.Rows[index].Path; {
	case modifiers&fyne.KeyModifierShift != 0:
		s.tree.Extend(index)
	case modifiers&fyne.KeyModifierShortcutDefault != 0:
		s.tree.Toggle(at)
	default:
		s.tree.Select(at)
	}
	s.b.picked()
}

func (s *Sidebar) fold(index int) {
	s.tree.SetOpen(s.tree.Rows[index].Path, !s.tree.Rows[index].Open)
	s.update()
}

// SetAllOpen unfolds or folds every folder.
func (s *Sidebar) SetAllOpen(open bool) {
	s.tree.SetAllOpen(open)
	s.update()
}

func (s *Sidebar) opened(index int) {
	if s.tree.Rows[index].Archive != nil {
		s.b.OpenInTab()
	} else {
		s.fold(index)
	}
}

func (s *Sidebar) menu(index int, at fyne.Position) {
	if !s.tree.Selected(s.tree.Rows[index].Path) || s.b.Results.hasPicks() {
		s.list.Pick(index, 0)
	}
	s.b.hooks.Menu(at)
}

func (s *Sidebar) key(key *fyne.KeyEvent) {
	if len(s.tree.Rows) == 0 {
		s.b.unusedKey(key)
		return
	}
	row := s.tree.Rows[s.list.Cursor]
	isFolder := row.Archive == nil && row.Path != catalog.Top
	switch left, right := key.Name == fyne.KeyLeft, key.Name == fyne.KeyRight; {
	case isFolder && (left && row.Open || right && !row.Open):
		s.fold(s.list.Cursor)
	case left:
		s.list.Pick(s.tree.Find(path.Dir(row.Path)), 0)
		s.list.JumpTo(s.list.Cursor)
	case right:
		s.b.Results.enter()
	default:
		s.b.unusedKey(key)
	}
}

// typed starts a search with a letter typed elsewhere.
func (s *Sidebar) typed(r rune) {
	if !unicode.IsSpace(r) {
		s.b.FocusSearch()
		s.search.TypedRune(r)
	}
}

func (s *Sidebar) searchKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyEscape:
		s.search.SetText("")
		s.focus()
	case fyne.KeyDown, fyne.KeyUp, fyne.KeyPageDown, fyne.KeyPageUp:
		s.b.Results.enter()
	default:
		s.b.hooks.Key(key)
	}
}

func (s *Sidebar) focus() { s.b.c.Dialogs.Focus(s.list) }

// setFilter shows what is found in the whole game, when a search begins.
func (s *Sidebar) setFilter(text string, types []*catalog.Type, label string) {
	old := s.filter
	label = cmp.Or(label, allTypes)
	if text == old.Text && label == s.types.Text {
		return
	}
	s.filter = catalog.Filter{Text: text, Types: types}
	if s.search.Text != text {
		s.search.SetText(text)
	}
	if label != s.types.Text {
		s.types.Text, s.types.On = label, types != nil
		s.Objects[0].Refresh()
	}
	if text != old.Text && strings.TrimSpace(text) != "" {
		s.tree.Select(catalog.Top)
	}
	s.b.filtered(text != old.Text)
}

// OfferTypes lists the kinds, and then every type, to filter by.
func (s *Sidebar) OfferTypes() {
	totals := catalog.TotalsOf(s.b.catalog.Assets)
	rows := []parts.Row{{Text: allTypes, Detail: asset.Number(len(s.b.catalog.Assets)), Bold: true}}
	choices, labels := [][]*catalog.Type{nil}, []string{allTypes}
	offer := func(row parts.Row, count int, label string, types ...*catalog.Type) {
		row.Icon, row.Detail = viewer.KindIcon(types[0].Kind), asset.Number(count)
		rows = append(rows, row)
		choices = append(choices, types)
		labels = append(labels, label)
	}
	for _, group := range totals.Groups() {
		plural := group.Types[0].Kind.Plural
		offer(parts.Row{Text: plural, Bold: true}, group.Count, plural, group.Types...)
	}
	byLabel := func(a, b *catalog.Type) int { return strings.Compare(a.Label, b.Label) }
	for _, t := range slices.SortedFunc(maps.Keys(totals.Types), byLabel) {
		offer(parts.Row{Text: t.Label}, totals.Types[t], cmp.Or(t.Code, t.Label), t)
	}
	parts.DropDown(s.search, rows, slices.Index(labels, s.types.Text), func(at int) {
		s.setFilter(s.filter.Text, choices[at], labels[at])
		s.focus()
	})
}
