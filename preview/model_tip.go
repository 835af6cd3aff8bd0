package preview

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/preview/internal/ui"
)

// nameTip names the object that the pointer rests on.
type nameTip struct {
	ground *canvas.Rectangle
	label  *ui.Label
	rested ui.Timer
}

func newNameTip() nameTip {
	t := nameTip{ground: &canvas.Rectangle{CornerRadius: 4, StrokeWidth: 1}, label: ui.NewLabel(ui.Normal)}
	t.ground.Hidden, t.label.Hidden = true, true
	return t
}

func (t *nameTip) hide() {
	t.rested.Stop()
	ui.ShowIf(false, t.ground, t.label)
}

// show puts words beside the pointer, within a room.
func (t *nameTip) show(words string, pointer fyne.Position, room fyne.Size) {
	const margin, height, away = 6, 22, 16
	t.label.SetText(words)
	width := min(t.label.TextWidth()+2*margin+1, room.Width)
	x, y := min(pointer.X+away, room.Width-width), pointer.Y+away
	if y+height > room.Height {
		y = pointer.Y - away - height
	}
	t.ground.FillColor, t.ground.StrokeColor = theme.Colors().Background, theme.Colors().Line
	ui.Place(t.ground, x, y, width, height)
	ui.Place(t.label, x+margin, y, width-2*margin, height)
	ui.ShowIf(true, t.ground, t.label)
}

// nameLater waits for the pointer to rest, since finding what is under it takes a pass over the scene.
func (v *modelView) nameLater(at fyne.Position) {
	const rest = 60 * time.Millisecond
	v.tip.rested.After(rest, func() {
		words := ""
		if v.ready() {
			words = v.describe(v.stage.Pick(v.View, v.pixels, v.pixelAt(at)))
		}
		if words == "" {
			v.tip.hide()
		} else {
			v.tip.show(words, at, v.Size())
		}
	})
}

// describe is empty for what is neither an object nor a marker, such as the ground.
func (v *modelView) describe(key string) string {
	if at := slices.IndexFunc(v.scene.Objects, func(o model.Object) bool { return o.Key == key }); at >= 0 {
		return v.names[key] + " · " + v.scene.Objects[at].Type
	}
	if slices.ContainsFunc(v.scene.Markers, func(m model.Marker) bool { return m.Key == key }) {
		return v.names[key]
	}
	return ""
}
