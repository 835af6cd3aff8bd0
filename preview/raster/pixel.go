package raster

import (
	"encoding/binary"
	"image/color"
)

var le = binary.LittleEndian

// A pixel is a uint32 with red in its low byte and alpha in its high one. Spread over
// a uint64 its channels have room to grow, so one multiplication scales all four.

const (
	lanes       = 0x00FF00FF00FF00FF
	opaque      = 0xFF000000
	opaqueWhite = 0xFFFFFFFF
)

func pack(c color.NRGBA) uint32 {
	return uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | uint32(c.A)<<24
}

func unpack(p uint32) color.NRGBA {
	return color.NRGBA{R: uint8(p), G: uint8(p >> 8), B: uint8(p >> 16), A: uint8(p >> 24)}
}

// spread gives lanes of 16 bits that hold, from the lowest, red, blue, green and alpha.
func spread(p uint32) uint64 { return (uint64(p) | uint64(p)<<24) & lanes }

func spreadColor(c color.RGBA) uint64 { return spread(pack(color.NRGBA(c))) }

func gather(s uint64) uint32 { return uint32(s | s>>24) }

// mix goes from a to b as share goes from 0 to 256.
func mix(a, b, share uint64) uint64 { return (a<<8 + (b-a)*share) >> 8 & lanes }

// weight widens an alpha to the range of [mix].
func weight(alpha uint32) uint64 { return uint64(alpha + alpha>>7) }

// modulate multiplies a pixel by a spread one, channel by channel.
func modulate(p uint32, by uint64) uint32 {
	by += 0x0001000100010001
	r := p & 0xFF * uint32(by&0xFFFF) >> 8
	g := p >> 8 & 0xFF * uint32(by>>32&0xFFFF) & 0xFF00
	b := p >> 16 & 0xFF * uint32(by>>16&0xFFFF) & 0xFF00
	a := p >> 24 * uint32(by>>48) & 0xFF00
	return r | g | b<<8 | a<<16
}

// over lays a pixel with straight alpha on a premultiplied one.
func over(under, p uint32) uint32 {
	return gather(mix(spread(under), spread(p|opaque), weight(p>>24)))
}

// brighten adds a pixel's light to a premultiplied one. Light covers as much as its brightest channel, so it shows on a clear ground.
func brighten(under, p uint32) uint32 {
	cover := max(p&0xFF, p>>8&0xFF, p>>16&0xFF)
	sum := spread(under) + mix(0, spread(p&^opaque|cover<<24), weight(p>>24))
	overflow := sum >> 8 & lanes
	return gather((sum | overflow*0xFF) & lanes)
}
