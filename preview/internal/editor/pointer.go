package editor

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

func (e *Editor) placeAt(at fyne.Position) int {
	row, column := e.At(at)
	return e.buffer.PlaceAt(int(row), column-float64(e.gutter()))
}

// Cursor implements desktop.Cursorable.
func (e *Editor) Cursor() desktop.Cursor { return desktop.TextCursor }

// MouseDown selects a word at the second click and a line at the third. Fyne's own double tap would hold up the first.
func (e *Editor) MouseDown(event *desktop.MouseEvent) {
	e.hooks.Clicked()
	if event.Button != desktop.MouseButtonPrimary {
		return
	}
	b, place := e.buffer, e.placeAt(event.Position)
	if place != e.clickedAt || time.Since(e.lastClick) > fyne.CurrentApp().Driver().DoubleTapDelay() {
		e.clicks = 0
	}
	e.clicks++
	e.lastClick, e.clickedAt = time.Now(), place
	switch e.clicks {
	case 1:
		b.MoveTo(place, event.Modifier&fyne.KeyModifierShift != 0)
	case 2:
		b.Select(b.WordAt(place))
	default:
		b.Select(b.Line(b.LineAt(place)))
	}
	// The text is not to scroll under the pointer.
	e.goal = -1
	e.Refresh()
	e.hooks.Changed()
}

// MouseUp implements desktop.Mouseable.
func (e *Editor) MouseUp(*desktop.MouseEvent) {}

// Dragged implements fyne.Draggable.
func (e *Editor) Dragged(event *fyne.DragEvent) {
	if e.clicks == 1 {
		e.moveTo(e.placeAt(event.Position), true)
	}
}

// DragEnd implements fyne.Draggable.
func (e *Editor) DragEnd() {}

// TappedSecondary implements fyne.SecondaryTappable.
func (e *Editor) TappedSecondary(event *fyne.PointEvent) {
	item := func(label string, shortcut fyne.Shortcut, applies bool) *fyne.MenuItem {
		return &fyne.MenuItem{Label: label, Action: func() { e.TypedShortcut(shortcut) }, Disabled: !applies}
	}
	selects := e.Selected() != ""
	menu := fyne.NewMenu("",
		item("Cut", &fyne.ShortcutCut{}, selects && e.Writable), item("Copy", &fyne.ShortcutCopy{}, selects),
		item("Paste", &fyne.ShortcutPaste{}, e.Writable), item("Select all", &fyne.ShortcutSelectAll{}, true),
	)
	widget.ShowPopUpMenuAtPosition(menu, fyne.CurrentApp().Driver().CanvasForObject(e), event.AbsolutePosition)
}
