// Package bmp reads and writes Windows bitmaps, including the 16-bit, masked and
// run-length coded kinds that golang.org/x/image/bmp refuses.
//
// A 14-byte file header gives the offset of the pixels. The info header that follows
// has grown over the years, and starts with its own length. Masks or a palette come
// next. Rows are padded to 4 bytes, and run from the bottom unless the height is negative.
package bmp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

const (
	fileHeaderSize = 14
	os2HeaderSize  = 12
	infoHeaderSize = 40
)

type header struct {
	Magic                 [2]byte
	FileSize, _, Pixels   uint32
	InfoSize              uint32
	Width, Height         int32
	Planes, Depth         uint16
	Compression, DataSize uint32
	Resolution            [2]uint32
	Colors, _             uint32
	Masks                 [4]uint32 // where the compression says so
}

// The values of header.Compression.
const (
	plain = iota
	runs8
	runs4
	masked
	alphaMasked = 6
)

var le = binary.LittleEndian

// Matches reports whether a file starts as a bitmap does.
func Matches(head []byte) bool {
	return len(head) >= 18 && bytes.HasPrefix(head, []byte("BM")) &&
		slices.Contains([]uint32{os2HeaderSize, infoHeaderSize, 52, 56, 64, 108, 124}, le.Uint32(head[fileHeaderSize:]))
}

func parse(data []byte) (*header, *pixel.Surface, error) {
	if !Matches(data) {
		return nil, nil, errors.New("not a BMP: the signature is missing")
	}
	var h header
	padded := make([]byte, binary.Size(h))
	copy(padded, data)
	if _, err := binary.Decode(padded, le, &h); err != nil || len(data) < fileHeaderSize+int(h.InfoSize) {
		return nil, nil, fmt.Errorf("truncated: the BMP ends within its header, at offset %d", len(data))
	}
	if h.InfoSize == os2HeaderSize {
		h = header{Pixels: h.Pixels, InfoSize: h.InfoSize, Width: int32(le.Uint16(data[18:])), Height: int32(le.Uint16(data[20:])), Depth: le.Uint16(data[24:])}
	}
	s, err := h.surface()
	return &h, s, err
}

func (h *header) coded() bool { return h.Compression == runs8 || h.Compression == runs4 }

// masks has one for alpha only if the header is long enough, or its compression says so.
func (h *header) masks() [4]uint32 {
	masks := h.Masks
	if h.Compression == masked && h.InfoSize < 56 {
		masks[3] = 0
	}
	return masks
}

func (h *header) format() (pixel.Format, error) {
	packing, whole := pixel.Little(int(h.Depth))
	switch {
	case (h.Compression == masked || h.Compression == alphaMasked) && whole:
		m := h.masks()
		if err := pixel.CheckMasks(packing.Bits, m[:]...); err != nil {
			return pixel.Format{}, fmt.Errorf("the BMP cannot be read: %w", err)
		}
		return pixel.Format{Name: fmt.Sprintf("%d-bit", h.Depth), Packing: packing, Word: pixel.Masks(m[0], m[1], m[2], m[3])}, nil
	case h.Compression == runs8 && h.Depth == 8, h.Compression == runs4 && h.Depth == 4,
		h.Compression == plain && slices.Contains([]uint16{1, 2, 4, 8}, h.Depth):
		return pixel.Format{Name: fmt.Sprintf("PAL%d", h.Depth), Packing: pixel.HighFirst(int(h.Depth))}, nil
	case h.Compression == plain && whole:
		return map[uint16]pixel.Format{16: pixel.XRGB1555, 24: pixel.RGB888, 32: pixel.ARGB8888}[h.Depth], nil
	}
	return pixel.Format{}, fmt.Errorf("a BMP of %d bits with compression %d is not supported", h.Depth, h.Compression)
}

// surface describes the file as it is once any runs are expanded.
func (h *header) surface() (*pixel.Surface, error) {
	format, err := h.format()
	if err != nil {
		return nil, err
	}
	depth, height := int(h.Depth), max(int(h.Height), -int(h.Height))
	rowSize := (int(h.Width)*depth + 31) / 32 * 4
	layout := pixel.Layout(func(_, height int) pixel.Order { return pixel.Rows(rowSize*8/depth, height) })
	if depth == 24 { // a row need not be a whole number of pixels long, so count in bytes
		format.Packing = pixel.Packing{Bits: 8,
			Get: func(d []byte, i int) uint32 { return pixel.Little24.Get(d[i:], 0) },
			Put: func(d []byte, i int, v uint32) { pixel.Little24.Put(d[i:], 0, v) }}
		layout = func(_, height int) pixel.Order {
			return pixel.Order{Units: rowSize * height, At: func(x, y int) int { return y*rowSize + 3*x }}
		}
	}
	s, err := pixel.Chain(format, layout.Flipped(false, h.Height > 0), int(h.Width), height, 1, int(h.Pixels))
	if err != nil || !format.Indexed() {
		return s, err
	}
	s.Palette = pixel.Palette{Format: pixel.XRGB8888, Offset: fileHeaderSize + int(h.InfoSize)}
	if h.InfoSize == os2HeaderSize {
		s.Palette.Format = pixel.RGB888
	}
	if s.Palette.Count = min(1<<depth, (int(h.Pixels)-s.Palette.Offset)/s.Palette.Format.UnitBytes()); s.Palette.Count < 1 {
		return nil, errors.New("the BMP has no room for its palette")
	}
	return s, nil
}

// Describe reads the header in a file's first 138 bytes.
func Describe(head []byte) (picture.Info, error) {
	_, s, err := parse(head)
	if err != nil {
		return picture.Info{}, err
	}
	return s.Info(), nil
}

// Decode reads a whole file.
func Decode(data []byte) (*picture.Picture, error) {
	h, s, err := parse(data)
	if err == nil && h.coded() {
		data, err = expand(data, s)
	}
	if err != nil {
		return nil, err
	}
	p, err := s.Decode(data)
	if err == nil && h.Compression == plain && h.Depth == 32 {
		p.Note = pixel.JudgeSpareBits(p.Image())
	}
	return p, err
}

// What a count of zero can be followed by. Any higher number counts indices to copy.
const (
	endOfRow = iota
	endOfPicture
	moveBy
)

// expand returns the file with its runs written out.
func expand(data []byte, s *pixel.Surface) ([]byte, error) {
	level, packing := s.Levels[0], s.Format.Packing
	truncated := fmt.Errorf("truncated: the BMP ends within its pixels, at offset %d", len(data))
	if level.Offset > len(data) {
		return nil, truncated
	}
	out := append(slices.Clone(data[:level.Offset]), make([]byte, s.Size(0))...)
	codes, stride, x, y := data[level.Offset:], level.Order.Units/level.Height, 0, 0
	draw := func(count int, from []byte, period int) {
		for i := range min(count, level.Width-x) {
			packing.Put(out[level.Offset:], y*stride+x+i, packing.Get(from, i%period))
		}
		x += count
	}
	for y < level.Height {
		if len(codes) < 2 {
			return nil, truncated
		}
		count, value, rest := int(codes[0]), int(codes[1]), codes[2:]
		copied := (value*packing.Bits + 15) / 16 * 2
		switch {
		case count > 0:
			draw(count, codes[1:], 8/packing.Bits)
		case value == endOfRow:
			x, y = 0, y+1
		case value == endOfPicture:
			return out, nil
		case value == moveBy && len(rest) >= 2:
			x, y, rest = x+int(rest[0]), y+int(rest[1]), rest[2:]
		case value > moveBy && len(rest) >= copied:
			draw(value, rest, value)
			rest = rest[copied:]
		default:
			return nil, truncated
		}
		codes = rest
	}
	return out, nil
}
