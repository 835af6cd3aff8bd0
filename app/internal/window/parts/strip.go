package parts

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/control"
)

// Tab is what one tab of a [Strip] shows.
type Tab struct {
	Icon    fyne.Resource
	Title   string
	Changed bool
}

// Text is the title, marked if there are changes.
func (t Tab) Text() string {
	if t.Changed {
		return t.Title + " •"
	}
	return t.Title
}

// Strip is a row of tabs that share its width.
type Strip struct {
	*fyne.Container
	OnPicked, OnClosed func(index int)

	tabs    []Tab
	current int
}

// NewStrip makes a strip with no tabs.
func NewStrip() *Strip {
	s := &Strip{}
	s.Container = Arranged(s.arrange, Least(120, tabHeight))
	return s
}

// Set shows tabs, with one in front. It reports whether that is any change.
func (s *Strip) Set(tabs []Tab, current int) bool {
	if slices.Equal(tabs, s.tabs) && current == s.current {
		return false
	}
	s.tabs, s.current, s.Objects = tabs, current, nil
	for at, tab := range tabs {
		view := &tabView{Tab: tab, strip: s, index: at}
		view.ExtendBaseWidget(view)
		s.Objects = append(s.Objects, view)
	}
	s.Refresh()
	return true
}

// IndexAt finds the tab at a position in the window, or -1.
func (s *Strip) IndexAt(absolute fyne.Position) int {
	return slices.IndexFunc(s.Objects, func(o fyne.CanvasObject) bool {
		_, on := Holds(o, absolute)
		return on
	})
}

const (
	tabHeight   = 28
	closerWidth = 26
)

func (s *Strip) wanted() (width float32) {
	for _, tab := range s.Objects {
		width += tab.MinSize().Width
	}
	return width
}

// Beside puts the strip to the right of something, or under it when the tabs need the room.
func (s *Strip) Beside(tools fyne.CanvasObject) (box *fyne.Container) {
	top := func() float32 {
		if box.Size().Width > 0 && tools.MinSize().Width+s.wanted() > box.Size().Width {
			return tabHeight + 2
		}
		return 0
	}
	return Arranged(func(size fyne.Size) {
		left := tools.MinSize().Width
		control.Place(tools, 0, 0, left, tabHeight)
		if top() > 0 {
			left = 0
		}
		control.Place(s.Container, left, top(), size.Width-left, tabHeight)
	}, func() fyne.Size { return fyne.NewSize(tools.MinSize().Width, top()+tabHeight) }, tools, s.Container)
}

// arrange narrows the tabs that are not in front, if there is no room for all.
func (s *Strip) arrange(size fyne.Size) {
	tabs := s.Objects
	var front, x float32
	if s.current >= 0 && s.current < len(tabs) {
		front = tabs[s.current].MinSize().Width
	}
	scale := min(1, (size.Width-front)/(s.wanted()-front+1))
	for at, tab := range tabs {
		width := tab.MinSize().Width
		if at != s.current {
			width *= scale
		}
		control.Place(tab, x, (size.Height-tabHeight)/2, width, tabHeight)
		x += width
	}
}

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
	title := Line(v.Text(), control.Muted)
	if front {
		title.Tone = control.Normal
	}
	if v.Changed {
		title.Tone = control.Changed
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
