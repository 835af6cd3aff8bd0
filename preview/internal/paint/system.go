package paint

import (
	"image"
	"image/color"
	"io"
	"log"
	"math"
	"sync"

	"github.com/go-text/render"
	"github.com/go-text/typesetting/fontscan"
)

// systemFonts is first asked for by a character that the built-in font lacks. Its index is the one that Fyne keeps.
var systemFonts = sync.OnceValue(func() *fontscan.FontMap {
	fonts := fontscan.NewFontMap(log.New(io.Discard, "", 0))
	if fonts.UseSystemFonts("") != nil {
		return nil
	}
	fonts.SetQuery(fontscan.Query{Families: []string{fontscan.SansSerif}})
	return fonts
})

// systemGlyph draws a character with an em of so many pixels, or gives nil if no font of the system has it.
func systemGlyph(char rune, size float64) *image.Alpha {
	fonts := systemFonts()
	if fonts == nil {
		return nil
	}
	face := fonts.ResolveFace(char)
	if face == nil {
		return nil
	}
	if _, has := face.NominalGlyph(char); !has {
		return nil
	}
	em := int(math.Ceil(size))
	origin := image.Pt(em/2, 3*em/2)
	glyph := image.NewAlpha(image.Rect(0, 0, 2*em, 2*em))
	renderer := render.Renderer{FontSize: float32(size), Color: color.Opaque}
	renderer.DrawStringAt(string(char), glyph, origin.X, origin.Y, face)
	glyph.Rect = glyph.Rect.Sub(origin)
	return glyph
}
