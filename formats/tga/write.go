package tga

import (
	"bytes"
	"encoding/binary"
	"image"
	"slices"

	"rummage/formats/picture"
)

// Encode writes the plainest kind of file: 24 bits, or 32 if the image has any transparency.
func Encode(img *image.NRGBA) ([]byte, error) {
	h := header{Kind: trueColor, Depth: 24}
	if picture.AlphaOf(img) != picture.Opaque {
		h.Depth = 32
	}
	return h.write(nil, img)
}

// Replace writes an image of any size with an older file's depth, row order, coding and comment.
func Replace(old []byte, img *image.NRGBA) ([]byte, error) {
	h, s, err := parse(old)
	if err != nil {
		return nil, err
	}
	data, err := h.write(old[headerSize:min(len(old), s.Palette.Offset)], img)
	if err == nil && h.Kind&runLength == 0 && len(data) == s.End() && len(old) > len(data) {
		data = append(data, old[len(data):]...) // the footer's offsets still hold
		at := meaningAt(data, int64(len(data)))
		if at >= s.End() && s.Alpha() != picture.Opaque && picture.AlphaOf(img) != picture.Opaque {
			data[at] = usefulAlpha
		}
	}
	return data, err
}

func (h header) write(comment []byte, img *image.NRGBA) ([]byte, error) {
	if err := picture.CheckSize(img.Rect.Dx(), img.Rect.Dy(), 1); err != nil {
		return nil, err
	}
	h.Width, h.Height = uint16(img.Rect.Dx()), uint16(img.Rect.Dy())
	if h.Kind&^runLength == paletted {
		h.PaletteFirst, h.PaletteCount = 0, 256
	}
	if (h.Depth == 32 || h.Kind&^runLength == paletted && h.PaletteDepth == 32) && picture.AlphaOf(img) != picture.Opaque {
		h.Descriptor = h.Descriptor&^alphaBits | 8
	}
	s, err := h.surface()
	if err != nil {
		return nil, err
	}
	start, err := binary.Append(nil, binary.LittleEndian, h)
	if err != nil {
		return nil, err
	}
	data, err := s.Append(append(start, comment...), img)
	if err != nil || h.Kind&runLength == 0 {
		return data, err
	}
	at, unit := s.Levels[0].Offset, s.Format.UnitBytes()
	coded := data[:at:at]
	for row := range slices.Chunk(data[at:], unit*int(h.Width)) {
		coded = appendRuns(coded, row, unit)
	}
	return coded, nil
}

func appendRuns(coded, row []byte, unit int) []byte {
	repeats := func(i int) bool {
		return (i+2)*unit <= len(row) && bytes.Equal(row[i*unit:][:unit], row[(i+1)*unit:][:unit])
	}
	for len(row) > 0 {
		count, most := 1, min(longestRun, len(row)/unit)
		if repeats(0) {
			for count < most && repeats(count-1) {
				count++
			}
			coded = append(append(coded, 0x80|byte(count-1)), row[:unit]...)
		} else {
			for count < most && !repeats(count) {
				count++
			}
			coded = append(append(coded, byte(count-1)), row[:count*unit]...)
		}
		row = row[count*unit:]
	}
	return coded
}
