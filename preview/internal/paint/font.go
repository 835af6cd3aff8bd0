package paint

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"sync"

	fynetheme "fyne.io/fyne/v2/theme"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Font is Fyne's monospaced font at one size, with each glyph kept once drawn.
// What it lacks comes from the system's fonts. It is for the UI thread alone.
type Font struct {
	Advance int // pixels from one character to the next
	size    float64
	face    font.Face
	glyphs  map[rune]*image.Alpha
}

var (
	typeface = sync.OnceValue(func() *opentype.Font {
		return must(opentype.Parse(fynetheme.DefaultTextMonospaceFont().Content()))
	})
	fonts = map[float64]*Font{}
)

// must is for the font built into the program, and for faces of a parsed font. Neither can fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Mono is the font whose em is so many pixels.
func Mono(size float64) *Font {
	size = math.Round(size*2) / 2
	if fonts[size] == nil {
		face := must(opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: 72}))
		advance, _ := face.GlyphAdvance('0')
		fonts[size] = &Font{Advance: max(advance.Round(), 1), size: size, face: face, glyphs: map[rune]*image.Alpha{}}
	}
	return fonts[size]
}

// Draw writes text that starts at x on a baseline.
func (f *Font) Draw(dst *image.RGBA, x, baseline int, text string, ink color.NRGBA) {
	for _, char := range text {
		f.DrawRune(dst, x, baseline, char, ink)
		x += f.Advance * Columns(char)
	}
}

// DrawRune writes one character.
func (f *Font) DrawRune(dst *image.RGBA, x, baseline int, char rune, ink color.NRGBA) {
	glyph := f.glyph(char)
	for gy := glyph.Rect.Min.Y; gy < glyph.Rect.Max.Y; gy++ {
		for gx, cover := range glyph.Pix[glyph.PixOffset(glyph.Rect.Min.X, gy):][:glyph.Rect.Dx()] {
			blend(dst, x+glyph.Rect.Min.X+gx, baseline+gy, ink, cover)
		}
	}
}

func (f *Font) glyph(char rune) *image.Alpha {
	glyph := f.glyphs[char]
	if glyph != nil {
		return glyph
	}
	if _, has := f.face.GlyphAdvance(char); !has {
		const fillsTwoColumns = 1.1
		glyph = systemGlyph(char, f.size*fillsTwoColumns)
	}
	if glyph == nil {
		glyph = keepGlyph(f.face, 0, char)
	}
	f.glyphs[char] = glyph
	return glyph
}

// keepGlyph copies a glyph out of a face, which reuses its mask. A character that the font lacks comes back as its box.
func keepGlyph(face font.Face, shift fixed.Int26_6, char rune) *image.Alpha {
	bounds, mask, at, _, _ := face.Glyph(fixed.Point26_6{X: shift}, char)
	glyph := image.NewAlpha(bounds)
	if mask != nil {
		draw.Draw(glyph, bounds, mask, at, draw.Src)
	}
	return glyph
}
