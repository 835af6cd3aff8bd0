package stage

import (
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
	"rummage/preview"
)

// gallery shows a group's entries. A click opens one; with Ctrl or Shift it selects and stays.
type gallery struct {
	archive *workspace.Archive
	pane    *preview.Gallery
	opened  func()
	entries []*archive.Entry
	group   outline.Node // whose entries they are
	filter  string
	anchor  int

	picking bool // the selection is being made here
	holding bool // it was, so the gallery stays as it is
}

func newGallery(a *workspace.Archive, menu func(fyne.Position), opened func()) *gallery {
	g := &gallery{archive: a, pane: preview.NewGallery(), opened: opened}
	g.pane.Selected = func(index int) bool { return g.selected(g.entries[index]) }
	g.pane.OnTapped = g.tapped
	g.pane.OnMenu = func(index int, at fyne.Position) {
		if !g.pane.Selected(index) {
			g.hold(g.entries[index : index+1])
		}
		menu(at)
	}
	return g
}

func (g *gallery) selected(e *archive.Entry) bool {
	return g.holding && g.archive.Tree.Selected(outline.EntryNode(e.Key))
}

// set keeps the scroll when it is the same group again: after an edit, or on coming back.
func (g *gallery) set(source *viewer.Source, entries []*archive.Entry) {
	tree := g.archive.Tree
	filter := tree.Filter().Text + tree.Filter().Label
	same := tree.Focus() == g.group && filter == g.filter && !tree.Several() && g.entries != nil
	g.entries, g.group, g.filter, g.anchor = entries, tree.Focus(), filter, 0
	if items := source.Items(entries, g.archive.Changed); same {
		g.pane.Update(items)
	} else {
		g.pane.Set(items)
	}
}

func (g *gallery) tapped(index int, modifiers fyne.KeyModifier) {
	switch {
	case modifiers&fyne.KeyModifierShift != 0:
		g.hold(g.entries[min(g.anchor, index) : max(g.anchor, index)+1])
	case modifiers&fyne.KeyModifierShortcutDefault != 0:
		g.anchor = index
		leftOut := func(e *archive.Entry) bool { return g.selected(e) == (e == g.entries[index]) }
		g.hold(slices.DeleteFunc(slices.Clone(g.entries), leftOut))
	default:
		g.archive.JumpTo(g.entries[index].Key)
		g.opened()
	}
}

// hold selects entries without leaving the gallery.
func (g *gallery) hold(entries []*archive.Entry) {
	g.archive.Tree.Select(g.group)
	g.archive.Tree.SelectEntries(entries)
	g.picking = len(entries) > 0
	g.archive.On.Selected()
	g.picking = false
}
