package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
)

const knobSize = 12

// Slider sets a value from 0 to 1.
type Slider struct {
	widget.BaseWidget
	Value     float64
	Stretches bool // it takes the room that is left over in a bar
	onChanged func(float64)
}

// NewSlider makes a slider at 0.
func NewSlider(changed func(float64)) *Slider {
	s := &Slider{onChanged: changed}
	s.ExtendBaseWidget(s)
	return s
}

// Tapped implements fyne.Tappable.
func (s *Slider) Tapped(e *fyne.PointEvent) {
	s.Value = float64(min(max((e.Position.X-knobSize/2)/(s.Size().Width-knobSize), 0), 1))
	s.Refresh()
	s.onChanged(s.Value)
}

// Dragged implements fyne.Draggable.
func (s *Slider) Dragged(e *fyne.DragEvent) { s.Tapped(&e.PointEvent) }

// DragEnd implements fyne.Draggable.
func (s *Slider) DragEnd() {}

// CreateRenderer implements fyne.Widget.
func (s *Slider) CreateRenderer() fyne.WidgetRenderer {
	track, filled := &canvas.Rectangle{CornerRadius: 2}, &canvas.Rectangle{CornerRadius: 2}
	knob := &canvas.Rectangle{CornerRadius: knobSize / 2}
	return &Renderer{
		Widget: s,
		Parts:  []fyne.CanvasObject{track, filled, knob},
		Min:    func() fyne.Size { return fyne.NewSize(72, ControlHeight) },
		Arrange: func(size fyne.Size) {
			colors := theme.Colors()
			track.FillColor, filled.FillColor, knob.FillColor = colors.Line, colors.Accent, colors.Accent
			middle, travelled := size.Height/2, float32(s.Value)*(size.Width-knobSize)
			Place(track, 2, middle-2, size.Width-4, 4)
			Place(filled, 2, middle-2, travelled+4, 4)
			Place(knob, travelled, middle-knobSize/2, knobSize, knobSize)
		},
	}
}
