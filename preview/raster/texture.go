package raster

import (
	"image"
	"image/color"
	"math/bits"
)

const (
	maxTextureSide = 2048 // of the copy that is drawn from
	texelShift     = 16   // the bits of a coordinate that lie within a texel
)

// texture is a chain of mips, down to one texel. Alpha is straight.
type texture struct {
	mips  []mip
	solid bool
}

// mip has sides that are powers of two, so that a mask wraps a coordinate. Its first row
// and column are repeated after the last, so that a texel's neighbours need no wrapping.
type mip struct {
	texels        []byte
	width, height int
}

func newTexture(pixels *image.NRGBA) *texture {
	size := pixels.Rect.Size()
	side := func(n int) int { return min(1<<bits.Len(uint(n-1)), maxTextureSide) }
	width, height := side(size.X), side(size.Y)
	m := newMip(width, height, func(x, y int) uint32 {
		return le.Uint32(pixels.Pix[y*size.Y/height*pixels.Stride+x*size.X/width*4:])
	})
	t := &texture{[]mip{m}, pixels.Opaque()}
	for m.width*m.height > 1 {
		m = newMip(max(m.width/2, 1), max(m.height/2, 1), m.average)
		t.mips = append(t.mips, m)
	}
	return t
}

func newMip(width, height int, at func(x, y int) uint32) mip {
	texels := make([]byte, 0, 4*(width+1)*(height+1))
	for y := range height + 1 {
		for x := range width + 1 {
			texels = le.AppendUint32(texels, at(x&(width-1), y&(height-1)))
		}
	}
	return mip{texels, width, height}
}

// average gives a texel of the next mip. It weighs colours by their alpha, so that those hidden in a texture's holes do not seep out.
func (m *mip) average(x, y int) uint32 {
	var r, g, b, total uint32
	for corner := range 4 {
		p := le.Uint32(m.texels[4*((2*y+corner/2)*(m.width+1)+2*x+corner%2):])
		share := p>>24 + 1
		r, g, b, total = r+p&0xFF*share, g+p>>8&0xFF*share, b+p>>16&0xFF*share, total+share
	}
	return pack(color.NRGBA{R: uint8(r / total), G: uint8(g / total), B: uint8(b / total), A: uint8((total - 2) / 4)})
}

// sample fills out with evenly spaced points of the mip, each blended from the four texels round it.
func (m *mip) sample(out []uint32, u, v, uStep, vStep int) {
	const half, low = 1 << (texelShift - 1), 1<<32 - 1
	u, v = u-half, v-half
	texels, stride, uMask, vMask := m.texels, 4*(m.width+1), m.width-1, m.height-1
	for i := range out {
		at := v>>texelShift&vMask*stride + u>>texelShift&uMask*4
		upper, lower := le.Uint64(texels[at:at+8]), le.Uint64(texels[at+stride:at+stride+8])
		if (upper|lower)&(opaque<<32|opaque) == 0 {
			out[i] = uint32(upper) // a hole needs no blending
		} else {
			down := uint64(uint8(v >> (texelShift - 8)))
			redBlue, greenAlpha := mix(upper&lanes, lower&lanes, down), mix(upper>>8&lanes, lower>>8&lanes, down)
			out[i] = gather(mix(redBlue&low|greenAlpha<<32, redBlue>>32|greenAlpha&^low, uint64(uint8(u>>(texelShift-8)))))
		}
		u, v = u+uStep, v+vStep
	}
}
