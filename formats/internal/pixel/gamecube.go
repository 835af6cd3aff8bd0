package pixel

import (
	"fmt"
	"image/color"

	"rummage/formats/picture"
)

// Codes of the GameCube's and the Wii's pixel formats.
const (
	GXI4     = 0
	GXI8     = 1
	GXIA4    = 2
	GXIA8    = 3
	GXRGB565 = 4
	GXRGB5A3 = 5
	GXRGBA8  = 6
	GXC4     = 8
	GXC8     = 9
	GXCMPR   = 14
)

var gxFormats = map[int]struct {
	format Format
	layout Layout
}{
	GXI4:     {Format{Name: "I4", Packing: HighFirst(4), Word: Grey(0xF, 0xF)}, tiles(8, 8)},
	GXI8:     {Format{Name: "I8", Packing: oneByte, Word: Grey(0xFF, 0xFF)}, tiles(8, 4)},
	GXIA4:    {Format{Name: "IA4", Packing: oneByte, Word: Grey(0xF, 0xF0)}, tiles(8, 4)},
	GXIA8:    {Format{Name: "IA8", Packing: big16, Word: Grey(0xFF, 0xFF00)}, tiles(4, 4)},
	GXRGB565: {Format{Name: "RGB565", Packing: big16, Word: RGB565.Word}, tiles(4, 4)},
	GXRGB5A3: {Format{Name: "RGB5A3", Packing: big16, Word: rgb5a3()}, tiles(4, 4)},
	GXRGBA8:  {Format{Name: "RGBA8", Packing: splitPairs, Word: ARGB8888.Word}, tiles(4, 4)},
	GXC4:     {Format{Name: "C4", Packing: HighFirst(4)}, tiles(8, 8)},
	GXC8:     {Format{Name: "C8", Packing: oneByte}, tiles(8, 4)},
	GXCMPR:   {cmpr, tiles(2, 2)},
}

// GX lays out mips in one of the GameCube's formats.
func GX(code, width, height, mips, offset int) (*Surface, error) {
	gx, known := gxFormats[code]
	if !known {
		return nil, fmt.Errorf("GameCube pixel format %d is not supported", code)
	}
	return Chain(gx.format, gx.layout, width, height, mips, offset)
}

// GXPalette is the format of a palette's entries: 0 IA8, 1 RGB565 or 2 RGB5A3.
func GXPalette(code int) (Format, error) {
	if code < 0 || code > 2 {
		return Format{}, fmt.Errorf("GameCube palette format %d is not supported", code)
	}
	return gxFormats[GXIA8+code].format, nil
}

// splitPairs keeps the top halves of sixteen words ahead of their bottom halves.
var splitPairs = Packing{32,
	func(d []byte, i int) uint32 { return big16.Get(d, i+i&^15)<<16 | big16.Get(d, i+i&^15+16) },
	func(d []byte, i int, v uint32) {
		big16.Put(d, i+i&^15, v>>16)
		big16.Put(d, i+i&^15+16, v)
	}}

// rgb5a3 is opaque 555 if the top bit is set, and otherwise 444 with 3 bits of alpha.
func rgb5a3() *Word {
	solid, sheer := XRGB1555.Word, Masks(0xF00, 0xF0, 0xF, 0x7000)
	return &Word{
		Alpha: picture.Blended,
		Unpack: func(v uint32) color.NRGBA {
			if v&0x8000 != 0 {
				return solid.Unpack(v)
			}
			return sheer.Unpack(v)
		},
		Pack: func(c color.NRGBA) uint32 {
			coarse := sheer.Pack(c) & 0x7FFF
			// Both forms can be opaque, and each has colours that the other lacks.
			if fine := solid.Pack(c); coarse >= 0x7000 && distance(solid.Unpack(fine), c) <= distance(sheer.Unpack(coarse), c) {
				return fine
			}
			return coarse
		},
	}
}

// distance is the squared difference in colour, alpha aside.
func distance(a, b color.NRGBA) int {
	r, g, bl := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B)
	return r*r + g*g + bl*bl
}
