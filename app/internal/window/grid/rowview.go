package grid

import (
	"image/color"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/window/parts"
	"rummage/assets/theme"
	"rummage/preview/control"
)

var checked = sync.OnceValue(func() fyne.Resource {
	return fynetheme.NewPrimaryThemedResource(fynetheme.CheckButtonCheckedIcon())
})

// rowView draws a row. Only the spots that have changed are drawn anew, so that a drag in the level costs little.
type rowView struct {
	widget.BaseWidget
	ground *canvas.Rectangle
	spots  []*spotView
	state  rowState
}

type rowState struct{ heading, hovered, current bool }

func newRowView() *rowView {
	v := &rowView{ground: &canvas.Rectangle{}}
	v.ExtendBaseWidget(v)
	return v
}

func (v *rowView) set(state rowState, spots []spot) {
	grown := len(spots) > len(v.spots)
	for len(v.spots) < len(spots) {
		v.spots = append(v.spots, newSpotView())
	}
	for at, view := range v.spots {
		if at < len(spots) {
			view.set(spots[at])
		}
		control.ShowIf(at < len(spots), view)
	}
	changed := state != v.state
	v.state = state
	switch {
	case grown:
		v.Refresh()
	case changed:
		v.paintGround()
		v.ground.Refresh()
	}
}

func (v *rowView) paintGround() {
	colors := theme.Colors()
	switch {
	case v.state.current:
		v.ground.FillColor = theme.Fade(colors.Selection, colors.Selection.A/2)
	case v.state.heading:
		v.ground.FillColor = colors.Background
	case v.state.hovered:
		v.ground.FillColor = theme.Fade(colors.Hover, colors.Hover.A/2)
	default:
		v.ground.FillColor = color.Transparent
	}
}

func (v *rowView) CreateRenderer() fyne.WidgetRenderer {
	r := &control.Renderer{Widget: v}
	r.Arrange = func(size fyne.Size) {
		v.paintGround()
		v.ground.Resize(size)
		r.Parts = append(r.Parts[:0], v.ground)
		for _, view := range v.spots {
			r.Parts = append(r.Parts, view)
		}
	}
	r.Arrange(v.Size())
	return r
}

// textAt reports whether x lies on the words of the spot at an index.
func (v *rowView) textAt(index int, x float32) bool {
	view := v.spots[index]
	x -= view.spot.x + view.text.Position().X
	return x >= 0 && x <= min(view.text.TextWidth(), view.text.Size().Width)
}

// spotAt is the index of the spot that lies at x, or -1.
func (v *rowView) spotAt(x float32) int {
	return slices.IndexFunc(v.spots, func(view *spotView) bool {
		return view.Visible() && x >= view.spot.x && x < view.spot.x+view.spot.width
	})
}

type spotView struct {
	widget.BaseWidget
	spot       spot
	box        *canvas.Rectangle
	icon       *canvas.Image
	part, text *control.Label
}

func newSpotView() *spotView {
	v := &spotView{
		box: &canvas.Rectangle{CornerRadius: 4}, icon: &canvas.Image{},
		part: control.NewLabel(control.Muted), text: control.NewLabel(control.Normal),
	}
	v.part.TextSize = 11
	v.ExtendBaseWidget(v)
	return v
}

func (v *spotView) set(s spot) {
	v.spot.target = s.target // a new form has new pointers, which change nothing that is drawn
	if s != v.spot {
		v.spot = s
		control.Place(v, s.x, 0, s.width, parts.RowHeight)
		v.Refresh()
	}
}

func (v *spotView) CreateRenderer() fyne.WidgetRenderer {
	return &control.Renderer{Widget: v, Parts: []fyne.CanvasObject{v.box, v.icon, v.part, v.text}, Arrange: v.arrange}
}

func (v *spotView) arrange(size fyne.Size) {
	s, colors := v.spot, theme.Colors()
	left, right, iconX := float32(0), size.Width, float32(0)
	v.box.FillColor, v.box.StrokeColor, v.box.StrokeWidth = color.Transparent, colors.Line, 0
	switch {
	case s.swatch.A != 0:
		v.box.FillColor, v.box.StrokeWidth = s.swatch, 1
	case s.boxed && s.icon != nil:
		left, right, iconX = textInset, right-iconRoom, right-iconRoom
	case s.boxed:
		left, right = textInset, right-2
	case s.icon != nil:
		left = iconRoom
	}
	if s.sunken {
		v.box.FillColor = colors.Hover
	}
	if s.focused {
		v.box.StrokeColor, v.box.StrokeWidth = colors.Accent, 1
	}
	control.ShowIf(s.boxed || s.focused || s.swatch.A != 0, v.box)
	control.Place(v.box, 0, 2, size.Width, size.Height-4)

	v.icon.Resource = s.icon
	control.ShowIf(s.icon != nil, v.icon)
	control.Place(v.icon, iconX, (size.Height-iconSize)/2, iconSize, iconSize)

	v.part.Text = s.part
	control.ShowIf(s.part != "", v.part)
	if s.part != "" {
		width := v.part.TextWidth() + 1
		control.Place(v.part, left, 0, width, size.Height)
		left += width + 4
	}
	v.text.Text, v.text.Tone, v.text.Bold, v.text.KeepEnd = s.text, s.tone, s.bold, s.target != nil
	control.ShowIf(s.text != "", v.text)
	control.Place(v.text, left, 0, right-left, size.Height)
}
