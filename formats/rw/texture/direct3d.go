package texture

import (
	"encoding/binary"
	"fmt"
	"image"

	"rummage/formats/internal/pixel"
)

// direct3DHeader serves the Xbox and the PC. On Xbox the length of all mips follows,
// then any palette, then the mips. On PC the palette follows, then each mip after its length.
type direct3DHeader struct {
	Platform, Sampler uint32
	Name, Mask        [32]byte
	Raster            uint32
	AlphaOrFormat     uint32 // whether there is alpha; in Direct3D 9, a FourCC or format number
	Width, Height     uint16
	Depth, Mips       uint8
	Kind              uint8
	Compression       uint8 // in Direct3D 9, flags, of which the lowest says that there is alpha
}

const (
	direct3DAlphaAt    = 76
	direct3DHeaderSize = 88
)

// The values of direct3DHeader.Platform.
const (
	xboxID      = 5
	direct3D8ID = 8
	direct3D9ID = 9
)

// The Xbox's compression codes.
const (
	xboxDXT1 = 12
	xboxDXT3 = 14
	xboxDXT5 = 15
)

var direct3DColors = map[uint32]pixel.Format{
	color1555: pixel.ARGB1555,
	color565:  pixel.RGB565,
	color4444: pixel.ARGB4444,
	colorGrey: pixel.Grey8,
	color8888: pixel.ARGB8888,
	color888:  pixel.XRGB8888,
	color555:  pixel.XRGB1555,
}

func locateDirect3D(data []byte) (*pixel.Surface, error) {
	var h direct3DHeader
	if _, err := binary.Decode(data[rasterAt:], le, &h); err != nil {
		return nil, truncated(data)
	}
	s, err := h.surface()
	if err != nil || h.Platform == xboxID {
		return s, err
	}
	// Some PC tools store nothing for the smallest compressed mips: the chain ends there.
	for i, level := range s.Levels {
		if level.Offset > len(data) {
			break
		}
		if stored := le.Uint32(data[level.Offset-4:]); int64(stored) != int64(s.Size(i)) {
			if i == 0 {
				return nil, fmt.Errorf("the texture stores %d bytes of pixels, where its size and format take %d", stored, s.Size(0))
			}
			s.Levels = s.Levels[:i]
			break
		}
	}
	return s, nil
}

func (h *direct3DHeader) surface() (*pixel.Surface, error) {
	format, err := h.format()
	if err != nil {
		return nil, err
	}
	layout, palette := pixel.Rows, h.palette(format)
	if h.Platform == xboxID && !format.Compressed() {
		layout = pixel.Morton
	}
	s, err := pixel.Chain(format, layout, int(h.Width), int(h.Height), int(h.Mips), palette.Offset+palette.Size())
	if err != nil {
		return nil, err
	}
	s.Palette = palette
	if h.Platform != xboxID {
		for i := range s.Levels {
			s.Levels[i].Offset += 4 * (i + 1)
		}
	}
	return s, nil
}

// format looks at compression first, as compressed textures claim any depth and colour type.
func (h *direct3DHeader) format() (pixel.Format, error) {
	number, compressed := int(h.Compression), h.Compression != 0
	switch h.Platform {
	case xboxID:
		number = map[uint8]int{xboxDXT1: 1, xboxDXT3: 3, xboxDXT5: 5}[h.Compression]
	case direct3D9ID:
		fourCC := le.AppendUint32(nil, h.AlphaOrFormat)
		if compressed = h.AlphaOrFormat > 0xFF; compressed && string(fourCC[:3]) != "DXT" {
			return pixel.Format{}, fmt.Errorf("texture compression %q is not supported", fourCC)
		}
		number = int(fourCC[3]) - '0'
	}
	direct, known := direct3DColors[h.Raster&colorBits]
	switch {
	case compressed:
		if format, known := pixel.DXT(number); known {
			return format, nil
		}
		return pixel.Format{}, fmt.Errorf("texture compression %d is not supported", h.Compression)
	case h.Raster&(palette8|palette4) != 0:
		return pixel.Index8, nil
	case h.Raster&colorBits == color888 && h.Depth == 24:
		return pixel.RGB888, nil
	case !known:
		return pixel.Format{}, fmt.Errorf("raster format 0x%X is not supported", h.Raster)
	}
	return direct, nil
}

func (h *direct3DHeader) palette(format pixel.Format) pixel.Palette {
	p := pixel.Palette{Offset: rasterAt + direct3DHeaderSize}
	withAlpha, opaque := pixel.ABGR8888, pixel.XBGR8888
	if h.Platform == xboxID {
		p.Offset += 4
		withAlpha, opaque = pixel.ARGB8888, pixel.XRGB8888
	}
	if !format.Indexed() {
		return p
	}
	p.Format, p.Count = withAlpha, 256
	if h.Raster&colorBits == color888 {
		p.Format = opaque // the fourth byte is often filler
	}
	if h.Raster&palette8 == 0 {
		p.Count, p.Usable = 32, 16
	}
	return p
}

func newDirect3DHeader(spec Spec, opaque bool) *direct3DHeader {
	h := &direct3DHeader{Platform: xboxID, Name: spec.name(), Raster: color888, Depth: 32, Kind: plainTexture}
	if !opaque {
		h.Raster, h.AlphaOrFormat = color8888, 1
	}
	switch {
	case spec.Platform == PC:
		h.Platform, h.Raster, h.Mips = direct3D8ID, h.Raster|hasMips, someMips
	case spec.namesDevice() && opaque:
		h.Raster, h.Mips, h.Compression = h.Raster|hasMips, someMips, xboxDXT1
	case spec.namesDevice():
		h.Raster, h.Mips, h.Compression = h.Raster|hasMips, someMips, xboxDXT3
	case opaque:
		h.Raster, h.Depth = h.Raster|palette8, 8
	}
	h.Sampler = spec.sampler(h.Mips > 1)
	return h
}

// build returns the raster's struct for an image of any size.
func (h *direct3DHeader) build(img *image.NRGBA) ([]byte, error) {
	h.Width, h.Height, h.Mips = shape(img, h.Mips)
	s, err := h.surface()
	if err != nil {
		return nil, err
	}
	data, err := s.Append(append(make([]byte, rasterAt), record(le, *h)...), img)
	if h.Platform == xboxID {
		le.PutUint32(data[rasterAt+direct3DHeaderSize:], uint32(s.End()-s.Levels[0].Offset))
	} else {
		for i, level := range s.Levels {
			le.PutUint32(data[level.Offset-4:], uint32(s.Size(i)))
		}
	}
	return data[rasterAt:], err
}
