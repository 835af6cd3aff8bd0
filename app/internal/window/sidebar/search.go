package sidebar

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"
	"unicode"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace/outline"
)

const allTypes = "All types"

// typingPause lets the rows show before the gallery's work begins, which the next letter would undo.
const typingPause = 70 * time.Millisecond

// FocusSearch gives the search the keyboard.
func (s *Sidebar) FocusSearch() { s.search.Focus(s.dialogs.Canvas) }

// TypedRune starts a search with a letter typed in the tree.
func (s *Sidebar) TypedRune(r rune) {
	if !unicode.IsSpace(r) {
		s.FocusSearch()
		s.search.TypedRune(r)
	}
}

func (s *Sidebar) searchKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyEscape:
		s.search.SetText("")
		s.Focus()
	case fyne.KeyF1, fyne.KeyF5:
		s.hooks.Key(key)
	default:
		s.enterResults()
	}
}

// enterResults moves from the search to the first thing that it found.
func (s *Sidebar) enterResults() {
	moment, cancel := context.WithTimeout(context.Background(), viewer.Patience)
	defer cancel()
	s.textTask.Await(moment.Done())
	s.Focus()
	first := slices.IndexFunc(s.tree.Rows(), func(r outline.Row) bool { return r.Entry != nil })
	if first >= 0 && s.tree.Filter().Active() {
		s.list.Pick(first, 0)
	}
}

func (s *Sidebar) searchFor(text string) {
	if filter := s.tree.Filter(); filter.Text != text {
		filter.Text, filter.InTexts = text, nil
		s.filter(filter)
	}
}

// filter narrows the tree, and shows all that is left in the gallery.
func (s *Sidebar) filter(f outline.Filter) {
	s.tree.SetFilter(f)
	if f.Active() {
		s.tree.Select(outline.Node{Kind: outline.Root})
	}
	s.tree.Reveal(s.tree.Focus())
	s.updateRows()
	s.Reveal()
	s.hooks.Filtered()
	s.searchTexts()
	s.summaries.Task.Linger()
	s.typing.After(typingPause, s.archive.On.Selected)
}

// Groupings are the ways to group the tree, in the words of the menus.
var Groupings = []struct {
	Label string
	outline.Grouping
}{
	{"Layer or folder, and type in a large one", outline.PlacesThenTypes},
	{"Layer or folder", outline.Places},
	{"Type alone", outline.Types},
}

func (s *Sidebar) offerGroupings() {
	var rows []parts.Row
	current := 0
	for at, offer := range Groupings {
		rows = append(rows, parts.Row{Text: "By " + strings.ToLower(offer.Label)})
		if offer.Grouping == s.tree.Grouping() {
			current = at
		}
	}
	parts.DropDown(s.search, rows, current, func(at int) {
		s.hooks.Group(Groupings[at].Grouping)
		s.Focus()
	})
}

// OfferTypes lists the kinds, and then every type, to filter by.
func (s *Sidebar) OfferTypes() {
	var rows []parts.Row
	var filters []outline.Filter
	offer := func(row parts.Row, count int, label string, types []string) {
		row.Detail = asset.Number(count)
		rows = append(rows, row)
		filters = append(filters, outline.Filter{Text: s.search.Text, Types: types, Label: label})
	}
	offer(parts.Row{Text: allTypes, Bold: true}, len(s.archive.State.Contents.Entries()), "", nil)
	for _, group := range s.tree.Totals().Groups() {
		var codes []string
		for _, t := range s.tree.Types() {
			if t.Kind.Plural == group.Kind.Plural {
				codes = append(codes, t.Code)
			}
		}
		row := parts.Row{Icon: viewer.KindIcon(group.Kind), Text: group.Kind.Plural, Bold: true}
		offer(row, group.Count, row.Text, codes)
	}
	for _, t := range s.tree.Types() {
		row := parts.Row{Icon: viewer.KindIcon(t.Kind), Text: t.Label}
		offer(row, t.Count, cmp.Or(t.Code, t.Label), []string{t.Code})
	}
	current := slices.IndexFunc(filters, func(f outline.Filter) bool { return f.Label == s.tree.Filter().Label })
	parts.DropDown(s.search, rows, current, func(at int) {
		if at != current {
			s.filter(filters[at])
			s.archive.On.Selected()
		}
		s.Focus()
	})
}
