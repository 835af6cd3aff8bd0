// Package preview holds the panes that show what is in an archive. Each takes a
// plain value and knows no archive. Make a pane once and hand it each new value
// with Set, on the UI thread.
//
// A pane that moves or loads has a Stop, to call when it leaves the screen. Clicks
// on a pane leave the keyboard focus where it is.
package preview

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/internal/number"
	"rummage/preview/internal/ui"
)

// pane is what all panes share.
//
// Fyne clears the keyboard focus at a click on anything that is not focusable, and
// Tab skips what is disabled. So a pane claims to be both, and never asks for the focus.
type pane struct {
	widget.BaseWidget
	self    fyne.Widget
	content fyne.CanvasObject
}

func (p *pane) build(self fyne.Widget, content fyne.CanvasObject) {
	p.self, p.content = self, content
	p.ExtendBaseWidget(self)
}

// CreateRenderer implements fyne.Widget.
func (p *pane) CreateRenderer() fyne.WidgetRenderer {
	return &ui.Renderer{
		Widget:  p.self,
		Parts:   []fyne.CanvasObject{p.content},
		Arrange: p.content.Resize,
		Min:     func() fyne.Size { return fyne.NewSize(160, 120) },
	}
}

func (*pane) FocusGained()            {}
func (*pane) FocusLost()              {}
func (*pane) TypedRune(rune)          {}
func (*pane) TypedKey(*fyne.KeyEvent) {}
func (*pane) Enable()                 {}
func (*pane) Disable()                {}
func (*pane) Disabled() bool          { return true }

// canvas is nil until the pane has been shown.
func (p *pane) canvas() fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(p.self)
}

// counted gives "1 line" or "12,345 lines".
func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number.Grouped(n) + " " + noun
}
