package texture

import (
	"encoding/binary"
	"fmt"
	"image/color"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
	"rummage/formats/rw/internal/chunk"
)

// ps2Header follows the platform struct and two strings. After it comes one struct
// with the pixels and then the palette.
type ps2Header struct {
	Width, Height, Depth     uint32
	Raster, Style            uint16
	Tex0                     uint64 // this and the next three are for the graphics chip
	PaletteBlock, Tex1       uint32
	MipAddresses             [2]uint64
	PixelBytes, PaletteBytes uint32
	VideoWords, MipBias      uint32
}

// The styles of storing pixels. Style 0 is plain rows.
const (
	styleSwizzled = 1 // 8-bit pixels are swizzled
	styleUploads  = 2 // each mip and the palette follow a ps2Upload
)

// ps2Upload is the packet that sends what follows it to video memory.
type ps2Upload struct {
	Tag                       [4]uint32
	Position, Size, Direction ps2Register
	Quadwords, Flags, _, _    uint32 // the low 15 bits count the data in units of 16 bytes
}

type ps2Register struct {
	Low, High uint32
	Number    uint64
}

const (
	ps2HeaderSize = 64
	ps2UploadSize = 80
)

var (
	ps2Color32 = pixel.Format{Name: "8888", Packing: pixel.Little32, Word: halfAlpha()}
	ps2Color16 = pixel.Format{Name: "1555", Packing: pixel.Little16, Word: pixel.Masks(0x1F, 0x3E0, 0x7C00, 0x8000)}
	ps2Depths  = map[uint32]pixel.Format{
		4: {Name: "PAL4", Packing: pixel.LowFirst(4)}, 8: pixel.Index8, 16: ps2Color16, 24: pixel.BGR888, 32: ps2Color32,
	}
)

// halfAlpha is R, G, B, A, with 128 for opaque.
func halfAlpha() *pixel.Word {
	plain := pixel.ABGR8888.Word
	return &pixel.Word{
		Alpha: picture.Blended,
		Unpack: func(v uint32) color.NRGBA {
			c := plain.Unpack(v)
			c.A = uint8(min(255, 255*int(c.A)/128))
			return c
		},
		Pack: func(c color.NRGBA) uint32 {
			c.A = uint8((128*int(c.A) + 127) / 255)
			return plain.Pack(c)
		},
	}
}

func locatePS2(data []byte) (*pixel.Surface, error) {
	rest := data[rasterAt-chunk.HeaderSize:]
	for range 3 {
		var err error
		if _, rest, err = chunk.Cut(rest); err != nil {
			return nil, err
		}
	}
	var h ps2Header
	if _, err := binary.Decode(rest[min(len(rest), 2*chunk.HeaderSize):], le, &h); err != nil {
		return nil, truncated(data)
	}
	format, known := ps2Depths[h.Depth]
	if !known || h.Style > styleUploads {
		return nil, fmt.Errorf("PlayStation 2 textures of depth %d and style %d are not supported", h.Depth, h.Style)
	}
	start := len(data) - len(rest) + 3*chunk.HeaderSize + ps2HeaderSize
	s, err := pixel.Chain(format, pixel.Rows, int(h.Width), int(h.Height), int(h.Tex1>>2&7)+1, start)
	if err != nil {
		return nil, err
	}
	s.Palette = h.palette(start + int(h.PixelBytes))
	if h.Style == styleUploads {
		err = followUploads(s, data)
	} else {
		h.placePlainly(s)
	}
	if err == nil && format.Indexed() && s.Palette.Offset < s.End() {
		err = fmt.Errorf("the texture's palette, at offset %d, overlaps its pixels", s.Palette.Offset)
	}
	return s, err
}

// placePlainly is for the styles with no upload packets, whose levels start on 64 bytes.
func (h *ps2Header) placePlainly(s *pixel.Surface) {
	start := s.Levels[0].Offset
	for i := range s.Levels {
		level := &s.Levels[i]
		if h.Style == styleSwizzled && h.Depth == 8 && level.Width%16 == 0 && level.Height%4 == 0 {
			level.Order = swizzled(level.Width, level.Height)
		}
		level.Offset = start
		start += (s.Size(i) + 63) &^ 63
	}
}

func (h *ps2Header) palette(offset int) pixel.Palette {
	p := pixel.Palette{Format: ps2Color32, Offset: offset, Count: 16}
	if h.Style == styleUploads {
		p.Offset += ps2UploadSize
	}
	if h.Raster&colorBits == color1555 {
		p.Format = ps2Color16
	}
	if h.Depth == 8 {
		p.Count, p.Slot = 256, func(i int) int { return i&^0x18 | i&8<<1 | i&16>>1 }
	}
	return p
}

// followUploads takes each level's place and order from the packet before it.
func followUploads(s *pixel.Surface, data []byte) error {
	at, depth := s.Levels[0].Offset, s.Format.Packing.Bits
	for i := range s.Levels {
		level := &s.Levels[i]
		level.Offset = at + ps2UploadSize
		var upload ps2Upload
		if _, err := binary.Decode(data[min(at, len(data)):], le, &upload); err != nil {
			continue // only the head is at hand, or decoding will find the level cut off
		}
		width, height, size := int(upload.Size.Low&0xFFF), int(upload.Size.High&0xFFF), int(upload.Quadwords&0x7FFF)*16
		level.Order = pixel.Rows(width, height)
		// Swizzled indices are sent as pixels four times as deep, at half the width and height.
		if depth <= 8 && width%8 == 0 && height%2 == 0 && 4*width*height*depth/8 <= size {
			width, height = 2*width, 2*height
			level.Order = swizzled(width, height)
		}
		if width < level.Width || height < level.Height || s.Size(i) > size {
			return fmt.Errorf("the upload header at offset %d does not fit a mip of %d×%d", at, level.Width, level.Height)
		}
		at = level.Offset + size
	}
	return nil
}

// swizzled is the order of indices in video memory, for a width in sixteens and a height in fours.
func swizzled(width, height int) pixel.Order {
	return pixel.Order{Units: width * height, At: func(x, y int) int {
		odd := y >> 1 & 1
		column := x&7 ^ 4*(odd^y>>2&1)
		return (y&^3+y&1*2)*width + x>>4*32 + 4*column + x>>3&1*2 + odd
	}}
}
