package pcx

import (
	"encoding/binary"
	"image"
	"image/color"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// Encode writes an image in 256 colours: those of a palette, or if that is nil, the
// best for the image. Transparency is dropped.
func Encode(img *image.NRGBA, palette color.Palette) ([]byte, error) {
	q := pixel.QuantizerOf(palette)
	if palette == nil {
		q = pixel.Quantize(img, 256, pixel.RGB888.Word)
	}
	data, err := write(img.Rect.Size(), 1, q.Indices(img))
	if err != nil {
		return nil, err
	}
	colors := [paletteSize]byte{paletteMark}
	for i, c := range q.Colors {
		copy(colors[1+3*i:], []byte{c.R, c.G, c.B})
	}
	return append(data, colors[:]...), nil
}

// Replace writes an image of any size in true colour if an older file was, and otherwise
// in the 256 colours that are best for it.
func Replace(old []byte, img *image.NRGBA) ([]byte, error) {
	h, err := readHeader(old)
	if err != nil {
		return nil, err
	}
	if h.indexed() {
		return Encode(img, nil)
	}
	size, planes := img.Rect.Size(), int(h.Planes)
	lines := make([]byte, 0, size.X*size.Y*planes)
	for y := range size.Y {
		for plane := range planes {
			for x := range size.X {
				lines = append(lines, img.Pix[y*img.Stride+4*x+plane])
			}
		}
	}
	return write(size, h.Planes, lines)
}

func write(size image.Point, planes uint8, lines []byte) ([]byte, error) {
	if err := picture.CheckSize(size.X, size.Y, 1); err != nil {
		return nil, err
	}
	// The format asks for lines of even length, but Total Annihilation takes the width for it, and other readers cope.
	data, err := binary.Append(nil, binary.LittleEndian, header{
		Magic: magic, Version: 5, Coded: 1, Bits: 8, Right: uint16(size.X - 1), Bottom: uint16(size.Y - 1),
		DPI: [2]uint16{72, 72}, Planes: planes, LineSize: uint16(size.X), PaletteKind: 1,
	})
	for ; len(lines) > 0; lines = lines[size.X:] {
		for line := lines[:size.X]; len(line) > 0; {
			count := 1
			for count < min(len(line), longestRun) && line[count] == line[0] {
				count++
			}
			if count > 1 || line[0] >= runMark {
				data = append(data, runMark|byte(count))
			}
			data, line = append(data, line[0]), line[count:]
		}
	}
	return data, err
}
