package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Field is a one-line entry that passes on the keys it has no use for.
type Field struct {
	widget.Entry
	// OnKey is given Escape, F1, F5 and the keys that move up and down.
	OnKey func(*fyne.KeyEvent)
}

// NewField makes an empty field.
func NewField(placeholder string) *Field {
	f := &Field{}
	f.PlaceHolder, f.Wrapping = placeholder, fyne.TextWrap(fyne.TextTruncateClip)
	f.ExtendBaseWidget(f)
	return f
}

// TypedKey implements fyne.Focusable.
func (f *Field) TypedKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyEscape, fyne.KeyDown, fyne.KeyUp, fyne.KeyPageDown, fyne.KeyPageUp, fyne.KeyF1, fyne.KeyF5:
		if f.OnKey != nil {
			f.OnKey(key)
		}
	default:
		f.Entry.TypedKey(key)
	}
}

// Focus puts the keyboard in the field, with its text selected.
func (f *Field) Focus(on fyne.Canvas) {
	on.Focus(f)
	f.TypedShortcut(&fyne.ShortcutSelectAll{})
}
