// Package sidebar is the left side of an archive's tab: the search, the tree, the problems and the unsaved changes.
package sidebar

import (
	"cmp"
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/assets/theme"
	"rummage/formats/archive"
	"rummage/preview/control"
)

// Hooks are what a sidebar tells its owner.
type Hooks struct {
	Picked   func() // the user selected a row; the archive's observer has been told
	Clicked  func() // after Picked, if that was by the pointer
	Filtered func() // at each letter, where the observer is told only once the typing pauses
	Activate func(e *archive.Entry)
	Group    func(outline.Grouping)
	Menu     func(at fyne.Position)
	Key      func(*fyne.KeyEvent) // one that the sidebar has no use for
	Hint     func(text string)    // what letting go of a dragged row would do
	// TabAt finds the archive whose tab lies at a position in the window, or nil.
	TabAt func(at fyne.Position) *workspace.Archive
	// CopyTo is for entries that were dragged there.
	CopyTo func(other *workspace.Archive, entries []*archive.Entry)
}

// Sidebar shows an archive's tree, and changes its selection.
type Sidebar struct {
	*fyne.Container
	archive *workspace.Archive
	tree    *outline.Tree
	dialogs *parts.Dialogs
	hooks   Hooks

	search    *parts.Field
	types     *control.Button
	list      *parts.List
	pending   *pendingList
	problems  *problemList
	summaries viewer.Lazy[*archive.Entry, string]
	blockTask viewer.Task
	textTask  viewer.Task
	typing    control.Timer
}

// New makes a sidebar, which shows nothing until [Sidebar.SetSource].
func New(a *workspace.Archive, dialogs *parts.Dialogs, hooks Hooks) *Sidebar {
	s := &Sidebar{archive: a, tree: a.Tree, dialogs: dialogs, hooks: hooks, pending: newPendingList(a)}
	s.problems = newProblemList(a, dialogs, func() { parts.Rearrange(s.Container) })
	s.search = parts.NewField("Search")
	s.search.OnChanged = s.searchFor
	s.search.OnSubmitted = func(string) { s.enterResults() }
	s.search.OnKey = s.searchKey
	s.types = control.NewButton(allTypes, fynetheme.MenuDropDownIcon(), s.OfferTypes)
	s.list = parts.NewList(s.row)
	s.list.OnPicked, s.list.OnFolded, s.list.OnOpened = s.picked, s.fold, s.opened
	s.list.OnMenu, s.list.OnKey, s.list.OnRune, s.list.OnDragged = s.menu, s.key, s.TypedRune, s.dragged
	s.list.OnTapped = func(int) { hooks.Clicked() }
	s.summaries.Arrived = func() { s.list.SetCount(s.list.Count()) }
	group := control.NewButton("", theme.GroupIcon, s.offerGroupings)
	top := container.NewBorder(nil, nil, nil, container.NewHBox(s.types, group), s.search)
	s.Container = parts.Column(1, parts.Pad(top, 5, 6), s.list, s.problems.Container, s.pending.Container)
	return s
}

// SetSource follows a change of the contents.
func (s *Sidebar) SetSource(source *viewer.Source) {
	s.summaries.Reset(func(_ context.Context, e *archive.Entry) string { return source.Summary(e) })
	s.pending.update()
	s.problems.update()
	s.searchTexts()
	parts.Rearrange(s.Container)
}

// Update follows a change of the rows, the filter or the selection.
func (s *Sidebar) Update() {
	s.typing.Stop()
	filter := s.tree.Filter()
	if s.search.Text != filter.Text {
		s.search.SetText(filter.Text)
	}
	if label := cmp.Or(filter.Label, allTypes); label != s.types.Text {
		s.types.Text, s.types.On = label, label != allTypes
		s.Objects[0].Refresh()
	}
	s.updateRows()
}

func (s *Sidebar) updateRows() {
	s.list.Cursor = s.tree.Find(s.tree.Focus())
	s.list.SetCount(len(s.tree.Rows()))
	if file := s.archive.State.File; s.tree.WantsBlocks() && file != nil && !s.blockTask.Running() {
		s.blockTask.Start(func(context.Context) (func(), error) {
			blocks := append([]*archive.Block{}, file.Blocks()...)
			return func() {
				s.tree.SetBlocks(blocks)
				s.archive.On.Selected()
			}, nil
		}, s.archive.On.Failed, nil)
	}
}

// ShowProblems gives the list of problems the keyboard. It reports whether there are any.
func (s *Sidebar) ShowProblems() bool { return s.problems.focus() }

// Reveal scrolls to the selection.
func (s *Sidebar) Reveal() { s.list.JumpTo(s.list.Cursor) }

// Focus gives the tree the keyboard.
func (s *Sidebar) Focus() { s.dialogs.Focus(s.list) }

// TypedKey takes a key as the tree would.
func (s *Sidebar) TypedKey(key *fyne.KeyEvent) { s.list.TypedKey(key) }

// At finds the entry and the place at a position in the window. Either may be missing.
func (s *Sidebar) At(at fyne.Position) (e *archive.Entry, place string) {
	if index, _ := s.list.IndexAt(at); index >= 0 {
		row := s.tree.Rows()[index]
		return row.Entry, s.tree.PlaceOf(row.Node)
	}
	if index, _ := s.pending.list.IndexAt(at); index >= 0 && s.pending.Visible() {
		return s.archive.State.Changes[index].After, ""
	}
	return nil, ""
}

func (s *Sidebar) picked(index int, modifiers fyne.KeyModifier) {
	node := s.tree.Rows()[index].Node
	switch {
	case modifiers&fyne.KeyModifierShift != 0:
		s.tree.Extend(index)
	case modifiers&fyne.KeyModifierShortcutDefault != 0:
		s.tree.Toggle(node)
	default:
		// Walking from one entry to the next is no step for Back.
		if from := s.tree.Focus(); from != node && (from.Kind != outline.Entry || node.Kind != outline.Entry) {
			s.archive.On.Leaving()
		}
		s.tree.Select(node)
	}
	s.archive.On.Selected()
	s.hooks.Picked()
	// Words that came after their row had scrolled into view would cost a second frame.
	for _, e := range s.tree.Around(6) {
		s.summary(e)
	}
}

func (s *Sidebar) fold(index int) {
	if row := s.tree.Rows()[index]; row.Expandable {
		s.tree.SetOpen(row.Node, !row.Open)
		s.updateRows()
	}
}

// SetAllOpen unfolds or folds everything, and moves the selection up to what still shows.
func (s *Sidebar) SetAllOpen(open bool) {
	s.tree.SetAllOpen(open)
	for s.tree.Find(s.tree.Focus()) < 0 && s.tree.Focus().Kind != outline.Root {
		parent, _ := s.tree.Parent(s.tree.Focus()) // with none, it is the root
		s.tree.Select(parent)
	}
	s.archive.On.Selected()
	s.Reveal()
}

func (s *Sidebar) opened(index int) {
	if e := s.tree.Rows()[index].Entry; e != nil {
		s.hooks.Activate(e)
	} else {
		s.fold(index)
	}
}

func (s *Sidebar) menu(index int, at fyne.Position) {
	if !s.tree.Selected(s.tree.Rows()[index].Node) {
		s.list.Pick(index, 0)
	}
	s.hooks.Menu(at)
}

func (s *Sidebar) key(key *fyne.KeyEvent) {
	row := s.tree.FocusRow()
	parent, hasParent := s.tree.Parent(s.tree.Focus())
	left, right := key.Name == fyne.KeyLeft, key.Name == fyne.KeyRight
	switch {
	case left && row.Open, right && row.Expandable && !row.Open:
		s.fold(s.list.Cursor)
	case right && row.Open:
		s.list.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
	case left && hasParent:
		s.archive.GoTo(parent)
	case key.Name == fyne.KeyEscape && s.tree.Filter().Active():
		s.tree.SetFilter(outline.Filter{})
		s.archive.GoTo(s.tree.Focus())
	default:
		s.hooks.Key(key)
	}
}
