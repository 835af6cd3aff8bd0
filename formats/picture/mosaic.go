package picture

import (
	"image"
	"image/color"
)

// TileSide is the width and the height of a [Mosaic]'s tiles.
const TileSide = 32

// Mosaic is an image too large to hold whole: a grid of square tiles, which repeat. It is opaque.
// It is an [image.PalettedImage], so it can be encoded a row at a time.
type Mosaic struct {
	Columns int
	Grid    []uint16      // the number of a tile for each square, by rows
	Tiles   []byte        // the tiles' pixels by rows: indices or, with no palette, R, G, B, A
	Palette color.Palette // nil, or 256 of color.NRGBA
}

// Bounds starts at the origin.
func (m *Mosaic) Bounds() image.Rectangle {
	return image.Rect(0, 0, m.Columns*TileSide, len(m.Grid)/m.Columns*TileSide)
}

// ColorModel is the palette, if there is one.
func (m *Mosaic) ColorModel() color.Model {
	if m.Palette == nil {
		return color.NRGBAModel
	}
	return m.Palette
}

// Opaque is always true. It spares an encoder from looking.
func (m *Mosaic) Opaque() bool { return true }

// place is which of the tiles' pixels shows at a point.
func (m *Mosaic) place(x, y uint) uint {
	tile := uint(m.Grid[y/TileSide*uint(m.Columns)+x/TileSide])
	return (tile*TileSide+y%TileSide)*TileSide + x%TileSide
}

// ColorIndexAt is for a mosaic with a palette, and a point within its bounds.
func (m *Mosaic) ColorIndexAt(x, y int) uint8 { return m.Tiles[m.place(uint(x), uint(y))] }

// At is clear outside the bounds.
func (m *Mosaic) At(x, y int) color.Color {
	if !image.Pt(x, y).In(m.Bounds()) {
		return color.NRGBA{}
	}
	return m.color(m.place(uint(x), uint(y)))
}

func (m *Mosaic) color(place uint) color.NRGBA {
	if m.Palette != nil {
		return m.Palette[m.Tiles[place]].(color.NRGBA)
	}
	p := m.Tiles[4*place:][:4]
	return color.NRGBA{R: p[0], G: p[1], B: p[2], A: 255}
}

// Sample fills out with the R, G, B and A of some pixels of a row.
func (m *Mosaic) Sample(out []byte, columns []int, y int) {
	for i, x := range columns {
		c := m.color(m.place(uint(x), uint(y)))
		*(*[4]byte)(out[4*i:]) = [4]byte{c.R, c.G, c.B, c.A}
	}
}

// Overview returns the image halved as often as it takes to fit a side, though no further than a pixel a tile.
func (m *Mosaic) Overview(side int) *image.NRGBA {
	size := m.Bounds().Size()
	step := 1
	for step < TileSide && max(size.X, size.Y) > side*step {
		step *= 2
	}
	small := TileSide / step
	img := image.NewNRGBA(image.Rectangle{Max: size.Div(step)})
	first := make(map[uint16]int) // where each tile was first drawn, to be copied from
	for square, tile := range m.Grid {
		to := img.PixOffset(square%m.Columns*small, square/m.Columns*small)
		from, drawn := first[tile]
		if !drawn {
			first[tile] = to
			m.shrink(img.Pix[to:], img.Stride, tile, step)
			continue
		}
		for y := range small {
			copy(img.Pix[to+y*img.Stride:][:4*small], img.Pix[from+y*img.Stride:])
		}
	}
	return img
}

func (m *Mosaic) shrink(out []byte, stride int, tile uint16, step int) {
	small, count := TileSide/step, step*step
	for i := range small * small {
		corner := (int(tile)*TileSide+i/small*step)*TileSide + i%small*step
		var r, g, b int
		for y := range step {
			for x := range step {
				c := m.color(uint(corner + y*TileSide + x))
				r, g, b = r+int(c.R), g+int(c.G), b+int(c.B)
			}
		}
		*(*[4]byte)(out[i/small*stride+i%small*4:]) = [4]byte{byte(r / count), byte(g / count), byte(b / count), 255}
	}
}
