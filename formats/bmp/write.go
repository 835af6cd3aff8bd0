package bmp

import (
	"encoding/binary"
	"image"

	"rummage/formats/picture"
)

// Encode writes 24 bits, or 32 if the image has any transparency.
func Encode(img *image.NRGBA) ([]byte, error) {
	if picture.AlphaOf(img) == picture.Opaque {
		return header{Depth: 24}.write(img)
	}
	return header{Depth: 32, Compression: masked, Masks: [4]uint32{0xFF0000, 0xFF00, 0xFF, 0xFF000000}}.write(img)
}

// Replace writes an image of any size at an older file's depth, with no run-length coding.
func Replace(old []byte, img *image.NRGBA) ([]byte, error) {
	h, _, err := parse(old)
	if err != nil {
		return nil, err
	}
	fresh := header{Depth: h.Depth, Resolution: h.Resolution}
	if h.Compression == masked || h.Compression == alphaMasked {
		fresh.Compression, fresh.Masks = masked, h.masks()
	}
	return fresh.write(img)
}

func (h header) write(img *image.NRGBA) ([]byte, error) {
	const version4Size = 108 // the first usual header with room for an alpha mask
	h.Magic, h.Planes, h.InfoSize = [2]byte{'B', 'M'}, 1, infoHeaderSize
	h.Width, h.Height = int32(img.Rect.Dx()), int32(img.Rect.Dy())
	if h.Compression == masked {
		h.InfoSize = version4Size
	}
	if h.Pixels = fileHeaderSize + h.InfoSize; h.Depth <= 8 {
		h.Pixels += 4 << h.Depth
	}
	s, err := h.surface()
	if err != nil {
		return nil, err
	}
	h.FileSize, h.DataSize = uint32(s.End()), uint32(s.Size(0))
	start, err := binary.Append(nil, le, h)
	if err != nil {
		return nil, err
	}
	data, err := s.Append(start, img)
	for i := range s.Palette.Count {
		data[s.Palette.Offset+4*i+3] = 0 // reserved
	}
	return data, err
}
