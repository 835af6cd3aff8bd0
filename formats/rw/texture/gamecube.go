package texture

import (
	"encoding/binary"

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
