// Package pcx reads and writes ZSoft Paintbrush files.
//
// A 128-byte header is followed by the rows, each as one run-length coded line for
// every plane. Cavedog's games use one plane of 8-bit indices, whose palette is the
// file's last 768 bytes; they also keep palettes in files of a single pixel.
package pcx

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

const (
	magic       = 0x0A
	headerSize  = 128
	paletteMark = 0x0C
	paletteSize = 1 + 3*256
	runMark     = 0xC0
	longestRun  = 0x3F
)

type header struct {
	Magic, Version, Coded, Bits uint8
	Left, Top, Right, Bottom    uint16
	DPI                         [2]uint16
	Colors16                    [48]byte
	_, Planes                   uint8
	LineSize, PaletteKind       uint16
	_                           [58]byte
}

func (h *header) width() int    { return int(h.Right) - int(h.Left) + 1 }
func (h *header) height() int   { return int(h.Bottom) - int(h.Top) + 1 }
func (h *header) depth() int    { return int(h.Bits) * int(h.Planes) }
func (h *header) rowSize() int  { return int(h.LineSize) * int(h.Planes) }
func (h *header) indexed() bool { return h.depth() <= 8 }

func readHeader(data []byte) (*header, error) {
	var h header
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return nil, fmt.Errorf("truncated: the PCX ends within its header, at offset %d", len(data))
	}
	if h.Magic != magic || h.Version > 5 || h.Coded > 1 {
		return nil, errors.New("not a PCX: the signature is missing")
	}
	switch [2]uint8{h.Bits, h.Planes} {
	case [2]uint8{1, 1}, [2]uint8{1, 2}, [2]uint8{1, 3}, [2]uint8{1, 4}, [2]uint8{2, 1}, [2]uint8{4, 1}, [2]uint8{8, 1}, [2]uint8{8, 3}, [2]uint8{8, 4}:
	default:
		return nil, fmt.Errorf("a PCX of %d planes of %d bits is not supported", h.Planes, h.Bits)
	}
	if 8*int(h.LineSize) < h.width()*int(h.Bits) {
		return nil, fmt.Errorf("the PCX's lines of %d bytes cannot hold its width of %d", h.LineSize, h.width())
	}
	return &h, picture.CheckSize(h.width(), h.height(), 1)
}

func (h *header) info() picture.Info {
	info := picture.Info{Width: h.width(), Height: h.height(), Frames: 1, Mips: 1, Encoding: fmt.Sprintf("PAL%d", h.depth())}
	switch h.depth() {
	case 24:
		info.Encoding = "888"
	case 32:
		info.Encoding = "8888"
	}
	return info
}

// Describe reads the header in a file's first 128 bytes.
func Describe(head []byte) (picture.Info, error) {
	h, err := readHeader(head)
	if err != nil {
		return picture.Info{}, err
	}
	return h.info(), nil
}

// Palette returns the 256 colours at the end of a file.
func Palette(data []byte) (color.Palette, error) {
	h, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	if h.depth() != 8 || len(data) < headerSize+paletteSize || data[len(data)-paletteSize] != paletteMark {
		return nil, errors.New("the PCX has no palette of 256 colours at its end: it is truncated, or of another depth")
	}
	return triples(data[len(data)-paletteSize+1:]), nil
}

func triples(rgb []byte) color.Palette {
	palette := make(color.Palette, len(rgb)/3)
	for i := range palette {
		palette[i] = color.NRGBA{rgb[3*i], rgb[3*i+1], rgb[3*i+2], 255}
	}
	return palette
}

// Decode reads a whole file.
func Decode(data []byte) (*picture.Picture, error) {
	h, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	rows, err := h.expand(data)
	if err != nil {
		return nil, err
	}
	if !h.indexed() {
		return picture.Still(h.info().Encoding, h.mergeChannels(rows)), nil
	}
	palette := triples(h.Colors16[:])
	switch {
	case h.depth() == 8:
		if palette, err = Palette(data); err != nil {
			return nil, err
		}
	case h.depth() == 1 && palette[0] == palette[1]:
		palette = color.Palette{color.Black, color.White}
	}
	return picture.Still(h.info().Encoding, pixel.Indices(h.width(), h.height(), h.mergeIndices(rows), palette)), nil
}

// expand writes out the runs, which may cross from line to line.
func (h *header) expand(data []byte) ([]byte, error) {
	size := h.rowSize() * h.height()
	truncated := fmt.Errorf("truncated: the PCX ends within its pixels, at offset %d", len(data))
	if size/longestRun > len(data)/2 {
		return nil, truncated
	}
	out := make([]byte, 0, size+longestRun)
	for at := headerSize; len(out) < size; at++ {
		repeats := 1
		if h.Coded == 1 && at < len(data) && data[at] >= runMark {
			repeats = int(data[at] & longestRun)
			at++
		}
		if at >= len(data) {
			return nil, truncated
		}
		for range repeats {
			out = append(out, data[at])
		}
	}
	return out, nil
}

func (h *header) line(rows []byte, y, plane int) []byte {
	return rows[y*h.rowSize()+plane*int(h.LineSize):]
}

func (h *header) mergeIndices(rows []byte) []byte {
	width, packing := h.width(), pixel.HighFirst(int(h.Bits))
	indices := make([]byte, width*h.height())
	for y := range h.height() {
		for plane := range int(h.Planes) {
			line := h.line(rows, y, plane)
			for x := range width {
				indices[y*width+x] |= byte(packing.Get(line, x)) << plane
			}
		}
	}
	return indices
}

func (h *header) mergeChannels(rows []byte) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, h.width(), h.height()))
	for y := range h.height() {
		for plane := range int(h.Planes) {
			for x, v := range h.line(rows, y, plane)[:h.width()] {
				img.Pix[y*img.Stride+4*x+plane] = v
			}
		}
	}
	if h.Planes == 3 {
		pixel.RevealIfInvisible(img)
	}
	return img
}
