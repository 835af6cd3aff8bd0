// Package xenos reads and writes the textures of the Xbox 360's graphics chip.
//
// The pixels have no header of their own. A fetch constant of six big-endian words,
// kept elsewhere, gives their format, their size and how their bytes are swapped.
// They lie in tiles of 32×32 pixels or blocks.
package xenos

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math/bits"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// fetchSize is the length of a fetch constant.
const fetchSize = 24

const (
	tileSide   = 32
	packedSide = 16
)

var formats = map[uint32]pixel.Format{6: pixel.ARGB8888, 18: pixel.DXT1, 19: pixel.DXT3, 20: pixel.DXT5}

// swaps gives, for each swap mode, what to xor into a byte's offset.
var swaps = [4]int{0, 1, 3, 2}

type texture struct {
	*pixel.Surface
	swap, lastMip int
	packsMips     bool
}

func parse(fetch []byte) (texture, error) {
	if len(fetch) < fetchSize {
		return texture{}, errors.New("truncated: the texture's descriptor is too short for an Xbox 360 texture")
	}
	kind, size := binary.BigEndian.Uint32(fetch[4:]), binary.BigEndian.Uint32(fetch[8:])
	format, known := formats[kind&0x3F]
	if !known {
		return texture{}, fmt.Errorf("the Xbox 360 pixel format %d is not supported", kind&0x3F)
	}
	s, err := pixel.Chain(format, tiled(format.UnitBytes()), int(size&0x1FFF)+1, int(size>>13&0x1FFF)+1, 1, 0)
	mipRange, mipFlags := binary.BigEndian.Uint32(fetch[16:]), binary.BigEndian.Uint32(fetch[20:])
	return texture{s, swaps[kind>>6&3], int(mipRange >> 6 & 15), mipFlags>>11&1 == 1}, err
}

// tiled is the chip's order for units of 4, 8 or 16 bytes.
func tiled(unitBytes int) pixel.Layout {
	unitShift := bits.TrailingZeros(uint(unitBytes))
	return func(width, height int) pixel.Order {
		across, down := (width+tileSide-1)/tileSide, (height+tileSide-1)/tileSide
		return pixel.Order{Units: across * down * tileSide * tileSide, At: func(x, y int) int {
			// Three bits of the address come straight from the coordinates, and choose the
			// row of a pair, the memory pipe and the bank. A plain count fills in around them.
			tile := y/tileSide*across + x/tileSide
			count := (tile<<6 | y>>1&7<<3 | x&7) << unitShift
			pair, pipe, bank := y&1, (x>>3+y>>3&1*2)&3, y>>4&1
			return (count&15 | pair<<4 | count>>4&1<<5 | pipe<<6 | count>>5&7<<8 | bank<<11 | count>>8<<12) >> unitShift
		}}
	}
}

// swapped copies the pixels between the chip's byte order and the usual one.
func (t texture) swapped(pixels []byte) []byte {
	out := make([]byte, len(pixels)&^3)
	for i := range out {
		out[i] = pixels[i^t.swap]
	}
	return out
}

// Describe reads a fetch constant.
func Describe(fetch []byte) (picture.Info, error) {
	t, err := parse(fetch)
	if err != nil {
		return picture.Info{}, err
	}
	return t.Info(), nil
}

// Decode reads the largest mip.
func Decode(fetch, pixels []byte) (*picture.Picture, error) {
	t, err := parse(fetch)
	if err != nil {
		return nil, err
	}
	return t.Decode(t.swapped(pixels))
}

// Replace paints an image of the same size over the largest mip, and over those
// that follow it, as far as the data goes.
func Replace(fetch, old []byte, img *image.NRGBA) ([]byte, error) {
	t, err := parse(fetch)
	if err != nil {
		return nil, err
	}
	pixels := t.swapped(old)
	t.addMips(len(pixels))
	if err := t.Paint(pixels, img); err != nil {
		return nil, err
	}
	return append(t.swapped(pixels), old[len(pixels):]...), nil
}

// addMips lays out the smaller levels that fit in a length. Each has whole tiles to
// itself until a side is down to 16 pixels; the rest may then be packed into one area.
func (t texture) addMips(length int) {
	top, layout := t.Levels[0], tiled(t.Format.UnitBytes())
	if t.packsMips && min(top.Width, top.Height) <= packedSide {
		return
	}
	roundUp := func(side int) int { return 1 << bits.Len(uint(side-1)) }
	width, height := roundUp(top.Width), roundUp(top.Height)
	var area pixel.Order
	var offset, packed int // packed counts the levels in the shared area
	for level := 1; level <= t.lastMip && level < pixel.FullChain(top.Width, top.Height); level++ {
		w, h := pixel.MipSide(width, level), pixel.MipSide(height, level)
		if packed == 0 {
			area, offset = layout(t.Format.Units(w), t.Format.Units(h)), t.End()
		}
		order := area
		if t.packsMips && min(w, h) <= packedSide {
			corner := packedCorner(packed, max(w, h)<<packed, width > height)
			order.At = func(x, y int) int { return area.At(x+t.Format.Units(corner.X), y+t.Format.Units(corner.Y)) }
			packed++
		}
		if offset+area.Units*t.Format.UnitBytes() > length {
			return
		}
		t.Levels = append(t.Levels, pixel.Level{Width: pixel.MipSide(top.Width, level), Height: pixel.MipSide(top.Height, level), Offset: offset, Order: order})
	}
}

// packedCorner is where a level lies in the shared area, whose first level has a longer side.
// The first three step back across the shorter side, and the others along the longer.
func packedCorner(nth, longerSide int, wide bool) image.Point {
	corner := image.Pt(packedSide>>nth, 0)
	if nth > 2 {
		corner = image.Pt(0, longerSide>>(nth-2))
	}
	if wide {
		return image.Pt(corner.Y, corner.X)
	}
	return corner
}
