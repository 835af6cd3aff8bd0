package ui

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
)

// Text sizes.
const (
	TextSize  = 12
	SmallSize = 11
)

// Tone is the part that a text plays, which decides its colour.
type Tone int

// The tones.
const (
	Muted Tone = iota
	Normal
	Changed
	Bad
	Accent
)

func (t Tone) color() color.NRGBA {
	colors := theme.Colors()
	return [...]color.NRGBA{
		Muted: colors.Muted, Normal: colors.Text, Changed: colors.Changed, Bad: colors.Bad, Accent: colors.Accent,
	}[t]
}

// Label is one line of text, shortened to the room that it is given.
type Label struct {
	widget.BaseWidget
	Text     string
	Tone     Tone
	TextSize float32
	Bold     bool
	Align    fyne.TextAlign
	KeepEnd  bool    // shorten in the middle, as names often differ only at their ends
	Whole    bool    // show nothing rather than a part
	Width    float32 // the least room to ask for
}

// NewLabel makes an empty label.
func NewLabel(tone Tone) *Label {
	l := &Label{Tone: tone, TextSize: TextSize}
	l.ExtendBaseWidget(l)
	return l
}

// SetText changes the text.
func (l *Label) SetText(text string) {
	if text != l.Text {
		l.Text = text
		l.Refresh()
	}
}

// TextWidth is the room that the whole text takes.
func (l *Label) TextWidth() float32 {
	width, _ := measure(l.Text, l.TextSize, fyne.TextStyle{Bold: l.Bold})
	return width
}

// within is the text to show in some room. Of a row of facts, the last are left out whole.
func (l *Label) within(room float32) string {
	const betweenFacts = " · "
	text := l.Text
	fits := func() bool {
		width, _ := measure(text, l.TextSize, fyne.TextStyle{Bold: l.Bold})
		return width <= room
	}
	for !l.KeepEnd && strings.Contains(text, betweenFacts) && !fits() {
		text = text[:strings.LastIndex(text, betweenFacts)]
	}
	if l.Whole && !fits() {
		return ""
	}
	return text
}

// CreateRenderer implements fyne.Widget.
func (l *Label) CreateRenderer() fyne.WidgetRenderer {
	c := newCaption()
	return &Renderer{
		Widget: l,
		Parts:  []fyne.CanvasObject{c.text, c.letters},
		Min:    func() fyne.Size { return fyne.NewSize(l.Width, 16) },
		Arrange: func(size fyne.Size) {
			c.text.Color, c.text.TextSize, c.text.Alignment, c.text.TextStyle.Bold = l.Tone.color(), l.TextSize, l.Align, l.Bold
			c.show(l.within(size.Width), 0, size, l.KeepEnd)
		},
	}
}
