package stage

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
	"rummage/preview"
)

// View is a way to show a group, as its button says it. Its values are stored in the settings.
type View string

// The views.
const (
	Tiles View = "Tiles"
	Table View = "Table"
)

// gallery shows a group's entries as tiles or as a table. A click on a tile opens it, and with
// Ctrl or Shift selects it and stays. A click on a row always selects, and a double click opens.
type gallery struct {
	parts.Slot
	archive *workspace.Archive
	hooks   Hooks
	opened  func()
	tiles   *preview.Gallery
	table   *table // nil until it is needed
	views   *parts.Modes[View]

	source  *viewer.Source
	entries []*archive.Entry
	group   outline.Node // whose entries they are
	filter  string
	setting string // that has the view for such a group
	anchor  int

	picking bool // the selection is being made here
	holding bool // it was, so the gallery stays as it is
}

func newGallery(a *workspace.Archive, hooks Hooks, opened func()) *gallery {
	g := &gallery{Slot: parts.NewSlot(), archive: a, hooks: hooks, opened: opened}
	g.tiles, g.views = preview.NewGallery(), parts.NewModes[View]()
	g.views.OnPicked = g.setView
	g.tiles.Selected = func(index int) bool { return g.selected(g.entries[index]) }
	g.tiles.OnMenu = g.menu
	g.tiles.OnTileSize = func(size float32) { hooks.Settings.SetNumber(remembered.TileSize, float64(size)) }
	g.tiles.OnTapped = func(index int, modifiers fyne.KeyModifier) {
		if modifiers&(fyne.KeyModifierShift|fyne.KeyModifierShortcutDefault) == 0 {
			g.open(index)
		} else {
			g.pick(index, modifiers)
		}
	}
	return g
}

func (g *gallery) makeTable() {
	g.table = newTable(g.archive, g.selected)
	list := g.table.List
	list.OnPicked, list.OnOpened, list.OnMenu = g.pick, g.open, g.menu
	list.OnKey, list.OnRune = g.hooks.Key, g.hooks.Rune
}

func (g *gallery) inTable() bool { return g.table != nil && g.Held() == g.table.Container }

// shown lists the entries in the order that they have on the screen.
func (g *gallery) shown() []*archive.Entry {
	if g.inTable() {
		return g.table.entries
	}
	return g.entries
}

func (g *gallery) selected(e *archive.Entry) bool {
	return g.holding && g.archive.Tree.Selected(outline.EntryNode(e.Key))
}

// set keeps the scroll when it is the same group again: after an edit, or on coming back.
func (g *gallery) set(source *viewer.Source, entries []*archive.Entry) {
	tree := g.archive.Tree
	filter := tree.Filter().Text + tree.Filter().Label
	same := tree.Focus() == g.group && filter == g.filter && !tree.Several() && g.entries != nil
	g.source, g.entries, g.group, g.filter, g.anchor = source, entries, tree.Focus(), filter, 0
	g.show(same)
}

func (g *gallery) show(same bool) {
	view := Table
	g.setting = remembered.PlainView
	if hasPictures(g.source, g.entries) {
		g.setting, view = remembered.PicturedView, Tiles
	}
	view = cmp.Or(View(g.hooks.Settings.Text(g.setting)), view)
	g.views.Set([]View{Tiles, Table}, view)
	same = same && g.inTable() == (view == Table)
	if view == Table {
		if g.table == nil {
			g.makeTable()
		}
		g.tiles.Stop()
		g.table.set(g.source, g.entries, same)
		g.Hold(g.table.Container)
		return
	}
	g.leaveTable()
	g.tiles.SetTileSize(float32(g.hooks.Settings.Number(remembered.TileSize, 0)))
	if items := g.source.Items(g.entries, g.archive.Changed); same {
		g.tiles.Update(items)
	} else {
		g.tiles.Set(items)
	}
	g.Hold(g.tiles)
}

// hasPictures is false where a few would be lost in a wall of icons.
func hasPictures(source *viewer.Source, entries []*archive.Entry) bool {
	const screenful, among = 12, 20
	count := 0
	for _, e := range entries {
		if source.Type(e).Kind.Media {
			count++
		}
		if count >= screenful || count*among >= len(entries) {
			return true
		}
	}
	return false
}

func (g *gallery) setView(view View) {
	g.hooks.Settings.SetText(g.setting, string(view))
	g.anchor = 0
	g.show(true)
}

func (g *gallery) refresh() {
	if g.inTable() {
		g.table.refresh()
	} else {
		g.tiles.Refresh()
	}
}

// leaveTable hands back the keyboard, which Fyne would leave with a widget that is gone.
func (g *gallery) leaveTable() {
	if g.inTable() && g.table.List.Focused {
		g.hooks.Unfocused()
	}
}

func (g *gallery) stop() {
	g.tiles.Stop()
	g.leaveTable()
}

func (g *gallery) release() {
	g.tiles.Set(preview.Items{})
	if g.table != nil {
		g.table.release()
	}
	g.source, g.entries = nil, nil
}

// entryAt finds the tile or row at a position in the window, or nil.
func (g *gallery) entryAt(at fyne.Position) *archive.Entry {
	var index int
	if g.inTable() {
		index, _ = g.table.List.IndexAt(at)
	} else {
		index, _ = g.tiles.IndexAt(at)
	}
	if index < 0 {
		return nil
	}
	return g.shown()[index]
}

func (g *gallery) open(index int) {
	g.leaveFor(g.shown()[index])
	g.opened()
}

func (g *gallery) leaveFor(e *archive.Entry) {
	if g.holding { // Back is to return to the group
		g.archive.Tree.Select(g.group)
	}
	g.archive.JumpTo(e.Key)
}

func (g *gallery) pick(index int, modifiers fyne.KeyModifier) {
	entries := g.shown()
	switch {
	case modifiers&fyne.KeyModifierShift != 0:
		g.hold(entries[min(g.anchor, index) : max(g.anchor, index)+1])
		return
	case modifiers&fyne.KeyModifierShortcutDefault != 0:
		leftOut := func(e *archive.Entry) bool { return g.selected(e) == (e == entries[index]) }
		g.hold(slices.DeleteFunc(slices.Clone(entries), leftOut))
	default:
		g.hold(entries[index : index+1])
	}
	g.anchor = index
}

func (g *gallery) menu(index int, at fyne.Position) {
	if !g.selected(g.shown()[index]) {
		g.pick(index, 0)
	}
	g.hooks.Menu(at)
}

// hold selects entries without leaving the gallery.
func (g *gallery) hold(entries []*archive.Entry) {
	g.archive.Tree.SelectAmong(g.group, entries)
	g.picking = len(entries) > 0
	g.archive.On.Selected()
	g.picking = false
}

// View is how the group on the stage is shown. It is empty if none is.
func (s *Stage) View() View {
	switch {
	case s.slot.Held() != s.gallery.Container:
		return ""
	case s.gallery.inTable():
		return Table
	}
	return Tiles
}

// ToggleView shows the group, and from now on others like it, in the other view.
func (s *Stage) ToggleView() {
	if s.View() == Table {
		s.gallery.setView(Tiles)
	} else {
		s.gallery.setView(Table)
	}
}

// StepTileSize makes the tiles larger, or with -1 smaller.
func (s *Stage) StepTileSize(step int) { s.gallery.tiles.StepTileSize(step) }
