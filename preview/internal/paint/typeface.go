package paint

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// shifts is how many places within a pixel a glyph can start at.
const shifts = 4

// Typeface is a proportional font, with each measure and glyph kept once it is known.
// It sets one glyph after another and shapes nothing. It is for the UI thread alone.
type Typeface struct {
	Ascent, Descent float64 // in ems

	font    *sfnt.Font
	em      fixed.Int26_6 // the size at which measures come out in the font's own units
	buffer  sfnt.Buffer
	letters map[rune]letter
	kerning map[[2]sfnt.GlyphIndex]float64
	masks   map[maskKey]*image.Alpha
	faces   map[float64]font.Face
	widths  map[string]float64 // as Fyne asks for every label's at every frame
}

type letter struct {
	index   sfnt.GlyphIndex // 0 if it is not to be set
	advance float64         // in ems
}

type maskKey struct {
	char, shift int32
	size        float64
}

// NewTypeface reads a TrueType or OpenType file.
func NewTypeface(file []byte) (*Typeface, error) {
	parsed, err := opentype.Parse(file)
	if err != nil {
		return nil, err
	}
	t := &Typeface{
		font: parsed, em: fixed.Int26_6(parsed.UnitsPerEm()), letters: map[rune]letter{}, widths: map[string]float64{},
		kerning: map[[2]sfnt.GlyphIndex]float64{}, masks: map[maskKey]*image.Alpha{}, faces: map[float64]font.Face{},
	}
	metrics, err := parsed.Metrics(&t.buffer, t.em, font.HintingNone)
	t.Ascent, t.Descent = t.ems(metrics.Ascent), t.ems(metrics.Descent)
	return t, err
}

func (t *Typeface) ems(units fixed.Int26_6) float64 { return float64(units) / float64(t.em) }

// standsAlone is true of Latin letters and common punctuation, which neither join nor combine.
func standsAlone(char rune) bool {
	const softHyphen = 0xad
	return char < 0x250 && char != softHyphen || char >= '‐' && char <= '…'
}

func (t *Typeface) letter(char rune) letter {
	if !standsAlone(char) {
		return letter{}
	}
	l, known := t.letters[char]
	if !known {
		index, _ := t.font.GlyphIndex(&t.buffer, char) // 0 with an error
		if advance, err := t.font.GlyphAdvance(&t.buffer, index, t.em, font.HintingNone); err == nil {
			l = letter{index, t.ems(advance)}
		}
		t.letters[char] = l
	}
	return l
}

func (t *Typeface) kern(left, right sfnt.GlyphIndex) float64 {
	pair := [2]sfnt.GlyphIndex{left, right}
	gap, known := t.kerning[pair]
	if !known {
		units, _ := t.font.Kern(&t.buffer, left, right, t.em, font.HintingNone) // 0 where the font has none
		gap = t.ems(units)
		t.kerning[pair] = gap
	}
	return gap
}

// set tells place where each character starts, in ems.
func (t *Typeface) set(text string, place func(char rune, x float64)) (width float64, ok bool) {
	var last sfnt.GlyphIndex
	for _, char := range text {
		l := t.letter(char)
		if l.index == 0 {
			return 0, false
		}
		width += t.kern(last, l.index)
		place(char, width)
		width, last = width+l.advance, l.index
	}
	return width, true
}

// Width measures text in ems. ok is false if it needs shaping, or a glyph that the font lacks.
func (t *Typeface) Width(text string) (width float64, ok bool) {
	const mostKept, longest = 2048, 256
	if width, ok = t.widths[text]; ok {
		return width, true
	}
	if len(t.widths) == mostKept {
		clear(t.widths)
	}
	if width, ok = t.set(text, func(rune, float64) {}); ok && len(text) <= longest {
		t.widths[strings.Clone(text)] = width
	}
	return width, ok
}

// Draw writes text that [Typeface.Width] accepts, with an em of so many pixels. dst may be transparent.
func (t *Typeface) Draw(dst *image.RGBA, start image.Point, size float64, text string, ink color.Color) {
	source := image.NewUniform(ink)
	t.set(text, func(char rune, x float64) {
		at := int(math.Round(max(x, 0) * size * shifts))
		mask := t.mask(maskKey{char, int32(at % shifts), size})
		draw.DrawMask(dst, mask.Rect.Add(start).Add(image.Pt(at/shifts, 0)), source, image.Point{}, mask, mask.Rect.Min, draw.Over)
	})
}

func (t *Typeface) mask(key maskKey) *image.Alpha {
	if t.masks[key] == nil {
		if t.faces[key.size] == nil {
			t.faces[key.size] = must(opentype.NewFace(t.font, &opentype.FaceOptions{Size: key.size, DPI: 72}))
		}
		t.masks[key] = keepGlyph(t.faces[key.size], fixed.Int26_6(key.shift*64/shifts), key.char)
	}
	return t.masks[key]
}
