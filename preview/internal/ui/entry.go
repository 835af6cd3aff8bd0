package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Entry is a field that borrows the keyboard focus and gives it back.
type Entry struct {
	widget.Entry
	Width    float32 // the least room to ask for
	OnF3     func()  // may be nil
	onEscape func()
	lender   fyne.Focusable
}

// NewEntry makes a hidden field that calls escaped on the Escape key. It is not
// monospaced, because Fyne cuts the underscores off that font.
func NewEntry(escaped func()) *Entry {
	e := &Entry{onEscape: escaped}
	e.Hidden = true
	e.ExtendBaseWidget(e)
	return e
}

// Open shows the field with the focus in it.
func (e *Entry) Open(on fyne.Canvas) {
	e.Show()
	if on != nil {
		e.lender = on.Focused()
		on.Focus(e)
	}
}

// Close hides the field. The focus, if still here, goes back where it was.
func (e *Entry) Close(on fyne.Canvas) {
	if on != nil && on.Focused() == e {
		on.Unfocus()
		if e.lender != nil {
			on.Focus(e.lender)
		}
	}
	e.lender = nil
	e.Hide()
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	switch {
	case key.Name == fyne.KeyEscape:
		e.onEscape()
	case key.Name == fyne.KeyF3 && e.OnF3 != nil:
		e.OnF3()
	default:
		e.Entry.TypedKey(key)
	}
}

// MinSize implements fyne.Widget.
func (e *Entry) MinSize() fyne.Size { return e.Entry.MinSize().Max(fyne.NewSize(e.Width, 0)) }

// ShiftHeld reports whether a Shift key is down, which Fyne does not tell with a typed key.
func ShiftHeld() bool {
	driver, isDesktop := fyne.CurrentApp().Driver().(desktop.Driver)
	return isDesktop && driver.CurrentKeyModifiers()&fyne.KeyModifierShift != 0
}
