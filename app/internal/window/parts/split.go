package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/control"
)

// Split is a side panel beside a main one, with a line between them to drag. The
// side panel keeps its width when the window grows.
type Split struct {
	*fyne.Container
	// Width is the side panel's, as far as there is room. Rearrange the split after changing it.
	Width float32

	side, main fyne.CanvasObject
	onRight    bool
	grip       *grip
}

// NewSplit puts side to the left of main, or to its right.
func NewSplit(side, main fyne.CanvasObject, onRight bool) *Split {
	s := &Split{side: side, main: main, onRight: onRight}
	s.grip = &grip{split: s}
	s.grip.ExtendBaseWidget(s.grip)
	s.Container = Arranged(s.arrange, s.least, side, main, s.grip)
	if onRight {
		s.Objects[0], s.Objects[1] = main, side // Tab goes from left to right
	}
	return s
}

const gripReach = 3 // to each side of the line

func (s *Split) least() fyne.Size {
	side, main := s.side.MinSize(), s.main.MinSize()
	return fyne.NewSize(side.Width+1+main.Width, max(side.Height, main.Height))
}

func (s *Split) arrange(size fyne.Size) {
	width := float32(int(max(s.side.MinSize().Width, min(s.Width, size.Width-1-s.main.MinSize().Width))))
	left, right, line := s.side, s.main, width
	if s.onRight {
		left, right, line = s.main, s.side, size.Width-width-1
	}
	control.Place(left, 0, 0, line, size.Height)
	control.Place(right, line+1, 0, size.Width-line-1, size.Height)
	control.Place(s.grip, line-gripReach, 0, 2*gripReach+1, size.Height)
}

type grip struct {
	widget.BaseWidget
	split *Split
}

func (g *grip) Cursor() desktop.Cursor { return desktop.HResizeCursor }

func (g *grip) Dragged(e *fyne.DragEvent) {
	s := g.split
	at, _ := Holds(s.Container, e.AbsolutePosition)
	if s.Width = at.X; s.onRight {
		s.Width = s.Size().Width - at.X
	}
	Rearrange(s.Container)
}

func (g *grip) DragEnd() { g.split.Width = g.split.side.Size().Width }

func (g *grip) CreateRenderer() fyne.WidgetRenderer {
	line := &canvas.Rectangle{}
	return &control.Renderer{Widget: g, Parts: []fyne.CanvasObject{line}, Arrange: func(size fyne.Size) {
		line.FillColor = theme.Colors().Line
		control.Place(line, gripReach, 0, 1, size.Height)
	}}
}
