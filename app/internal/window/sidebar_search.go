package window

import (
	"fmt"
	"slices"
	"unicode"

	"fyne.io/fyne/v2"

	"rummage/app/internal/content"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
)

// typed starts a search with a letter typed in the tree.
func (s *sidebar) typed(r rune) {
	if !unicode.IsSpace(r) {
		s.search.Focus(s.t.w.native.Canvas())
		s.search.TypedRune(r)
	}
}

func (s *sidebar) searchKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		s.search.SetText("")
		s.t.w.focus(s.list)
	} else {
		s.enterResults()
	}
}

// enterResults moves from the search to the first thing that it found.
func (s *sidebar) enterResults() {
	s.t.w.focus(s.list)
	if at := slices.IndexFunc(s.t.tree.Rows(), func(r outline.Row) bool { return r.Entry != nil }); at >= 0 && s.t.tree.Filter().Active() {
		s.list.Pick(at, 0)
	}
}

// filter narrows the tree, and shows all that is left in the gallery.
func (s *sidebar) filter(f outline.Filter) {
	if old := s.t.tree.Filter(); old.Text == f.Text && slices.Equal(old.Types, f.Types) {
		return
	}
	s.t.tree.SetFilter(f)
	if f.Active() {
		s.t.tree.Select(outline.Node{Kind: outline.Root})
	}
	s.t.tree.Reveal(s.t.tree.Focus())
	s.t.selectionChanged()
	s.list.Reveal(s.list.Cursor)
}

func (s *sidebar) clearFilter() {
	s.t.tree.SetFilter(outline.Filter{})
	s.search.SetText("")
	s.labelTypes(allTypes)
}

func (s *sidebar) labelTypes(label string) {
	s.types.Text, s.types.On = label, label != allTypes
	s.Container.Objects[0].Refresh()
}

// offerTypes lists the kinds first, and the types in a menu of their own where there are many.
func (s *sidebar) offerTypes() {
	choice := func(label, short string, codes []string) *fyne.MenuItem {
		item := fyne.NewMenuItem(label, func() {
			s.labelTypes(short)
			s.filter(outline.Filter{Text: s.search.Text, Types: codes})
		})
		item.Checked = slices.Equal(codes, s.t.tree.Filter().Types)
		return item
	}
	items := []*fyne.MenuItem{choice(allTypes, allTypes, nil)}
	var types []*fyne.MenuItem
	codes, counts := map[content.Kind][]string{}, map[content.Kind]int{}
	for _, t := range s.t.tree.Types() {
		codes[t.Kind], counts[t.Kind] = append(codes[t.Kind], t.Code), counts[t.Kind]+t.Count
		types = append(types, choice(fmt.Sprintf("%s   %d", t.Label, t.Count), t.Code, []string{t.Code}))
	}
	for kind, label := range kindLabels {
		if kind := content.Kind(kind); label != "" && counts[kind] > 0 {
			items = append(items, choice(fmt.Sprintf("%s   %d", label, counts[kind]), label, codes[kind]))
			items[len(items)-1].Icon = viewer.KindIcon(kind)
		}
	}
	parts.MenuBelow(s.types, slices.Concat(items, []*fyne.MenuItem{fyne.NewMenuItemSeparator()}, types)...)
}
