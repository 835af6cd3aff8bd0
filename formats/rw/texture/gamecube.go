package texture

import (
	"encoding/binary"
	"image"

	"rummage/formats/internal/pixel"
)

// gameCubeHeader is big-endian. A palette may follow, then the length of all mips, then the mips.
type gameCubeHeader struct {
	Platform, Sampler uint32
	Detail            [4]uint32
	Name, Mask        [32]byte
	Raster            uint32
	Width, Height     uint16
	Depth, Mips       uint8
	Format, Palette   uint8
	HasAlpha          uint32
}

const gameCubeHeaderSize = 104

func locateGameCube(data []byte) (*pixel.Surface, error) {
	var h gameCubeHeader
	if _, err := binary.Decode(data[rasterAt:], be, &h); err != nil {
		return nil, truncated(data)
	}
	return h.surface()
}

// surface goes by the format code, as the raster word's colour type is often wrong.
func (h *gameCubeHeader) surface() (*pixel.Surface, error) {
	palette := pixel.Palette{Offset: rasterAt + gameCubeHeaderSize}
	if palette.Count = map[uint8]int{pixel.GXC4: 16, pixel.GXC8: 256}[h.Format]; palette.Count > 0 {
		var err error
		if palette.Format, err = pixel.GXPalette(int(h.Palette)); err != nil {
			return nil, err
		}
	}
	s, err := pixel.GX(int(h.Format), int(h.Width), int(h.Height), int(h.Mips), palette.Offset+palette.Size()+4)
	if err != nil {
		return nil, err
	}
	s.Palette = palette
	return s, nil
}

// newGameCubeHeader never picks a format of under 8 bits other than CMPR, as Battle
// for Bikini Bottom keeps those off its models.
func newGameCubeHeader(spec Spec, opaque bool) *gameCubeHeader {
	const platformID, noPalette, paletteRGB5A3 = 6, 255, 2
	h := &gameCubeHeader{Platform: platformID, Detail: [4]uint32{0, 1, 1, 0}, Name: spec.name(), Palette: noPalette}
	switch early := spec.Version() < 0x34000; {
	case opaque && early:
		h.Raster, h.Depth, h.Format = color1555, 4, pixel.GXCMPR
	case opaque:
		h.Raster, h.Depth, h.Format, h.Mips = hasMips, 4, pixel.GXCMPR, someMips
	case early:
		h.Raster, h.Depth, h.Format, h.HasAlpha = color4444, 16, pixel.GXRGB5A3, 1
	default:
		h.Raster, h.Depth, h.Format, h.HasAlpha, h.Palette = palette8|color4444, 8, pixel.GXC8, 1, paletteRGB5A3
	}
	h.Raster, h.Sampler = h.Raster|plainTexture, spec.sampler(h.Mips > 1)
	return h
}

// build returns the raster's struct for an image of any size.
func (h *gameCubeHeader) build(img *image.NRGBA) ([]byte, error) {
	h.Width, h.Height, h.Mips = shape(img, h.Mips)
	s, err := h.surface()
	if err != nil {
		return nil, err
	}
	data, err := s.Append(append(make([]byte, rasterAt), record(be, *h)...), img)
	start := s.Levels[0].Offset
	be.PutUint32(data[start-4:], uint32(s.End()-start))
	return data[rasterAt:], err
}
