package editor

import (
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/preview/internal/ui"
)

// FocusGained implements fyne.Focusable.
func (e *Editor) FocusGained() {
	e.focused = true
	e.Refresh()
}

// FocusLost implements fyne.Focusable.
func (e *Editor) FocusLost() {
	e.focused = false
	e.Refresh()
}

// Disabled implements fyne.Disableable.
func (e *Editor) Disabled() bool { return !e.Active }

// Enable implements fyne.Disableable.
func (e *Editor) Enable() { e.Active = true }

// Disable implements fyne.Disableable.
func (e *Editor) Disable() { e.Active = false }

// AcceptsTab implements fyne.Tabbable.
func (e *Editor) AcceptsTab() bool { return e.Writable && !ui.ShiftHeld() }

// TypedRune implements fyne.Focusable.
func (e *Editor) TypedRune(char rune) { e.write(func() { e.buffer.Type(char) }) }

func (e *Editor) write(change func()) {
	if e.Writable {
		change()
		e.update()
	}
}

// TypedKey implements fyne.Focusable.
func (e *Editor) TypedKey(key *fyne.KeyEvent) {
	b := e.buffer
	switch key.Name {
	case fyne.KeyEscape:
		e.hooks.Escaped()
	case fyne.KeyF3:
		e.Step(ui.ShiftHeld())
	case fyne.KeyBackspace:
		e.write(func() { b.DeleteTo(b.Before(b.Caret())) })
	case fyne.KeyDelete:
		e.write(func() { b.DeleteTo(b.After(b.Caret())) })
	case fyne.KeyTab:
		e.TypedRune('\t')
	case fyne.KeyReturn, fyne.KeyEnter:
		start, _ := b.Selection()
		indent, end := b.Indent(start)
		e.write(func() { b.Insert("\n" + indent[:len(indent)-max(end-start, 0)]) })
	case fyne.KeyUp:
		e.climb(-1)
	case fyne.KeyDown:
		e.climb(1)
	case fyne.KeyPageUp:
		e.SetTop(e.Top() - int64(e.pageRows()))
		e.climb(-e.pageRows())
	case fyne.KeyPageDown:
		e.SetTop(e.Top() + int64(e.pageRows()))
		e.climb(e.pageRows())
	case fyne.KeyLeft, fyne.KeyRight, fyne.KeyHome, fyne.KeyEnd:
		e.moveTo(e.along(key.Name), ui.ShiftHeld())
	}
}

// along is where a key takes the caret within its line. Home goes to the first word, and then to the margin.
func (e *Editor) along(key fyne.KeyName) int {
	b := e.buffer
	start, end := b.Selection()
	collapses := start != end && !ui.ShiftHeld()
	lineStart, lineEnd := b.Line(b.LineAt(b.Caret()))
	switch _, firstWord := b.Indent(b.Caret()); {
	case key == fyne.KeyEnd:
		return lineEnd
	case key == fyne.KeyHome && b.Caret() == firstWord:
		return lineStart
	case key == fyne.KeyHome:
		return firstWord
	case key == fyne.KeyLeft && collapses:
		return start
	case key == fyne.KeyLeft:
		return b.Before(b.Caret())
	case collapses:
		return end
	}
	return b.After(b.Caret())
}

func (e *Editor) moveTo(place int, extend bool) {
	e.buffer.MoveTo(place, extend)
	e.update()
}

// climb keeps to a column across shorter rows.
func (e *Editor) climb(rows int) {
	b, goal := e.buffer, e.goal
	if goal < 0 {
		goal = b.ColumnAt(b.Caret())
	}
	e.moveTo(b.PlaceAt(b.RowAt(b.Caret())+rows, float64(goal)), ui.ShiftHeld())
	e.goal = goal
}

// TypedShortcut implements fyne.Shortcutable.
func (e *Editor) TypedShortcut(shortcut fyne.Shortcut) {
	b := e.buffer
	switch shortcut := shortcut.(type) {
	case *fyne.ShortcutCopy:
		e.copy()
	case *fyne.ShortcutCut:
		e.copy()
		e.write(func() { b.Insert("") })
	case *fyne.ShortcutPaste:
		if text := fyne.CurrentApp().Clipboard().Content(); text != "" {
			e.write(func() { b.Insert(text) })
		}
	case *fyne.ShortcutSelectAll:
		b.Select(0, len(b.Text()))
		e.Refresh()
		e.hooks.Changed()
	case *fyne.ShortcutUndo:
		e.write(b.Undo)
	case *fyne.ShortcutRedo:
		e.write(b.Redo)
	case *desktop.CustomShortcut:
		e.chord(shortcut.KeyName, shortcut.Modifier)
	}
}

func (e *Editor) copy() {
	if text := e.Selected(); text != "" {
		fyne.CurrentApp().Clipboard().SetContent(text)
	}
}

func (e *Editor) chord(key fyne.KeyName, held fyne.KeyModifier) {
	b, shift := e.buffer, held&fyne.KeyModifierShift != 0
	if held&fyne.KeyModifierAlt != 0 && runtime.GOOS != "darwin" { // AltGr, which types letters
		return
	}
	switch key {
	case fyne.KeyLeft:
		e.moveTo(b.WordBefore(b.Caret()), shift)
	case fyne.KeyRight:
		e.moveTo(b.WordAfter(b.Caret()), shift)
	case fyne.KeyHome:
		e.moveTo(0, shift)
	case fyne.KeyEnd:
		e.moveTo(len(b.Text()), shift)
	case fyne.KeyBackspace:
		e.write(func() { b.DeleteTo(b.WordBefore(b.Caret())) })
	case fyne.KeyDelete:
		e.write(func() { b.DeleteTo(b.WordAfter(b.Caret())) })
	case fyne.KeyZ:
		e.write(b.Redo)
	case fyne.KeyReturn, fyne.KeyEnter:
		e.hooks.Applied()
	}
}
