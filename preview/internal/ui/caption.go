package ui

import (
	"image"
	"math"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/preview/internal/paint"
)

// caption is one line of text, drawn from kept glyphs. Fyne shapes and rasterises each new
// line from its outlines, which makes a screenful of names late, and keeps its texture for
// a while. So it is given only what a [paint.Typeface] cannot set.
type caption struct {
	text    *canvas.Text // has the words and their style, whichever of the two shows
	letters *canvas.Raster
}

const (
	// captionStep makes a raster a whole number of pixels at each of Fyne's scales, which are in tenths.
	captionStep = 10
	// overhang is room for a glyph that reaches beyond its advance.
	overhang = 1
	// offTie keeps both edges of a raster from lying half way between pixels, where they may round apart.
	offTie = 0.01
)

func newCaption() *caption {
	c := &caption{text: &canvas.Text{TextSize: TextSize}}
	c.letters = NewRaster(c.draw)
	c.text.Hidden, c.letters.Hidden = true, true
	return c
}

var typefaces = map[string]*paint.Typeface{}

// typeface is nil for a font that cannot be read here.
func typeface(style fyne.TextStyle) *paint.Typeface {
	file := fynetheme.Font(style)
	face, known := typefaces[file.Name()]
	if !known {
		if parsed, err := paint.NewTypeface(file.Content()); err == nil {
			face = parsed
		}
		typefaces[file.Name()] = face
	}
	return face
}

// measure gives a line's width, and the typeface that can set it or nil.
func measure(line string, size float32, style fyne.TextStyle) (float32, *paint.Typeface) {
	if face := typeface(style); face != nil {
		if ems, ok := face.Width(line); ok {
			return float32(ems) * size, face
		}
	}
	return fyne.MeasureText(line, size, style).Width, nil
}

// show puts as much of s as fits into a room that starts at x.
func (c *caption) show(s string, x float32, room fyne.Size, keepEnd bool) {
	text := c.text
	text.Text = shorten(text, s, room.Width, keepEnd)
	width, face := measure(text.Text, text.TextSize, text.TextStyle)
	ShowIf(face != nil && text.Text != "", c.letters)
	if ShowIf(face == nil, text); face == nil {
		Place(text, x, 0, room.Width, room.Height)
		return
	}
	switch text.Alignment {
	case fyne.TextAlignCenter:
		x += (room.Width - width) / 2
	case fyne.TextAlignTrailing:
		x += room.Width - width
	case fyne.TextAlignLeading:
	}
	height := float32(face.Ascent+face.Descent) * text.TextSize
	stepped := func(length float32) float32 { return float32(math.Ceil(float64(length)/captionStep)) * captionStep }
	Place(c.letters, x-overhang+offTie, max(room.Height-height, 0)/2+offTie, stepped(width+2*overhang), stepped(height))
}

func (c *caption) draw(dst *image.RGBA, scale float64) {
	clear(dst.Pix)
	if face := typeface(c.text.TextStyle); face != nil {
		size := float64(c.text.TextSize) * scale
		face.Draw(dst, image.Pt(int(math.Round(overhang*scale)), int(math.Ceil(face.Ascent*size))), size, c.text.Text, c.text.Color)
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
		width, _ := measure(line, style.TextSize, style.TextStyle)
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
