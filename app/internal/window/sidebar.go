package window

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/formats/archive"
	"rummage/preview/control"
)

// sidebar is the search, the tree and the list of unsaved changes.
type sidebar struct {
	*fyne.Container
	t       *archiveTab
	search  *parts.Field
	types   *control.Button
	list    *parts.List
	pending *pendingList

	summaries   map[*archive.Entry]string
	wanted      []*archive.Entry // rows that were drawn without their summary
	summaryTask viewer.Task
	blockTask   viewer.Task
	typing      control.Timer
}

const allTypes = "All types"

func newSidebar(t *archiveTab) *sidebar {
	s := &sidebar{t: t, search: parts.NewField("Search"), pending: newPendingList(t), summaries: map[*archive.Entry]string{}}
	s.search.OnChanged = func(text string) { s.filter(outline.Filter{Text: text, Types: t.tree.Filter().Types}) }
	s.search.OnSubmitted = func(string) { s.enterResults() }
	s.search.OnKey = s.searchKey
	s.types = control.NewButton(allTypes, fynetheme.MenuDropDownIcon(), s.offerTypes)
	s.list = parts.NewList(s.row)
	s.list.OnPicked, s.list.OnFolded, s.list.OnOpened = s.picked, s.fold, s.opened
	s.list.OnMenu, s.list.OnKey, s.list.OnRune, s.list.OnDragged = s.menu, s.key, s.typed, t.dragged
	top := container.NewBorder(nil, nil, nil, s.types, s.search)
	s.Container = parts.Column(1, parts.Pad(top, 5, 6), s.list, s.pending.Container)
	return s
}

// update follows a change of the contents.
func (s *sidebar) update() {
	s.summaryTask.Stop()
	s.summaries, s.wanted = map[*archive.Entry]string{}, nil
	s.pending.update()
	parts.Rearrange(s.Container)
	s.syncRows()
}

// syncRows follows a change of the rows or the selection.
func (s *sidebar) syncRows() {
	tree := s.t.tree
	s.list.Cursor = tree.Find(tree.Focus())
	s.list.SetCount(len(tree.Rows()))
	if file := s.t.state.File; tree.WantsBlocks() && file != nil && !s.blockTask.Running() {
		s.blockTask.Start(func(context.Context) (func(), error) {
			blocks := append([]*archive.Block{}, file.Blocks()...)
			return func() {
				tree.SetBlocks(blocks)
				s.t.selectionChanged()
			}, nil
		}, s.t.fail, nil)
	}
}

func (s *sidebar) picked(index int, modifiers fyne.KeyModifier) {
	t := s.t
	node := t.tree.Rows()[index].Node
	switch {
	case modifiers&fyne.KeyModifierShift != 0:
		t.tree.Extend(index)
	case modifiers&fyne.KeyModifierShortcutDefault != 0:
		t.tree.Toggle(node)
	default:
		// Walking from one entry to the next is no step for Back.
		if from := t.tree.Focus(); from != node && (from.Kind != outline.Entry || node.Kind != outline.Entry) {
			t.w.leave()
		}
		t.tree.Select(node)
	}
	t.selectionChanged()
	t.stage.audition()
	t.stage.viewer.Linger()
	t.details.task.Linger()
	t.noticeOutsideChange()
}

func (s *sidebar) fold(index int) {
	if row := s.t.tree.Rows()[index]; row.Expandable {
		s.t.tree.SetOpen(row.Node, !row.Open)
		s.syncRows()
	}
}

// foldAll moves the selection up to what still shows.
func (s *sidebar) foldAll(open bool) {
	tree := s.t.tree
	tree.SetAllOpen(open)
	for tree.Find(tree.Focus()) < 0 && tree.Focus().Kind != outline.Root {
		parent, _ := tree.Parent(tree.Focus()) // with none, it is the root
		tree.Select(parent)
	}
	s.t.selectionChanged()
	s.list.JumpTo(s.list.Cursor)
}

func (s *sidebar) opened(index int) {
	if e := s.t.tree.Rows()[index].Entry; e != nil {
		s.t.activate(e)
	} else {
		s.fold(index)
	}
}

func (s *sidebar) menu(index int, at fyne.Position) {
	if !s.t.tree.Selected(s.t.tree.Rows()[index].Node) {
		s.list.Pick(index, 0)
	}
	s.t.w.commands.popUp(at)
}

func (s *sidebar) key(key *fyne.KeyEvent) {
	t := s.t
	var row outline.Row
	if s.list.Cursor >= 0 {
		row = t.tree.Rows()[s.list.Cursor]
	}
	parent, hasParent := t.tree.Parent(t.tree.Focus())
	switch left := key.Name == fyne.KeyLeft; {
	case left && row.Open, key.Name == fyne.KeyRight && row.Expandable && !row.Open:
		s.fold(s.list.Cursor)
	case key.Name == fyne.KeyRight && row.Open:
		s.list.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
	case left && hasParent:
		t.goTo(parent)
	case key.Name == fyne.KeyEscape && t.tree.Filter().Active():
		s.clearFilter()
		t.goTo(t.tree.Focus())
	case key.Name == fyne.KeyEscape:
		t.banner.Clear()
		t.w.banner.Clear()
	default:
		t.w.commands.typedKey(key.Name)
	}
}
