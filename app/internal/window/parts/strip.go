package parts

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"rummage/preview/control"
)

// Tab is what one tab of a [Strip] shows.
type Tab struct {
	Icon    fyne.Resource
	Title   string
	Changed bool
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
	s.Container = container.New(stripLayout{s})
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
func (s *Strip) Beside(tools fyne.CanvasObject) *fyne.Container {
	layout := &besideLayout{strip: s}
	layout.box = container.New(layout, tools, s.Container)
	return layout.box
}

type besideLayout struct {
	box   *fyne.Container
	strip *Strip
}

func (l *besideLayout) wraps() bool {
	return l.box.Size().Width > 0 && l.box.Objects[0].MinSize().Width+l.strip.wanted() > l.box.Size().Width
}

func (l *besideLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	if l.wraps() {
		return fyne.NewSize(l.box.Objects[0].MinSize().Width, 2*tabHeight+2)
	}
	return fyne.NewSize(l.box.Objects[0].MinSize().Width, tabHeight)
}

func (l *besideLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	width := objects[0].MinSize().Width
	if control.Place(objects[0], 0, 0, width, tabHeight); l.wraps() {
		control.Place(objects[1], 0, tabHeight+2, size.Width, tabHeight)
	} else {
		control.Place(objects[1], width, 0, size.Width-width, tabHeight)
	}
}

type stripLayout struct{ *Strip }

func (stripLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(120, tabHeight) }

// Layout narrows the tabs that are not in front, if there is no room for all.
func (l stripLayout) Layout(tabs []fyne.CanvasObject, size fyne.Size) {
	var front, x float32
	if l.current >= 0 && l.current < len(tabs) {
		front = tabs[l.current].MinSize().Width
	}
	scale := min(1, (size.Width-front)/(l.wanted()-front+1))
	for at, tab := range tabs {
		width := tab.MinSize().Width
		if at != l.current {
			width *= scale
		}
		control.Place(tab, x, (size.Height-tabHeight)/2, width, tabHeight)
		x += width
	}
}
