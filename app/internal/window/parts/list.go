package parts

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"rummage/preview/control"
)

// RowHeight is the height of every row of a [List].
const RowHeight = 24

// List is dense rows of any number, of which it asks only for those in view.
// Its owner keeps the selection. Any callback may be nil.
type List struct {
	widget.BaseWidget
	// Cursor is the row that the arrow keys start from, or -1.
	Cursor int
	// Focused says that it has the keyboard.
	Focused bool

	OnPicked func(index int, modifiers fyne.KeyModifier) // by a click or an arrow key
	OnTapped func(index int)                             // after OnPicked, for a click alone
	OnOpened func(index int)                             // by a double click or Enter
	OnFolded func(index int)
	OnAction func(index int)
	OnIcon   func(index int) // for an icon that is a tick box
	OnMenu   func(index int, absolute fyne.Position)
	OnKey    func(*fyne.KeyEvent) // keys that the list has no use for
	OnRune   func(rune)
	// OnDragged follows a row that is being dragged. It is called once more, with done, at the end.
	OnDragged func(from int, absolute fyne.Position, done bool)

	row    func(index int) Row
	count  int
	sheet  *fyne.Container
	scroll *control.Scroll
	slots  []*rowView

	inTable bool
	spans   [MostCells + 1]span

	hovered, target int
	revealing       int // a row to scroll to once there is a size
	modifiers       fyne.KeyModifier
	tappedAt        time.Time
	dragFrom        int
	dragAt          fyne.Position
}

// NewList makes a list with no rows yet.
func NewList(row func(index int) Row) *List {
	l := &List{row: row, Cursor: -1, hovered: -1, target: -1, dragFrom: -1, revealing: -1, sheet: container.NewWithoutLayout()}
	l.scroll = control.NewScroll(l.sheet, l.fill)
	l.ExtendBaseWidget(l)
	return l
}

// ListOf makes a list of rows that are all at hand, of which the one at the cursor is selected.
func ListOf(rows []Row) *List {
	l := NewList(nil)
	l.SetRows(rows)
	return l
}

// SetRows gives such a list other rows.
func (l *List) SetRows(rows []Row) {
	l.row = func(index int) Row {
		row := rows[index]
		row.Selected = index == l.Cursor
		return row
	}
	l.SetCount(len(rows))
}

// SetCount says how many rows there are now, and shows them anew.
func (l *List) SetCount(count int) {
	l.count, l.Cursor = count, min(l.Cursor, count-1)
	l.fill()
}

// Count is the number of rows.
func (l *List) Count() int { return l.count }

// reveal scrolls as little as will show a row and its neighbours.
func (l *List) reveal(index int) {
	if index >= 0 {
		l.scroll.Reveal(float64(max(index-1, 0))*RowHeight, float64(index+2)*RowHeight)
	}
}

// JumpTo brings a row that is out of view to the middle. A list with no size yet does so once it has one.
func (l *List) JumpTo(index int) {
	height := float64(l.Size().Height)
	if l.revealing = index; index < 0 || height < 2*RowHeight {
		return
	}
	l.revealing = -1
	if top := float64(index) * RowHeight; top < l.scroll.Offset() || top+RowHeight > l.scroll.Offset()+height {
		l.scroll.MoveTo(top - height/2)
	}
}

// IndexAt finds the row at a position in the window. inside is true below the last row too, where index is -1.
func (l *List) IndexAt(absolute fyne.Position) (index int, inside bool) {
	at, inside := Holds(l, absolute)
	if !inside {
		return -1, false
	}
	return l.rowAt(at), true
}

// SetTarget outlines the row that a drag would end on, or none with -1.
func (l *List) SetTarget(index int) {
	l.target = index
	l.fill()
}

func (l *List) rowAt(at fyne.Position) int {
	if index := int((l.scroll.Offset() + float64(at.Y)) / RowHeight); index < l.count {
		return index
	}
	return -1
}

// CreateRenderer implements fyne.Widget.
func (l *List) CreateRenderer() fyne.WidgetRenderer {
	return &control.Renderer{
		Widget: l, Parts: []fyne.CanvasObject{l.scroll},
		Min: func() fyne.Size { return fyne.NewSize(140, RowHeight) },
		Arrange: func(size fyne.Size) {
			l.scroll.Resize(size)
			l.fill()
			l.JumpTo(l.revealing)
		},
	}
}

// fill gives each row in view a slot. A row keeps its slot while it scrolls, so its text is not shaped again.
func (l *List) fill() {
	l.scroll.Reset(float64(l.count)*RowHeight, l.scroll.Offset())
	for len(l.slots) < int(l.Size().Height/RowHeight)+2 {
		l.slots = append(l.slots, newRowView(l.inTable))
		l.sheet.Objects = append(l.sheet.Objects, l.slots[len(l.slots)-1])
	}
	first := int(l.scroll.Offset() / RowHeight)
	for index := first; index < first+len(l.slots); index++ {
		slot := l.slots[index%len(l.slots)]
		if index < l.count {
			slot.set(rowState{l.row(index), index == l.hovered, index == l.target, l.spans})
			control.Place(slot, 0, float32(float64(index)*RowHeight-l.scroll.Offset()), l.Size().Width, RowHeight)
		}
		control.ShowIf(index < l.count, slot)
	}
}

func (l *List) hover(index int) {
	if index != l.hovered {
		l.hovered = index
		l.fill()
	}
}

// MouseIn implements desktop.Hoverable.
func (l *List) MouseIn(e *desktop.MouseEvent) { l.hover(l.rowAt(e.Position)) }

// MouseMoved implements desktop.Hoverable.
func (l *List) MouseMoved(e *desktop.MouseEvent) { l.hover(l.rowAt(e.Position)) }

// MouseOut implements desktop.Hoverable.
func (l *List) MouseOut() { l.hover(-1) }

// MouseDown implements desktop.Mouseable. A tap does not say which keys were held.
func (l *List) MouseDown(e *desktop.MouseEvent) { l.modifiers = e.Modifier }

// MouseUp implements desktop.Mouseable.
func (l *List) MouseUp(*desktop.MouseEvent) {}

func (l *List) takeFocus() {
	if shownOn := fyne.CurrentApp().Driver().CanvasForObject(l); shownOn != nil && l.OnKey != nil {
		shownOn.Focus(l)
	}
}

// Tapped implements fyne.Tappable. It tells double clicks itself, as Fyne would delay every single one.
func (l *List) Tapped(e *fyne.PointEvent) {
	l.takeFocus()
	index := l.rowAt(e.Position)
	if index < 0 {
		return
	}
	row := l.row(index)
	twice := index == l.Cursor && l.modifiers == 0 && time.Since(l.tappedAt) < fyne.CurrentApp().Driver().DoubleTapDelay()
	l.tappedAt = time.Time{}
	switch {
	case row.Fold != NoFold && e.Position.X < row.iconX() && l.OnFolded != nil:
		l.OnFolded(index)
	case e.Position.X < row.iconX()+iconSize+4 && l.OnIcon != nil:
		l.OnIcon(index)
	case row.Action != "" && e.Position.X > l.Size().Width-actionWidth && l.OnAction != nil:
		l.OnAction(index)
	case twice && l.OnOpened != nil:
		l.OnOpened(index)
	default:
		l.tappedAt = time.Now()
		if l.Pick(index, l.modifiers); l.OnTapped != nil {
			l.OnTapped(index)
		}
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (l *List) TappedSecondary(e *fyne.PointEvent) {
	if index := l.rowAt(e.Position); index >= 0 && l.OnMenu != nil {
		l.takeFocus()
		l.OnMenu(index, e.AbsolutePosition)
	}
}

// Pick acts as a click on a row.
func (l *List) Pick(index int, modifiers fyne.KeyModifier) {
	l.Cursor = index
	if l.OnPicked != nil {
		l.OnPicked(index, modifiers)
	}
	l.fill()
}

// Dragged implements fyne.Draggable.
func (l *List) Dragged(e *fyne.DragEvent) {
	if l.dragFrom < 0 {
		l.dragFrom = l.rowAt(e.Position.Subtract(e.Dragged))
	}
	if l.dragAt = e.AbsolutePosition; l.dragFrom < 0 || l.OnDragged == nil {
		return
	}
	if at, inside := Holds(l, l.dragAt); inside {
		l.reveal(l.rowAt(at)) // at an edge, this scrolls on
	}
	l.OnDragged(l.dragFrom, l.dragAt, false)
}

// DragEnd implements fyne.Draggable.
func (l *List) DragEnd() {
	from := l.dragFrom
	l.dragFrom = -1
	l.SetTarget(-1)
	switch at, _ := l.IndexAt(l.dragAt); {
	case from < 0 || from >= l.count:
	case at == from: // a click by an unsteady hand
		l.takeFocus()
		l.Pick(from, l.modifiers)
	case l.OnDragged != nil:
		l.OnDragged(from, l.dragAt, true)
	}
}

// FocusGained implements fyne.Focusable.
func (l *List) FocusGained() { l.Focused = true }

// FocusLost implements fyne.Focusable.
func (l *List) FocusLost() { l.Focused = false }

// TypedRune implements fyne.Focusable.
func (l *List) TypedRune(r rune) {
	if l.OnRune != nil {
		l.OnRune(r)
	}
}

// TypedKey implements fyne.Focusable.
func (l *List) TypedKey(key *fyne.KeyEvent) {
	page := max(1, int(l.Size().Height/RowHeight)-1)
	step, moves := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -page, fyne.KeyPageDown: page, fyne.KeyHome: -l.count, fyne.KeyEnd: l.count,
	}[key.Name]
	switch to := max(0, min(l.Cursor+step, l.count-1)); {
	case moves:
		if l.count > 0 && to != l.Cursor {
			l.Pick(to, HeldKeys()&fyne.KeyModifierShift)
			l.reveal(to)
		}
	case isEnter(key) && l.Cursor >= 0 && l.OnOpened != nil:
		l.OnOpened(l.Cursor)
	case l.OnKey != nil:
		l.OnKey(key)
	}
}

// isEnter reports whether a key is either of the two.
func isEnter(key *fyne.KeyEvent) bool { return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter }

// HeldKeys are the modifiers that are down now. A typed key does not say.
func HeldKeys() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}
