package window

import (
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/window/outline"
	"rummage/formats/archive"
	"rummage/preview"
)

// galleryView shows a group's entries. A click opens one; with Ctrl or Shift it selects and stays.
type galleryView struct {
	t       *archiveTab
	pane    *preview.Gallery
	entries []*archive.Entry
	group   outline.Node // whose entries they are
	filter  string
	anchor  int

	// picked is the selection that was made here. While it is the tree's, the gallery stays as it is.
	picked  map[string]bool
	holding bool
}

func newGalleryView(t *archiveTab) *galleryView {
	g := &galleryView{t: t, pane: preview.NewGallery()}
	g.pane.Selected = func(index int) bool { return g.holding && g.picked[g.entries[index].Key] }
	g.pane.OnTapped = g.tapped
	g.pane.OnMenu = func(index int, at fyne.Position) {
		if !g.pane.Selected(index) {
			g.hold(g.entries[index : index+1])
		}
		t.w.commands.popUp(at)
	}
	return g
}

// set keeps the scroll when it is the same group again: after an edit, or on coming back.
func (g *galleryView) set(entries []*archive.Entry) {
	t := g.t
	items, group, filter := t.source.Items(entries, t.changed), t.tree.Focus(), t.sidebar.search.Text+t.sidebar.types.Text
	same := group == g.group && filter == g.filter && !t.tree.Several() && g.entries != nil
	if g.entries, g.group, g.filter, g.anchor = entries, group, filter, 0; same {
		g.pane.Update(items)
	} else {
		g.pane.Set(items)
	}
}

func (g *galleryView) tapped(index int, modifiers fyne.KeyModifier) {
	e := g.entries[index]
	switch {
	case modifiers&fyne.KeyModifierShift != 0:
		g.hold(g.entries[min(g.anchor, index) : max(g.anchor, index)+1])
	case modifiers&fyne.KeyModifierShortcutDefault != 0:
		g.anchor = index
		g.hold(slices.DeleteFunc(slices.Clone(g.entries), func(other *archive.Entry) bool {
			return (g.holding && g.picked[other.Key]) == (other == e)
		}))
	default:
		g.t.jumpTo(e.Key)
		g.t.stage.audition()
	}
}

// hold selects entries without leaving the gallery.
func (g *galleryView) hold(entries []*archive.Entry) {
	g.picked = map[string]bool{}
	for _, e := range entries {
		g.picked[e.Key] = true
	}
	g.t.tree.Select(g.group)
	g.t.tree.SelectEntries(entries)
	g.holding = len(entries) > 0
	g.t.showSelection()
}
