package preview

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/preview/internal/ui"
)

const captionHeight = 24

// Side is one half of a Pair.
type Side struct {
	Caption string // such as "Before"
	Content fyne.CanvasObject
}

// Pair shows two panes under captions. They go side by side, unless the room is taller than wide.
type Pair struct {
	pane
	// Stacked always puts one above the other: for sounds, so that their times line up.
	Stacked bool

	captions [2]*ui.Label
	halves   [2]*fyne.Container
}

// NewPair makes an empty pane.
func NewPair() *Pair {
	p := &Pair{}
	box := container.New(pairLayout{p}, widget.NewSeparator())
	for i := range p.halves {
		p.captions[i], p.halves[i] = ui.NewLabel(ui.Muted), container.NewStack()
		p.captions[i].Bold, p.captions[i].KeepEnd = true, true
		box.Objects = append(box.Objects, p.captions[i], p.halves[i])
	}
	p.captions[1].Tone = ui.Changed
	p.build(p, box)
	return p
}

// Set shows the older side and the newer. The caller still stops the panes.
func (p *Pair) Set(older, newer Side) {
	for i, side := range []Side{older, newer} {
		p.captions[i].Text = side.Caption
		p.halves[i].Objects = []fyne.CanvasObject{side.Content}
	}
	p.Refresh()
}

type pairLayout struct{ pair *Pair }

func (pairLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (l pairLayout) Layout(parts []fyne.CanvasObject, size fyne.Size) {
	half, second := size, fyne.Position{}
	if line := parts[0]; l.pair.Stacked || size.Height > size.Width {
		half.Height = float32(int(size.Height-1) / 2)
		second.Y = size.Height - half.Height
		ui.Place(line, 0, half.Height, size.Width, 1)
	} else {
		half.Width = float32(int(size.Width-1) / 2)
		second.X = size.Width - half.Width
		ui.Place(line, half.Width, 0, 1, size.Height)
	}
	for i, at := range []fyne.Position{{}, second} {
		ui.Place(l.pair.captions[i], at.X+9, at.Y, half.Width-18, captionHeight)
		ui.Place(l.pair.halves[i], at.X, at.Y+captionHeight, half.Width, half.Height-captionHeight)
	}
}
