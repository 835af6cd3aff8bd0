package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Entry is a field that borrows the keyboard focus and gives it back.
type Entry struct {
	widget.Entry
	onEscape func()
	lender   fyne.Focusable
}

// NewEntry makes a hidden, monospaced field that calls escaped on the Escape key.
func NewEntry(escaped func()) *Entry {
	e := &Entry{onEscape: escaped}
	e.TextStyle.Monospace, e.Hidden = true, true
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
	if key.Name == fyne.KeyEscape {
		e.onEscape()
		return
	}
	e.Entry.TypedKey(key)
}

// WithTextSize shows one of Fyne's widgets with another size of text. At the theme's
// own, Fyne cuts the underscores off monospaced lines.
func WithTextSize(o fyne.CanvasObject, size float32) fyne.CanvasObject {
	return container.NewThemeOverride(o, resized(size))
}

type resized float32

func (resized) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	return appTheme().Color(name, variant)
}
func (resized) Font(style fyne.TextStyle) fyne.Resource    { return appTheme().Font(style) }
func (resized) Icon(name fyne.ThemeIconName) fyne.Resource { return appTheme().Icon(name) }

func (r resized) Size(name fyne.ThemeSizeName) float32 {
	if name == fynetheme.SizeNameText {
		return float32(r)
	}
	return appTheme().Size(name)
}

// appTheme is not Fyne's Current, which inside an override is the override itself.
func appTheme() fyne.Theme { return fyne.CurrentApp().Settings().Theme() }
