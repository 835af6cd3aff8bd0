// Package font is the value that bitmap fonts decode to.
package font

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"rummage/formats/picture"
)

// Font is glyphs of one height, in the order of their codes.
type Font struct {
	Height   int
	Glyphs   []Glyph
	Kerning  map[[2]byte]int // added to the advance between two codes
	Encoding string          // how the pixels were stored
}

// Glyph is the picture of one character. It may be of no width.
type Glyph struct {
	Code    byte // in the game's code page
	Advance int  // from its left edge to the next glyph's
	Image   *image.NRGBA
}

const (
	sheetColumns = 16
	gap          = 2 // clear pixels round each cell of a sheet
)

// cells returns the bounds of the sheet, and each glyph's place on it.
func (f *Font) cells() (sheet image.Rectangle, places []image.Rectangle) {
	widest := 0
	for _, glyph := range f.Glyphs {
		widest = max(widest, glyph.Image.Rect.Dx())
	}
	step := image.Pt(widest+gap, f.Height+gap)
	rows := 0
	for _, glyph := range f.Glyphs {
		row := int(glyph.Code)/sheetColumns - int(f.Glyphs[0].Code)/sheetColumns
		corner := image.Pt(gap+int(glyph.Code)%sheetColumns*step.X, gap+row*step.Y)
		places = append(places, glyph.Image.Rect.Add(corner))
		rows = row + 1
	}
	return image.Rect(0, 0, gap+sheetColumns*step.X, gap+rows*step.Y), places
}

// Sheet draws every glyph at its own size on a clear ground, sixteen codes to a row.
func (f *Font) Sheet() *image.NRGBA {
	bounds, places := f.cells()
	sheet := image.NewNRGBA(bounds)
	for i, glyph := range f.Glyphs {
		for y := range places[i].Dy() {
			copy(row(sheet, places[i], y), row(glyph.Image, glyph.Image.Rect, y))
		}
	}
	return sheet
}

// Cut is the reverse of [Font.Sheet]: it returns each glyph's part of a sheet that has been drawn on.
// If the sheet has been flattened, the colour of its corner counts as clear.
func (f *Font) Cut(sheet *image.NRGBA) ([]*image.NRGBA, error) {
	bounds, places := f.cells()
	if sheet.Rect != bounds {
		return nil, fmt.Errorf("the sheet is %d×%d, and this font's is %d×%d: glyphs keep their sizes and places",
			sheet.Rect.Dx(), sheet.Rect.Dy(), bounds.Dx(), bounds.Dy())
	}
	ground := sheet.NRGBAAt(0, 0)
	if picture.AlphaOf(sheet) == picture.Opaque && ground.R&ground.G&ground.B == 255 && f.losesInk(sheet, places) {
		return nil, errors.New("the sheet was flattened on white, which hides its white glyphs: keep its transparency")
	}
	var images []*image.NRGBA
	for i, glyph := range f.Glyphs {
		img := image.NewNRGBA(glyph.Image.Rect)
		for y := range img.Rect.Dy() {
			for x := range img.Rect.Dx() {
				if c := sheet.NRGBAAt(places[i].Min.X+x, places[i].Min.Y+y); c != ground || c.A == 0 {
					img.SetNRGBA(x, y, c)
				}
			}
		}
		images = append(images, img)
	}
	return images, nil
}

// losesInk reports whether a glyph that had ink is nothing but white on the sheet.
func (f *Font) losesInk(sheet *image.NRGBA, places []image.Rectangle) bool {
	for i, glyph := range f.Glyphs {
		white := glyph.HasInk()
		for y := range places[i].Dy() {
			white = white && !slices.ContainsFunc(row(sheet, places[i], y), func(v byte) bool { return v != 255 })
		}
		if white {
			return true
		}
	}
	return false
}

func row(img *image.NRGBA, area image.Rectangle, y int) []byte {
	if area.Empty() {
		return nil
	}
	return img.Pix[img.PixOffset(area.Min.X, area.Min.Y+y):][:4*area.Dx()]
}

// HasInk reports whether any of the glyph shows.
func (g Glyph) HasInk() bool {
	for at := 3; at < len(g.Image.Pix); at += 4 {
		if g.Image.Pix[at] != 0 {
			return true
		}
	}
	return false
}

// Line draws text as the game spaces it, on a clear ground. A code with no glyph leaves a gap.
func (f *Font) Line(text []byte) *image.NRGBA {
	type placed struct {
		Glyph
		x int
	}
	var line []placed
	x, width := 0, 1
	for i, code := range text {
		at := slices.IndexFunc(f.Glyphs, func(glyph Glyph) bool { return glyph.Code == code })
		if at < 0 {
			x += f.Height / 3
			continue
		}
		if i > 0 {
			x = max(x+f.Kerning[[2]byte{text[i-1], code}], 0)
		}
		glyph := f.Glyphs[at]
		line = append(line, placed{glyph, x})
		width = max(width, x+glyph.Image.Rect.Dx())
		x += glyph.Advance
	}
	img := image.NewNRGBA(image.Rect(0, 0, width, f.Height))
	for _, glyph := range line {
		for y := range glyph.Image.Rect.Dy() {
			for x := range glyph.Image.Rect.Dx() {
				if c := glyph.Image.NRGBAAt(x, y); c.A > img.NRGBAAt(glyph.x+x, y).A {
					img.SetNRGBA(glyph.x+x, y, c)
				}
			}
		}
	}
	return img
}
