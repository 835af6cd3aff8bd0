package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"rummage/preview/control"
)

// Fact is a name beside a value that may wrap.
func Fact(name string, nameWidth float32, value fyne.CanvasObject) *fyne.Container {
	return container.New(factLayout(nameWidth), Line(name, control.Muted), value)
}

type factLayout float32

// factOverlap takes back the padding that Fyne puts around text, to keep facts close.
const factOverlap = 3

func (l factLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(float32(l)+40, objects[1].MinSize().Height-2*factOverlap)
}

func (l factLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	control.Place(objects[0], 4, 0, float32(l)-4, 20)
	control.Place(objects[1], float32(l), -factOverlap, size.Width-float32(l), size.Height+2*factOverlap)
}
