package pixel

import (
	"fmt"
	"image"
	"image/color"
	"math/bits"

	"rummage/formats/picture"
)

// Premultiplied is the format whose stored colours are multiplied by their alpha.
func Premultiplied(f Format) Format { return mapped(f, picture.Blended, Unmultiply, multiply) }

// WithoutAlpha is the format whose bits of alpha mean nothing.
func WithoutAlpha(f Format) Format { return mapped(f, picture.Opaque, Solid, Solid) }

// Unmultiply gives the straight colour for one that is multiplied by its alpha.
func Unmultiply(c color.NRGBA) color.NRGBA {
	if c.A == 0 {
		return c
	}
	divide := func(v uint8) uint8 { return uint8(min((255*int(v)+int(c.A)/2)/int(c.A), 255)) }
	return color.NRGBA{divide(c.R), divide(c.G), divide(c.B), c.A}
}

func multiply(c color.NRGBA) color.NRGBA {
	times := func(v uint8) uint8 { return uint8((int(v)*int(c.A) + 127) / 255) }
	return color.NRGBA{times(c.R), times(c.G), times(c.B), c.A}
}

// Over is one straight colour laid over another.
func Over(top, under color.NRGBA) color.NRGBA {
	if top.A == 255 || under.A == 0 {
		return top
	}
	topShare, underShare := 255*int(top.A), (255-int(top.A))*int(under.A)
	mix := func(t, u uint8) uint8 { return uint8((int(t)*topShare + int(u)*underShare) / (topShare + underShare)) }
	alpha := uint8((topShare + underShare) / 255)
	return color.NRGBA{mix(top.R, under.R), mix(top.G, under.G), mix(top.B, under.B), alpha}
}

// JudgeSpareBits is for an image whose alpha comes from bits that its file does not declare.
// All zeros are no alpha. Anything else is, as many writers mean it so, and gets a note.
func JudgeSpareBits(img *image.NRGBA) (note string) {
	RevealIfInvisible(img)
	if picture.AlphaOf(img) == picture.Opaque {
		return ""
	}
	return "The file declares no alpha, but its spare bits are in use and are taken as transparency."
}

// mapped changes each colour as it is read, and as it is written.
func mapped(f Format, most picture.Alpha, read, write func(color.NRGBA) color.NRGBA) Format {
	if word := f.Word; word != nil {
		f.Word = &Word{
			Alpha:  min(word.Alpha, most),
			Unpack: func(v uint32) color.NRGBA { return read(word.Unpack(v)) },
			Pack:   func(c color.NRGBA) uint32 { return word.Pack(write(c)) },
		}
	}
	if inner := f.block; inner != nil {
		f.block = &blockCodec{
			size: inner.size, alpha: min(inner.alpha, most),
			decode: func(block []byte, t *tile) {
				inner.decode(block, t)
				t.change(read)
			},
			encode: func(block []byte, t *tile) {
				t.change(write)
				inner.encode(block, t)
			},
		}
	}
	return f
}

func (t *tile) change(to func(color.NRGBA) color.NRGBA) {
	for i, c := range t {
		t[i] = to(c)
	}
}

// CheckMasks refuses masks that no reader could follow in a pixel of so many bits.
func CheckMasks(depth int, masks ...uint32) error {
	var taken uint32
	for _, mask := range masks {
		run := mask >> bits.TrailingZeros32(mask)
		if bits.Len32(mask) > depth || mask&taken != 0 || run&(run+1) != 0 {
			return fmt.Errorf("its colour masks, %X, overlap, have gaps or lie outside its pixels of %d bits",
				masks, depth)
		}
		taken |= mask
	}
	if taken == 0 {
		return fmt.Errorf("it gives no colour masks for its pixels of %d bits", depth)
	}
	return nil
}
