package parts

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/control"
)

type tabView struct {
	widget.BaseWidget
	Tab
	strip *Strip
	index int
}

func (v *tabView) Tapped(*fyne.PointEvent) { v.strip.OnPicked(v.index) }

func (v *tabView) MouseDown(*desktop.MouseEvent) {}

func (v *tabView) MouseUp(e *desktop.MouseEvent) {
	if e.Button == desktop.MouseButtonTertiary {
		v.strip.OnClosed(v.index)
	}
}

func (v *tabView) CreateRenderer() fyne.WidgetRenderer {
	const widest = 220
	front := v.index == v.strip.current
	ground, icon := &canvas.Rectangle{CornerRadius: 6}, &canvas.Image{Resource: v.Icon}
	title := Line(v.Title, control.Muted)
	if front {
		title.Tone = control.Normal
	}
	if v.Changed {
		title.Text, title.Tone = v.Title+" •", control.Changed
	}
	title.KeepEnd = true
	closer := control.NewButton("", fynetheme.CancelIcon(), func() { v.strip.OnClosed(v.index) })
	return &control.Renderer{
		Widget: v, Parts: []fyne.CanvasObject{ground, icon, title, closer},
		Min: func() fyne.Size {
			return fyne.NewSize(min(widest, title.TextWidth()+iconSize+closerWidth+24), tabHeight)
		},
		Arrange: func(size fyne.Size) {
			ground.FillColor, ground.StrokeWidth = color.Transparent, 0
			if front {
				ground.FillColor, ground.StrokeColor, ground.StrokeWidth = theme.Colors().Surface, theme.Colors().Line, 1
			}
			control.Place(ground, 1, 0, size.Width-2, size.Height)
			left, right, roomy := float32(8), size.Width-4, min(104, v.MinSize().Width-1)
			if control.ShowIf(size.Width >= roomy, icon); icon.Visible() {
				control.Place(icon, left, (size.Height-iconSize)/2, iconSize, iconSize)
				left += iconSize + 5
			}
			if control.ShowIf(size.Width >= roomy || front, closer); closer.Visible() {
				right -= closerWidth - 2
				control.Place(closer, right, 3, closerWidth-4, size.Height-6)
			}
			control.Place(title, left, 0, right-left, size.Height)
		},
	}
}
