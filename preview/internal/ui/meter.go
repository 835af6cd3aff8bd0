package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
)

// Meter shows how full something is and was, where 1 is full. Refresh it after changing a field.
type Meter struct {
	widget.BaseWidget
	Before, After float64
}

// NewMeter makes an empty meter.
func NewMeter() *Meter {
	m := &Meter{}
	m.ExtendBaseWidget(m)
	return m
}

// CreateRenderer implements fyne.Widget.
func (m *Meter) CreateRenderer() fyne.WidgetRenderer {
	const thickness = 8
	track := &canvas.Rectangle{CornerRadius: 2}
	change, kept := &canvas.Rectangle{CornerRadius: 2}, &canvas.Rectangle{CornerRadius: 2}
	return &Renderer{
		Widget: m,
		Parts:  []fyne.CanvasObject{track, change, kept},
		Min:    func() fyne.Size { return fyne.NewSize(104, ControlHeight) },
		Arrange: func(size fyne.Size) {
			colors := theme.Colors()
			track.FillColor, change.FillColor, kept.FillColor = colors.Line, colors.Changed, colors.Accent
			if m.After > 1 {
				change.FillColor, kept.FillColor = colors.Bad, colors.Bad
			} else if m.After < m.Before {
				change.FillColor = colors.Faint
			}
			fill := func(bar *canvas.Rectangle, share float64) {
				Place(bar, 0, (size.Height-thickness)/2, max(float32(min(share, 1))*size.Width, 2), thickness)
			}
			fill(track, 1)
			fill(change, max(m.Before, m.After))
			fill(kept, min(m.Before, m.After))
		},
	}
}
