package ui

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
)

// ControlHeight is the height of every control in a bar.
const ControlHeight = 24

const (
	iconSize     = 16
	buttonMargin = 7
	iconGap      = 4
	widestButton = 170
)

// hover tracks the pointer for a widget that embeds it.
type hover struct {
	hovered bool
	changed func()
}

func (h *hover) MouseIn(*desktop.MouseEvent)    { h.hovered = true; h.changed() }
func (h *hover) MouseOut()                      { h.hovered = false; h.changed() }
func (h *hover) MouseMoved(*desktop.MouseEvent) {}

// Button is a flat button with an icon, words or both. Refresh it after changing a field.
type Button struct {
	widget.BaseWidget
	hover
	Text     string
	Icon     fyne.Resource
	On       bool // lit, as a switch that is on
	Primary  bool // filled, as the main thing to do
	Large    bool // roomy and outlined, to stand outside a bar
	Inactive bool
	OnTapped func()

	opensMenu bool // outlined, with the icon after the words
}

// NewButton makes a button. The text may be empty, or the icon nil.
func NewButton(text string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{Text: text, Icon: icon, OnTapped: tapped}
	b.changed = b.Refresh
	b.ExtendBaseWidget(b)
	return b
}

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(*fyne.PointEvent) {
	if !b.Inactive {
		b.OnTapped()
	}
}

func (b *Button) margin() float32 {
	if b.Large {
		return 2 * buttonMargin
	}
	return buttonMargin
}

func (b *Button) minSize() fyne.Size {
	if b.Text == "" {
		return fyne.NewSize(ControlHeight+2, ControlHeight)
	}
	width, _ := measure(b.Text, TextSize, fyne.TextStyle{})
	width = float32(math.Ceil(float64(width))) + 2*b.margin()
	if b.Icon != nil {
		width += iconSize + iconGap
	}
	if b.Large {
		return fyne.NewSize(width, ControlHeight+6)
	}
	return fyne.NewSize(min(width, widestButton), ControlHeight)
}

func (b *Button) colors() (fill color.NRGBA, ink fyne.ThemeColorName) {
	colors := theme.Colors()
	ink = fynetheme.ColorNameForeground
	switch {
	case b.Inactive:
		ink = fynetheme.ColorNameDisabled
	case b.Primary && b.hovered:
		fill, ink = theme.Fade(colors.Accent, 0xdd), fynetheme.ColorNameForegroundOnPrimary
	case b.Primary:
		fill, ink = colors.Accent, fynetheme.ColorNameForegroundOnPrimary
	case b.On:
		fill, ink = colors.Selection, fynetheme.ColorNamePrimary
	case b.hovered:
		fill = colors.Hover
	case b.opensMenu:
		fill = colors.Surface
	}
	return fill, ink
}

type inkedIcon struct {
	icon fyne.Resource
	ink  fyne.ThemeColorName
}

// CreateRenderer implements fyne.Widget.
func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	ground := &canvas.Rectangle{CornerRadius: 5}
	icon := &canvas.Image{}
	words := newCaption()
	var inked inkedIcon
	arrange := func(size fyne.Size) {
		fill, ink := b.colors()
		ground.FillColor = fill
		if b.opensMenu || b.Large && !b.Primary {
			ground.StrokeColor, ground.StrokeWidth = theme.Colors().Line, 1
		}
		ground.Resize(size)

		iconX, textX, room := b.margin()-1, b.margin(), size.Width-2*b.margin()
		ShowIf(b.Icon != nil, icon)
		if b.Icon != nil {
			room -= iconSize + iconGap
			switch {
			case b.Text == "":
				iconX = (size.Width - iconSize) / 2
			case b.opensMenu:
				iconX = size.Width - iconSize - iconGap
			default:
				textX += iconSize + iconGap
			}
			if wanted := (inkedIcon{b.Icon, ink}); wanted != inked { // a new resource is parsed and drawn anew
				inked, icon.Resource = wanted, fynetheme.NewColoredResource(b.Icon, ink)
			}
			Place(icon, iconX, (size.Height-iconSize)/2, iconSize, iconSize)
		}
		words.text.Color = fynetheme.Color(ink)
		words.show(b.Text, textX, fyne.NewSize(room, size.Height), true)
	}
	return &Renderer{Widget: b, Parts: []fyne.CanvasObject{ground, icon, words.text, words.letters}, Arrange: arrange, Min: b.minSize}
}
