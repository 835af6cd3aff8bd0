package window

import (
	"cmp"
	"slices"
	"strconv"
	"time"
	"unicode"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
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
	switch key.Name {
	case fyne.KeyEscape:
		s.search.SetText("")
		s.t.w.focus(s.list)
	case fyne.KeyF1:
		s.t.w.typedKey(key)
	default:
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
	s.syncRows()
	s.list.JumpTo(s.list.Cursor)
	s.t.updateStatus()
	s.summaryTask.Linger()
	s.typing.After(typingPause, s.t.selectionChanged)
}

// typingPause lets the rows show before the gallery's work begins, which the next letter would undo.
const typingPause = 70 * time.Millisecond

func (s *sidebar) clearFilter() {
	s.t.tree.SetFilter(outline.Filter{})
	s.search.SetText("")
	s.labelTypes(allTypes)
}

func (s *sidebar) labelTypes(label string) {
	s.types.Text, s.types.On = label, label != allTypes
	s.Container.Objects[0].Refresh()
}

// offerTypes lists the kinds, and then every type.
func (s *sidebar) offerTypes() {
	type choice struct {
		label string // for the button
		codes []string
	}
	types := s.t.tree.Types()
	rows := []parts.Row{{Text: allTypes, Bold: true, Detail: strconv.Itoa(len(s.t.state.Contents.Entries()))}}
	choices := []choice{{allTypes, nil}}
	codes, counts := map[*asset.Kind][]string{}, map[*asset.Kind]int{}
	for _, t := range types {
		codes[t.Kind], counts[t.Kind] = append(codes[t.Kind], t.Code), counts[t.Kind]+t.Count
	}
	for _, kind := range kinds {
		if label := kind.Plural; counts[kind] > 0 {
			rows = append(rows, parts.Row{Icon: viewer.KindIcon(kind), Text: label, Bold: true, Detail: strconv.Itoa(counts[kind])})
			choices = append(choices, choice{label, codes[kind]})
		}
	}
	for _, t := range types {
		rows = append(rows, parts.Row{Icon: viewer.KindIcon(t.Kind), Text: t.Label, Detail: strconv.Itoa(t.Count)})
		choices = append(choices, choice{cmp.Or(t.Code, t.Label), []string{t.Code}})
	}
	current := slices.IndexFunc(choices, func(c choice) bool { return c.label == s.types.Text })
	parts.DropDown(s.search, rows, current, func(at int) {
		s.labelTypes(choices[at].label)
		s.filter(outline.Filter{Text: s.search.Text, Types: choices[at].codes})
		s.t.selectionChanged()
		s.t.w.focus(s.list)
	})
}
