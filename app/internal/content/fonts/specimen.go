package fonts

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"

	"rummage/formats/font"
	"rummage/formats/picture"
)

// The grounds are dark enough for white ink, and light enough for a black outline.
var (
	textGround  = color.NRGBA{R: 0x2B, G: 0x31, B: 0x3D, A: 255}
	sheetGround = color.NRGBA{R: 0x3D, G: 0x45, B: 0x55, A: 255}
)

// specimen draws a line of text above the sheet of glyphs.
func specimen(f *font.Font) *picture.Picture {
	line, sheet := f.Line(sampleText(inked(f))), f.Sheet()
	margin := f.Height/2 + 2
	width := max(line.Rect.Dx(), sheet.Rect.Dx()) + 2*margin
	textHeight := f.Height + 2*margin
	img := image.NewNRGBA(image.Rect(0, 0, width, textHeight+sheet.Rect.Dy()+2*margin))
	show := func(part *image.NRGBA, top int, ground color.NRGBA) {
		draw.Draw(img, image.Rect(0, top, width, img.Rect.Dy()), image.NewUniform(ground), image.Point{}, draw.Src)
		corner := image.Pt((width-part.Rect.Dx())/2, top+margin)
		draw.Draw(img, part.Rect.Add(corner), part, image.Point{}, draw.Over)
	}
	show(line, 0, textGround)
	show(sheet, textHeight, sheetGround)
	return picture.Still(f.Encoding, img)
}

// inked lists the codes whose glyphs show.
func inked(f *font.Font) (codes []byte) {
	for _, glyph := range f.Glyphs {
		if glyph.HasInk() {
			codes = append(codes, glyph.Code)
		}
	}
	return codes
}

// sampleText is the first sample that can be written in some codes. Many fonts have only capitals, or digits.
func sampleText(codes []byte) []byte {
	const pangram, most = "Sphinx of black quartz, judge my vow", 24
	isMissing := func(r rune) bool { return r != ' ' && bytes.IndexByte(codes, byte(r)) < 0 }
	for _, text := range [][]byte{[]byte(pangram), bytes.ToUpper([]byte(pangram)), []byte("0123456789")} {
		if !bytes.ContainsFunc(text, isMissing) {
			return text
		}
	}
	return codes[:min(len(codes), most)]
}
