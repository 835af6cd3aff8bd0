package grid

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// sheet shows the rows that are in view, and takes the mouse and the keyboard.
type sheet struct {
	widget.BaseWidget
	grid   *Grid
	scroll *control.Scroll
	lines  *fyne.Container
	slots  []*rowView

	hovered int
	onLink  bool
	focused bool
}

func newSheet(g *Grid) *sheet {
	s := &sheet{grid: g, hovered: -1, lines: container.NewWithoutLayout()}
	s.scroll = control.NewScroll(container.NewWithoutLayout(s.lines, g.typing, g.typing.refusal), s.fill)
	s.ExtendBaseWidget(s)
	return s
}

func (s *sheet) CreateRenderer() fyne.WidgetRenderer {
	return &control.Renderer{
		Widget: s, Parts: []fyne.CanvasObject{s.scroll},
		Min: func() fyne.Size { return fyne.NewSize(200, parts.RowHeight) },
		Arrange: func(size fyne.Size) {
			s.scroll.Resize(size)
			s.lines.Resize(size)
			s.grid.rebuild() // the width sets how many flags stand abreast
		},
	}
}

func (s *sheet) top(index int) float32 {
	return float32(float64(index)*parts.RowHeight - s.scroll.Offset())
}

func (s *sheet) fill() {
	g, size := s.grid, s.Size()
	s.scroll.Reset(float64(len(g.rows))*parts.RowHeight, s.scroll.Offset())
	for len(s.slots) < int(size.Height/parts.RowHeight)+2 {
		s.slots = append(s.slots, newRowView())
		s.lines.Objects = append(s.lines.Objects, s.slots[len(s.slots)-1])
	}
	first := int(s.scroll.Offset() / parts.RowHeight)
	for index := first; index < first+len(s.slots); index++ {
		slot := s.slot(index)
		if index < len(g.rows) {
			r := g.rows[index]
			state := rowState{r.kind == groupRow, index == s.hovered, s.focused && r.id == g.cursor.row}
			control.Place(slot, 0, s.top(index), size.Width, parts.RowHeight)
			slot.set(state, g.spots(r, size.Width, state.hovered || state.current))
		}
		control.ShowIf(index < len(g.rows), slot)
	}
	g.typing.follow()
}

func (s *sheet) slot(index int) *rowView { return s.slots[index%len(s.slots)] }

func (s *sheet) reveal(first, last int) {
	s.scroll.Reveal(float64(max(first-1, 0))*parts.RowHeight, float64(last+2)*parts.RowHeight)
}

// cellAt is where a row's field is drawn, within the sheet.
func (s *sheet) cellAt(index, cell int) (fyne.Position, fyne.Size) {
	for _, spot := range s.grid.spots(s.grid.rows[index], s.Size().Width, false) {
		if spot.action == editing && spot.cell == cell {
			return fyne.NewPos(spot.x, s.top(index)), fyne.NewSize(spot.width, parts.RowHeight)
		}
	}
	return fyne.NewPos(0, s.top(index)), fyne.NewSize(s.Size().Width, parts.RowHeight)
}

// hit finds the row at a position, or -1, and the spot there. Its target is set only on the asset's name.
func (s *sheet) hit(at fyne.Position) (int, spot) {
	index := int((s.scroll.Offset() + float64(at.Y)) / parts.RowHeight)
	if index >= len(s.grid.rows) || index < 0 {
		return -1, spot{}
	}
	slot := s.slot(index)
	found := slot.spotAt(at.X)
	if found < 0 {
		return index, spot{}
	}
	hit := slot.spots[found].spot
	if !slot.textAt(found, at.X) {
		hit.target = nil
	}
	return index, hit
}

func (s *sheet) Tapped(e *fyne.PointEvent) {
	g := s.grid
	index, hit := s.hit(e.Position)
	if hit.target != nil {
		g.follow(hit.target)
		return
	}
	g.focus(s)
	if index >= 0 {
		g.cursor = place{g.rows[index].id, hit.cell}
		s.fill()
		g.do(hit.action, g.rows[index], hit.cell)
	}
}

func (s *sheet) TappedSecondary(e *fyne.PointEvent) {
	g := s.grid
	if index, hit := s.hit(e.Position); index >= 0 {
		g.focus(s)
		g.cursor = place{g.rows[index].id, hit.cell}
		s.fill()
		g.showMenu(g.rows[index], hit.cell, e.AbsolutePosition)
	}
}

func (s *sheet) MouseIn(e *desktop.MouseEvent) { s.MouseMoved(e) }

func (s *sheet) MouseMoved(e *desktop.MouseEvent) {
	index, hit := s.hit(e.Position)
	s.onLink = hit.target != nil
	s.hover(index)
}

func (s *sheet) MouseOut() { s.hover(-1) }

func (s *sheet) hover(index int) {
	if index != s.hovered {
		s.hovered = index
		s.fill()
	}
}

func (s *sheet) Cursor() desktop.Cursor {
	if s.onLink {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

func (s *sheet) FocusGained() {
	s.focused = true
	s.fill()
}

func (s *sheet) FocusLost() {
	s.focused = false
	s.fill()
}

// TypedRune starts an edit with what was typed, as a spreadsheet does.
func (s *sheet) TypedRune(char rune) {
	g := s.grid
	if index := g.find(g.cursor.row); index >= 0 && char != ' ' && g.rows[index].kind == valueRow {
		g.edit(g.rows[index], g.cursor.cell, string(char))
	}
}

func (s *sheet) TypedKey(key *fyne.KeyEvent) {
	g := s.grid
	index := g.find(g.cursor.row)
	page := max(1, int(s.Size().Height/parts.RowHeight)-1)
	step, moves := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -page, fyne.KeyPageDown: page,
		fyne.KeyHome: -len(g.rows), fyne.KeyEnd: len(g.rows),
	}[key.Name]
	shifted := parts.HeldKeys()&fyne.KeyModifierShift != 0
	switch {
	case key.Name == fyne.KeyEscape && g.hooks.Leave != nil:
		g.hooks.Leave()
	case moves && shifted && index >= 0 && g.rows[index].isItem():
		g.move(g.rows[index], step)
	case moves:
		g.moveTo(max(0, min(index+step, len(g.rows)-1)), g.cursor.cell)
	case index >= 0:
		s.keyOnRow(key.Name, index, shifted)
	}
}

func (s *sheet) keyOnRow(key fyne.KeyName, index int, shifted bool) {
	g := s.grid
	r := g.rows[index]
	cell := max(min(g.cursor.cell, len(r.fields)-1), 0) // a row of flags has fewer in a narrower pane
	switch key {
	case fyne.KeyLeft, fyne.KeyRight:
		forward := key == fyne.KeyRight
		switch {
		case r.foldable && r.open != forward:
			g.fold(r)
		case forward:
			g.moveTo(index, cell+1)
		default:
			g.moveTo(index, cell-1)
		}
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeySpace, fyne.KeyF2:
		switch {
		case r.fields == nil:
			g.do(folding, r, 0)
		case shifted:
			g.follow(r.fields[cell].Target)
		default:
			g.do(editing, r, cell)
		}
	case fyne.KeyBackspace:
		g.do(reverting, r, 0)
	case fyne.KeyInsert:
		g.do(adding, r, 0)
	case fyne.KeyDelete:
		g.do(removing, r, 0)
	case desktop.KeyMenu, fyne.KeyF10:
		at, size := s.cellAt(index, cell)
		g.showMenu(r, cell, s.absolute(at).AddXY(0, size.Height))
	}
}

func (s *sheet) absolute(at fyne.Position) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(s).Add(at)
}

func (g *Grid) follow(target *form.Target) {
	if target != nil && target.Archive >= 0 && g.hooks.Follow != nil {
		g.hooks.Follow(*target)
	}
}
