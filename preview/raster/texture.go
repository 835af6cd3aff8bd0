package raster

import (
	"image"
	"image/color"
	"math/bits"
)

// maxTextureSide bounds the copy that is drawn from.
const maxTextureSide = 2048

// texture is a chain of mips, down to one texel. Alpha is straight.
type texture struct{ mips []mip }

// mip has sides that are powers of two, so that a mask wraps a coordinate.
type mip struct {
	texels        []uint32
	width, height int
}

func newTexture(pixels *image.NRGBA) *texture {
	size := pixels.Rect.Size()
	side := func(n int) int { return min(1<<bits.Len(uint(n-1)), maxTextureSide) }
	m := newMip(side(size.X), side(size.Y))
	for y := range m.height {
		row := pixels.Pix[y*size.Y/m.height*pixels.Stride:]
		for x := range m.width {
			m.texels[y*m.width+x] = le.Uint32(row[x*size.X/m.width*4:])
		}
	}
	t := &texture{[]mip{m}}
	for len(m.texels) > 1 {
		m = m.halved()
		t.mips = append(t.mips, m)
	}
	return t
}

func newMip(width, height int) mip { return mip{make([]uint32, width*height), width, height} }

// halved weighs colours by their alpha, so that those hidden in a texture's holes do not seep out.
func (m *mip) halved() mip {
	half := newMip(max(m.width/2, 1), max(m.height/2, 1))
	for y := range half.height {
		for x := range half.width {
			var r, g, b, total uint32
			for corner := range 4 {
				p := m.texels[(2*y+corner/2)&(m.height-1)*m.width+(2*x+corner%2)&(m.width-1)]
				share := p>>24 + 1
				r, g, b, total = r+p&0xFF*share, g+p>>8&0xFF*share, b+p>>16&0xFF*share, total+share
			}
			half.texels[y*half.width+x] = pack(color.NRGBA{R: uint8(r / total), G: uint8(g / total), B: uint8(b / total), A: uint8((total - 2) / 4)})
		}
	}
	return half
}

// sample blends the four texels round a point, which is given in 256ths of a texel.
func (m *mip) sample(u, v int) uint32 {
	u, v = u-128, v-128
	left, right := u>>8&(m.width-1), (u>>8+1)&(m.width-1)
	top, bottom := v>>8&(m.height-1)*m.width, (v>>8+1)&(m.height-1)*m.width
	across := uint64(u & 0xFF)
	upper := mix(spread(m.texels[top+left]), spread(m.texels[top+right]), across)
	lower := mix(spread(m.texels[bottom+left]), spread(m.texels[bottom+right]), across)
	return gather(mix(upper, lower, uint64(v&0xFF)))
}
