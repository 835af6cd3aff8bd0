package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
)

const (
	barMargin = 5
	groupGap  = 8
	rowGap    = 4
)

// Group keeps controls together on one row of a bar.
func Group(controls ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(2), controls...)
}

// Bar is a row of controls, which wraps when it is short of room. A Label or a
// spacer among them takes what room is left over.
type Bar []fyne.CanvasObject

// Frame is a body on the content's surface, with bars of controls beneath it.
type Frame struct {
	widget.BaseWidget
	body fyne.CanvasObject
	bars []Bar

	covered bool
}

// NewFrame makes a frame. Refresh it after showing or hiding a control.
func NewFrame(body fyne.CanvasObject, bars ...Bar) *Frame {
	f := &Frame{body: body, bars: bars}
	f.ExtendBaseWidget(f)
	return f
}

// Covered says that the body paints all of its own ground. Without a graphics card, painting it twice shows.
func (f *Frame) Covered() *Frame {
	f.covered = true
	return f
}

// CreateRenderer implements fyne.Widget.
func (f *Frame) CreateRenderer() fyne.WidgetRenderer {
	surface, ground, line := &canvas.Rectangle{}, &canvas.Rectangle{}, &canvas.Rectangle{}
	parts := []fyne.CanvasObject{surface, f.body, ground, line}
	if f.covered {
		parts = parts[1:]
	}
	for _, bar := range f.bars {
		parts = append(parts, bar...)
	}
	arrange := func(size fyne.Size) {
		var rows []Bar
		for _, bar := range f.bars {
			rows = append(rows, bar.wrap(size.Width-2*barMargin)...)
		}
		top := size.Height
		if len(rows) > 0 {
			top -= float32(len(rows))*(ControlHeight+rowGap) - rowGap + 2*barMargin + 1
		}
		for i, row := range rows {
			row.place(top+1+barMargin+float32(i)*(ControlHeight+rowGap), size.Width-2*barMargin)
		}
		colors := theme.Colors()
		surface.FillColor, ground.FillColor, line.FillColor = colors.Surface, colors.Background, colors.Line
		ShowIf(len(rows) > 0, ground, line)
		Place(surface, 0, 0, size.Width, top)
		Place(f.body, 0, 0, size.Width, top)
		Place(ground, 0, top, size.Width, size.Height-top)
		Place(line, 0, top, size.Width, 1)
	}
	return &Renderer{Widget: f, Parts: parts, Arrange: arrange}
}

func stretches(o fyne.CanvasObject) bool {
	switch o := o.(type) {
	case *Label, layout.SpacerObject:
		return true
	case *Slider:
		return o.Stretches
	}
	return false
}

// wrap splits the visible controls into rows. A row of nothing but a spacer is dropped.
func (b Bar) wrap(width float32) []Bar {
	var rows []Bar
	var row Bar
	var used float32
	flush := func() {
		if used > 0 {
			rows = append(rows, row)
		}
		row, used = nil, 0
	}
	for _, control := range b {
		if !control.Visible() {
			continue
		}
		if need := control.MinSize().Width; need > 0 {
			if used+need > width {
				flush()
			}
			used += need + groupGap
		}
		row = append(row, control)
	}
	flush()
	return rows
}

func (b Bar) place(y, width float32) {
	spare := width + groupGap
	for _, control := range b {
		if need := control.MinSize().Width; need > 0 {
			spare -= need + groupGap
		}
	}
	x := float32(barMargin)
	for _, control := range b {
		need := min(control.MinSize().Width, width)
		given, inset := need, float32(0)
		if stretches(control) {
			given, spare, inset = need+max(spare, 0), 0, 4
		}
		height := float32(ControlHeight)
		if _, isField := control.(*Entry); isField { // which would scroll in less than it asks for
			height = control.MinSize().Height
		}
		Place(control, x+inset, y-(height-ControlHeight)/2, given-inset, height)
		if x += given; need > 0 {
			x += groupGap
		}
	}
}
