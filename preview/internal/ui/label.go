package ui

import (
	"image/color"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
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
)

func (t Tone) color() color.NRGBA {
	colors := theme.Colors()
	return [...]color.NRGBA{Muted: colors.Muted, Normal: colors.Text, Changed: colors.Changed, Bad: colors.Bad}[t]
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

// CreateRenderer implements fyne.Widget.
func (l *Label) CreateRenderer() fyne.WidgetRenderer {
	text := canvas.NewText("", nil)
	return &Renderer{
		Widget: l,
		Parts:  []fyne.CanvasObject{text},
		Min:    func() fyne.Size { return fyne.NewSize(l.Width, 16) },
		Arrange: func(size fyne.Size) {
			text.Color, text.TextSize, text.Alignment = l.Tone.color(), l.TextSize, l.Align
			text.TextStyle.Bold = l.Bold
			text.Text = shorten(text, l.Text, size.Width, l.KeepEnd)
			text.Resize(size)
		},
	}
}

// shorten makes one line of s that is no wider than room in the style of text.
func shorten(style *canvas.Text, s string, room float32, keepEnd bool) string {
	const (
		longest = 1024 // bytes; more than fit on any screen
		endKept = 7    // runes; an extension and a number
	)
	if room <= 0 {
		return ""
	}
	if len(s) > longest {
		s = s[:longest/2] + s[len(s)-longest/2:]
	}
	line := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
	runes := []rune(line)
	for keep := len(runes); keep > 0; {
		width := fyne.MeasureText(line, style.TextSize, style.TextStyle).Width
		if width <= room {
			return line
		}
		// Measuring is slow, so guess by proportion.
		keep = min(keep-1, int(float32(keep)*room/width))
		end := 0
		if keepEnd {
			end = min(keep/2, endKept)
		}
		line = string(runes[:keep-end]) + "…" + string(runes[len(runes)-end:])
	}
	return ""
}
