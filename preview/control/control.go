// Package control lends the panes' small widgets to the window around them, so that
// the two look alike. None takes the keyboard focus when clicked, and all text is plain.
package control

import (
	"fyne.io/fyne/v2"

	"rummage/preview/internal/ui"
)

type (
	// Button is a flat button with an icon, words or both.
	Button = ui.Button
	// Label is one line of text, shortened to the room that it is given.
	Label = ui.Label
	// Tone decides a Label's colour.
	Tone = ui.Tone
	// Scroll keeps the place in something tall, of which only the visible part is drawn.
	Scroll = ui.Scroll
	// Renderer draws a widget whose parts are made once.
	Renderer = ui.Renderer
	// Timer runs one function later on the UI thread.
	Timer = ui.Timer
)

// The tones.
const (
	Muted   = ui.Muted
	Normal  = ui.Normal
	Changed = ui.Changed
	Bad     = ui.Bad
	Accent  = ui.Accent
)

// Notch is about how far one click of the wheel scrolls.
const Notch = ui.Notch

// NewButton makes a button. The text may be empty, or the icon nil.
func NewButton(text string, icon fyne.Resource, tapped func()) *Button {
	return ui.NewButton(text, icon, tapped)
}

// NewLabel makes an empty label.
func NewLabel(tone Tone) *Label { return ui.NewLabel(tone) }

// NewScroll clips view to its own size, and calls moved when the offset changes.
func NewScroll(view fyne.CanvasObject, moved func()) *Scroll { return ui.NewScroll(view, moved) }

// Place moves and resizes an object.
func Place(o fyne.CanvasObject, x, y, width, height float32) { ui.Place(o, x, y, width, height) }

// ShowIf shows or hides objects.
func ShowIf(visible bool, objects ...fyne.CanvasObject) { ui.ShowIf(visible, objects...) }
