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
	"math/bits"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// FetchSize is the length of a fetch constant.
const FetchSize = 24

const (
	tileSide = 32
	pageSize = 4096
)

var formats = map[uint32]pixel.Format{6: pixel.ARGB8888, 18: pixel.DXT1, 19: pixel.DXT3, 20: pixel.DXT5}

// swaps gives, for each swap mode, what to xor into a byte's offset.
var swaps = [4]int{0, 1, 3, 2}

type texture struct {
	*pixel.Surface
	swap int
}

func parse(fetch []byte) (texture, error) {
	if len(fetch) < FetchSize {
		return texture{}, errors.New("truncated: the texture's descriptor is too short for an Xbox 360 texture")
	}
	kind, size := binary.BigEndian.Uint32(fetch[4:]), binary.BigEndian.Uint32(fetch[8:])
	format, known := formats[kind&0x3F]
	if !known {
		return texture{}, fmt.Errorf("the Xbox 360 pixel format %d is not supported", kind&0x3F)
	}
	s, err := pixel.Chain(format, tiled(format.UnitBytes()), int(size&0x1FFF)+1, int(size>>13&0x1FFF)+1, 1, 0)
	return texture{s, swaps[kind>>6&3]}, err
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
