package parts

import (
	"image/color"
	"slices"
	"strconv"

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
	Folder  string // tells apart two of one title, in the list of all
	Changed bool
}

// Text is the title, marked if there are changes.
func (t Tab) Text() string {
	if t.Changed {
		return t.Title + " •"
	}
	return t.Title
}

// Strip is a row of tabs. Where they do not fit, those behind keep only their titles;
// and where that is not enough the row scrolls, and a button lists them all.
type Strip struct {
	*fyne.Container
	OnPicked, OnClosed func(index int)
	OnMenu             func(absolute fyne.Position) // after OnPicked

	tabs    []Tab
	views   []*tabView
	all     *control.Button
	current int
	first   int  // the leftmost in view
	follows bool // the current one is kept in view, until the user scrolls
	wheeled float32
}

// NewStrip makes a strip with no tabs.
func NewStrip() *Strip {
	s := &Strip{}
	s.all = control.NewButton("", fynetheme.MenuDropDownIcon(), s.OfferTabs)
	s.Container = Arranged(s.arrange, Least(120, tabHeight))
	return s
}

// Set shows tabs, with one in front. It reports whether that is any change.
func (s *Strip) Set(tabs []Tab, current int) bool {
	if slices.Equal(tabs, s.tabs) && current == s.current {
		return false
	}
	s.tabs, s.current, s.follows, s.views, s.Objects = tabs, current, true, nil, nil
	for at, tab := range tabs {
		view := &tabView{Tab: tab, strip: s, index: at}
		view.ExtendBaseWidget(view)
		s.views = append(s.views, view)
		s.Objects = append(s.Objects, view)
	}
	s.all.Text = strconv.Itoa(len(tabs)) + " tabs"
	s.Objects = append(s.Objects, s.all)
	s.Refresh()
	return true
}

// OfferTabs lists all the tabs, to pick one from.
func (s *Strip) OfferTabs() {
	rows := make([]Row, len(s.tabs))
	for at, tab := range s.tabs {
		rows[at] = Row{Icon: tab.Icon, Text: tab.Title, Detail: tab.Folder, Changed: tab.Changed}
	}
	var under fyne.CanvasObject = s.Container
	if s.all.Visible() {
		under = s.all
	}
	DropDown(under, rows, s.current, s.OnPicked)
}

// IndexAt finds the tab at a position in the window, or -1.
func (s *Strip) IndexAt(absolute fyne.Position) int {
	return slices.IndexFunc(s.views, func(view *tabView) bool {
		_, on := Holds(view, absolute)
		return on
	})
}

const (
	tabHeight   = 28
	closerWidth = 26
	// tabTrim is what a tab saves by leaving out its icon and its cross.
	tabTrim = iconSize + closerWidth + 6
)

func (s *Strip) wanted() (width float32) {
	for _, view := range s.views {
		width += view.MinSize().Width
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

func (s *Strip) arrange(size fyne.Size) {
	const widestTrimmed = 130
	widths, trims := make([]float32, len(s.views)), s.wanted() > size.Width
	for at, view := range s.views {
		widths[at] = view.MinSize().Width
		if trims && at != s.current {
			widths[at] = min(widths[at]-tabTrim, widestTrimmed)
		}
	}
	room := size.Width
	control.ShowIf(trims, s.all)
	if trims {
		room -= s.all.MinSize().Width
		control.Place(s.all, room, 2, s.all.MinSize().Width, tabHeight-4)
	}
	s.first = min(s.first, firstToShow(widths, len(widths)-1, room))
	if s.follows && s.current >= 0 {
		s.first = max(min(s.first, s.current), firstToShow(widths, s.current, room))
	}
	var x float32
	for at, view := range s.views {
		control.ShowIf(at == s.first || at > s.first && x+widths[at] <= room, view)
		if at >= s.first {
			control.Place(view, x, (size.Height-tabHeight)/2, widths[at], tabHeight)
			x += widths[at]
		}
	}
}

// firstToShow is the leftmost tab from which the row reaches to the last one wanted.
func firstToShow(widths []float32, last int, room float32) int {
	for at := last; at >= 0; at-- {
		if room -= widths[at]; room < 0 {
			return min(at+1, last)
		}
	}
	return 0
}

func (s *Strip) scrolled(by fyne.Delta) {
	s.wheeled -= by.DX + by.DY
	if steps := int(s.wheeled / control.Notch); steps != 0 {
		s.first, s.follows, s.wheeled = max(0, s.first+steps), false, 0
		Rearrange(s.Container)
	}
}

type tabView struct {
	widget.BaseWidget
	Tab
	strip *Strip
	index int
}

func (v *tabView) Tapped(*fyne.PointEvent) { v.strip.OnPicked(v.index) }

func (v *tabView) TappedSecondary(e *fyne.PointEvent) {
	v.strip.OnPicked(v.index)
	v.strip.OnMenu(e.AbsolutePosition)
}

func (v *tabView) Scrolled(e *fyne.ScrollEvent) { v.strip.scrolled(e.Scrolled) }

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
			left, right, roomy := float32(8), size.Width-4, v.MinSize().Width-1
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
