// Package parts holds the window's own widgets. They know nothing of archives.
package parts

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview"
	"rummage/preview/control"
)

// Pad leaves room around an object.
func Pad(o fyne.CanvasObject, vertical, horizontal float32) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

// Column stacks objects with no gap. Those that are visible get their least height, and the one at fill the rest.
func Column(fill int, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(column(fill), objects...)
}

type column int

func (c column) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	heights, rest := make([]float32, len(objects)), size.Height
	for at, o := range objects {
		if o.Visible() && at != int(c) {
			o.Resize(fyne.NewSize(size.Width, o.Size().Height)) // wrapped text knows its height only from its width
			heights[at] = o.MinSize().Height
			rest -= heights[at]
		}
	}
	if c >= 0 {
		heights[c] = rest
	}
	var y float32
	for at, o := range objects {
		control.Place(o, 0, y, size.Width, heights[at])
		y += heights[at]
	}
}

func (column) MinSize(objects []fyne.CanvasObject) (least fyne.Size) {
	for _, o := range objects {
		if o.Visible() {
			size := o.MinSize()
			least = fyne.NewSize(max(least.Width, size.Width), least.Height+size.Height)
		}
	}
	return least
}

// Slot shows one object at a time.
type Slot struct{ *fyne.Container }

// NewSlot makes an empty slot.
func NewSlot() Slot { return Slot{container.NewStack()} }

// Hold shows an object in place of the last.
func (s Slot) Hold(o fyne.CanvasObject) {
	if s.Held() != o {
		s.Objects = []fyne.CanvasObject{o}
		control.Place(o, 0, 0, s.Size().Width, s.Size().Height)
		s.Refresh()
	}
}

// Tell shows a message in place of the last object.
func (s Slot) Tell(icon fyne.Resource, title, explanation string, actions ...preview.Action) {
	message := preview.NewMessage()
	message.Set(icon, title, explanation, actions...)
	s.Hold(message)
}

// Held is the object that shows, or nil.
func (s Slot) Held() fyne.CanvasObject {
	if len(s.Objects) == 0 {
		return nil
	}
	return s.Objects[0]
}

// Ground lays an object over a colour of the palette.
func Ground(pick func(theme.Palette) color.NRGBA, o fyne.CanvasObject) *fyne.Container {
	g := &ground{pick: pick}
	g.ExtendBaseWidget(g)
	return container.NewStack(g, o)
}

// Surface is the colour that content lies on.
func Surface(p theme.Palette) color.NRGBA { return p.Surface }

type ground struct {
	widget.BaseWidget
	pick func(theme.Palette) color.NRGBA
}

func (g *ground) CreateRenderer() fyne.WidgetRenderer {
	fill := &canvas.Rectangle{}
	return &control.Renderer{Widget: g, Parts: []fyne.CanvasObject{fill}, Arrange: func(size fyne.Size) {
		fill.FillColor = g.pick(theme.Colors())
		fill.Resize(size)
	}}
}

// Paragraph is plain text that wraps.
func Paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

// Heading is a small title over a section.
func Heading(text string) *widget.Label {
	return &widget.Label{Text: text, TextStyle: fyne.TextStyle{Bold: true}, SizeName: fynetheme.SizeNameCaptionText, Importance: widget.HighImportance}
}

// Line is a label with text from the start.
func Line(text string, tone control.Tone) *control.Label {
	label := control.NewLabel(tone)
	label.Text = text
	return label
}

// Holds reports whether a position in the window lies on an object that is shown, and where on it.
func Holds(o fyne.CanvasObject, absolute fyne.Position) (fyne.Position, bool) {
	at := absolute.Subtract(fyne.CurrentApp().Driver().AbsolutePositionForObject(o))
	return at, o.Visible() && at.X >= 0 && at.Y >= 0 && at.X < o.Size().Width && at.Y < o.Size().Height
}

// Rearrange lays a container out again without drawing all that is in it anew.
func Rearrange(c *fyne.Container) {
	c.Layout.Layout(c.Objects, c.Size())
	canvas.Refresh(c)
}

// AtLeast gives an object a least size.
func AtLeast(o fyne.CanvasObject, width, height float32) *fyne.Container {
	return Arranged(o.Resize, func() fyne.Size { return o.MinSize().Max(fyne.NewSize(width, height)) }, o)
}

// Arranged is a container whose objects a function places.
func Arranged(arrange func(fyne.Size), least func() fyne.Size, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&arranged{arrange, least}, objects...)
}

// Least is a least size that never changes.
func Least(width, height float32) func() fyne.Size {
	return func() fyne.Size { return fyne.NewSize(width, height) }
}

type arranged struct {
	arrange func(fyne.Size)
	least   func() fyne.Size
}

func (a *arranged) MinSize([]fyne.CanvasObject) fyne.Size        { return a.least() }
func (a *arranged) Layout(_ []fyne.CanvasObject, size fyne.Size) { a.arrange(size) }

// Fact is a name beside a value that may wrap.
func Fact(name string, nameWidth float32, value fyne.CanvasObject) *fyne.Container {
	const overlap = 3 // takes back the padding that Fyne puts around text, to keep facts close
	label := Line(name, control.Muted)
	return Arranged(func(size fyne.Size) {
		control.Place(label, 4, 0, nameWidth-4, 20)
		control.Place(value, nameWidth, -overlap, size.Width-nameWidth, size.Height+2*overlap)
	}, func() fyne.Size { return fyne.NewSize(nameWidth+40, value.MinSize().Height-2*overlap) }, label, value)
}
