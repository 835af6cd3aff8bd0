package ui

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
)

// ScrollBarWidth is the strip at the right of a Scroll that its bar lies over.
const ScrollBarWidth = 12

// Notch is how far Fyne scrolls for one click of the wheel, or a little less.
const Notch = 20

const (
	shortestThumb = 28
	wheelFactor   = 2.16 // makes one notch three rows of a Grid
)

// Scroll keeps the place in something tall, of which its view draws only the
// visible part. Fyne's own keeps it in a float32, which loses whole rows after a
// million.
type Scroll struct {
	widget.BaseWidget
	// OnZoom, if set, is given 1 or -1 for each notch of the wheel while Ctrl is down.
	OnZoom func(step int)

	zoomed         float32 // short of a notch, from a touchpad
	view           fyne.CanvasObject
	bar            *scrollBar
	offset, extent float64
	moved          func()
}

// NewScroll clips view to its own size and calls moved when the offset changes.
func NewScroll(view fyne.CanvasObject, moved func()) *Scroll {
	s := &Scroll{view: view, moved: moved}
	s.bar = &scrollBar{scroll: s}
	s.bar.changed = s.bar.Refresh
	s.bar.ExtendBaseWidget(s.bar)
	s.ExtendBaseWidget(s)
	return s
}

// Offset is how much lies above the view.
func (s *Scroll) Offset() float64 { return s.offset }

// Reset gives the height of the whole and the offset, without calling back.
func (s *Scroll) Reset(extent, offset float64) {
	wasExtent, wasOffset := s.extent, s.offset
	s.extent = extent
	s.offset = math.Round(max(min(offset, s.travel()), 0))
	ShowIf(s.travel() > 0, s.bar)
	if s.extent != wasExtent || s.offset != wasOffset {
		s.bar.Refresh()
	}
}

// MoveTo scrolls to an offset, or as near as it can.
func (s *Scroll) MoveTo(offset float64) {
	before := s.offset
	if s.Reset(s.extent, offset); s.offset != before {
		s.moved()
	}
}

// Reveal scrolls as little as will bring a stretch into view, its top above all.
func (s *Scroll) Reveal(top, bottom float64) {
	s.MoveTo(min(max(s.offset, bottom-float64(s.Size().Height)), top))
}

func (s *Scroll) travel() float64 { return s.extent - float64(s.Size().Height) }

// Scrolled implements fyne.Scrollable.
func (s *Scroll) Scrolled(e *fyne.ScrollEvent) {
	driver, hasKeys := fyne.CurrentApp().Driver().(desktop.Driver)
	if s.OnZoom == nil || !hasKeys || driver.CurrentKeyModifiers()&fyne.KeyModifierShortcutDefault == 0 {
		s.MoveTo(s.offset - float64(e.Scrolled.DY)*wheelFactor)
		return
	}
	s.zoomed += e.Scrolled.DY
	if math.Abs(float64(s.zoomed)) >= Notch {
		s.OnZoom(int(math.Copysign(1, float64(s.zoomed))))
		s.zoomed = 0
	}
}

// CreateRenderer implements fyne.Widget.
func (s *Scroll) CreateRenderer() fyne.WidgetRenderer {
	return &Renderer{Widget: s, Parts: []fyne.CanvasObject{s.view, s.bar}, Arrange: func(size fyne.Size) {
		Place(s.bar, size.Width-ScrollBarWidth, 0, ScrollBarWidth, size.Height)
		s.view.Resize(size)
	}}
}

type scrollBar struct {
	widget.BaseWidget
	hover
	scroll   *Scroll
	dragging bool
	grip     float32 // where the pointer holds the thumb
}

func (b *scrollBar) thumb() (top, length float32) {
	height := b.Size().Height
	if b.scroll.travel() <= 0 {
		return 0, height
	}
	length = min(max(height*float32(float64(height)/b.scroll.extent), shortestThumb), height/1.05)
	return (height - length) * float32(b.scroll.offset/b.scroll.travel()), length
}

// Tapped turns a page.
func (b *scrollBar) Tapped(e *fyne.PointEvent) {
	page := float64(b.Size().Height) * 0.9
	switch top, length := b.thumb(); {
	case e.Position.Y < top:
		b.scroll.MoveTo(b.scroll.offset - page)
	case e.Position.Y > top+length:
		b.scroll.MoveTo(b.scroll.offset + page)
	}
}

func (b *scrollBar) Dragged(e *fyne.DragEvent) {
	top, length := b.thumb()
	if !b.dragging {
		b.dragging, b.grip = true, e.Position.Y-e.Dragged.DY-top
		if b.grip < 0 || b.grip > length {
			b.grip = length / 2
		}
	}
	if room := b.Size().Height - length; room > 0 {
		b.scroll.MoveTo(float64((e.Position.Y-b.grip)/room) * b.scroll.travel())
	}
}

func (b *scrollBar) DragEnd() {
	b.dragging = false
	b.Refresh()
}

func (b *scrollBar) CreateRenderer() fyne.WidgetRenderer {
	thumb := &canvas.Rectangle{}
	return &Renderer{Widget: b, Parts: []fyne.CanvasObject{thumb}, Arrange: func(size fyne.Size) {
		width, alpha := float32(4), uint8(0x88)
		if b.hovered || b.dragging {
			width, alpha = 8, 0xcc
		}
		top, length := b.thumb()
		thumb.FillColor, thumb.CornerRadius = theme.Fade(theme.Colors().Muted, alpha), width/2
		Place(thumb, size.Width-width-2, top+2, width, length-4)
	}}
}
