// Package tga reads and writes Truevision Targa files.
//
// An 18-byte header with no signature is followed by a comment, a palette and the
// pixels: paletted, true-colour or grey, perhaps run-length coded, and from the bottom
// row up unless the header says otherwise.
package tga

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

const headerSize = 18

type header struct {
	CommentSize, HasPalette, Kind uint8
	PaletteFirst, PaletteCount    uint16
	PaletteDepth                  uint8
	Left, Top, Width, Height      uint16
	Depth, Descriptor             uint8
}

// The values of header.Kind, to which runLength may be added.
const (
	paletted  = 1
	trueColor = 2
	grey      = 3
	runLength = 8
)

// The bits of header.Descriptor.
const (
	alphaBits   = 0x0F
	rightToLeft = 0x10
	topDown     = 0x20
	interleaved = 0xC0
)

const longestRun = 128

var greyAlpha = pixel.Format{Name: "grey and alpha", Packing: pixel.Little16, Word: pixel.Grey(0xFF, 0xFF00)}

func parse(data []byte) (*header, *pixel.Surface, error) {
	var h header
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return nil, nil, fmt.Errorf("truncated: the TGA ends within its header, at offset %d", len(data))
	}
	s, err := h.surface()
	return &h, s, err
}

// surface describes the file as it is once any runs are expanded.
func (h *header) surface() (*pixel.Surface, error) {
	palette := pixel.Palette{Offset: headerSize + int(h.CommentSize)}
	if h.HasPalette == 1 {
		palette.Format, palette.Count = h.colors(h.PaletteDepth), int(h.PaletteCount)
	}
	format := h.format()
	if h.HasPalette > 1 || format.Name == "" || (format.Indexed() || palette.Count > 0) && palette.Size() == 0 {
		return nil, errors.New("not a TGA: its header names no known kind of pixel")
	}
	layout := pixel.Layout(pixel.Rows).Flipped(h.Descriptor&rightToLeft != 0, h.Descriptor&topDown == 0)
	s, err := pixel.Chain(format, layout, int(h.Width), int(h.Height), 1, palette.Offset+palette.Size())
	if err != nil {
		return nil, err
	}
	s.Palette = palette
	return s, nil
}

func (h *header) format() pixel.Format {
	switch kind := h.Kind &^ runLength; {
	case kind == trueColor:
		return h.colors(h.Depth)
	case kind == grey && h.Depth == 8:
		return pixel.Grey8
	case kind == grey && h.Depth == 16:
		return greyAlpha
	case kind == paletted && h.Depth == 8:
		indices, first := pixel.Index8, byte(h.PaletteFirst)
		indices.Packing.Get = func(d []byte, i int) uint32 { return uint32(d[i] - first) }
		indices.Packing.Put = func(d []byte, i int, v uint32) { d[i] = byte(v) + first }
		return indices
	}
	return pixel.Format{}
}

// colors takes a fourth byte as alpha whether or not the header declares it, as real files need.
func (h *header) colors(depth uint8) pixel.Format {
	if depth == 16 && h.Descriptor&alphaBits != 0 {
		return pixel.ARGB1555
	}
	return map[uint8]pixel.Format{15: pixel.XRGB1555, 16: pixel.XRGB1555, 24: pixel.RGB888, 32: pixel.ARGB8888}[depth]
}

// Matches reports whether a file of a size, with these first bytes, is very likely a TGA.
func Matches(head []byte, size int64) bool {
	h, s, err := parse(head)
	if err != nil || h.Descriptor&interleaved != 0 || h.Descriptor&alphaBits > 8 {
		return false
	}
	if h.Kind&runLength != 0 {
		return size >= int64(s.Levels[0].Offset+shortestRuns(s))
	}
	return size >= int64(s.End())
}

// shortestRuns is the fewest bytes in which runs could hold the pixels.
func shortestRuns(s *pixel.Surface) int {
	return (s.Levels[0].Order.Units + longestRun - 1) / longestRun * (1 + s.Format.UnitBytes())
}

// Describe reads the header in a file's first bytes.
func Describe(head []byte) (picture.Info, error) {
	h, s, err := parse(head)
	if err != nil {
		return picture.Info{}, err
	}
	return h.info(s), nil
}

func (h *header) info(s *pixel.Surface) picture.Info {
	info := s.Info()
	if h.Kind&runLength != 0 {
		info.Encoding += " RLE"
	}
	return info
}

// Decode reads a whole file.
func Decode(data []byte) (*picture.Picture, error) {
	h, s, err := parse(data)
	meaning := meaningIn(data, int64(len(data)))
	if err == nil && h.Kind&runLength != 0 {
		data, err = expand(data, s)
	}
	if err != nil {
		return nil, err
	}
	p, err := s.Decode(data)
	if err != nil {
		return nil, err
	}
	p.Encoding = h.info(s).Encoding
	switch img := p.Image(); {
	case meaning < usefulAlpha:
		pixel.RevealIfInvisible(img)
		if picture.AlphaOf(img) != picture.Opaque {
			p.Frames[0].Mips[0] = pixel.Map(img, pixel.Solid)
			p.Note = "The TGA says that its fourth channel is no alpha, so it is taken as opaque."
		}
	case meaning == premultiplied && fitsUnderAlpha(img):
		p.Frames[0].Mips[0] = pixel.Map(img, pixel.Unmultiply)
	case meaning == untold && h.Descriptor&alphaBits == 0 && h.Depth == 32:
		p.Note = pixel.JudgeSpareBits(img)
	case h.Descriptor&alphaBits == 0 || h.Depth == 16:
		pixel.RevealIfInvisible(img)
	}
	return p, nil
}

// What a file's extension area says of its alpha. Lower values say that there is none.
const (
	usefulAlpha   = 3
	premultiplied = 4
	untold        = 255
)

const footerSize, areaSize = 26, 495

// meaningAt finds that byte among the last of a file of some size, or gives 0.
func meaningAt(end []byte, size int64) int {
	if len(end) < areaSize+footerSize || !bytes.HasSuffix(end, []byte("TRUEVISION-XFILE.\x00")) {
		return 0
	}
	offset := int64(binary.LittleEndian.Uint32(end[len(end)-footerSize:]))
	at := offset - size + int64(len(end))
	if offset < headerSize || at < 0 || offset+areaSize > size-footerSize {
		return 0
	}
	return int(at) + areaSize - 1
}

func meaningIn(end []byte, size int64) byte {
	if at := meaningAt(end, size); at > 0 {
		return end[at]
	}
	return untold
}

// fitsUnderAlpha reports whether colours could be premultiplied. 3ds Max says so of some that are not.
func fitsUnderAlpha(img *image.NRGBA) bool {
	const rounding = 2
	for p := range slices.Chunk(img.Pix, 4) {
		if int(max(p[0], p[1], p[2])) > int(p[3])+rounding {
			return false
		}
	}
	return true
}

// DisownsAlpha reports whether a file is opaque by its own account, while its fourth channel
// is not. A reader that takes any such channel for alpha, as games do, shows it wrongly.
func DisownsAlpha(file *archive.Data) bool {
	const endSize = footerSize + 4*areaSize // the area lies last but for the footer, or nearly so
	head, _ := file.Head(headerSize)
	h, s, err := parse(head)
	if err != nil || h.Depth != 32 {
		return false
	}
	size := min(file.Size(), endSize)
	end, _ := file.Slice(file.Size()-size, size).Bytes()
	disowns := meaningIn(end, file.Size()) < usefulAlpha
	if !disowns && h.Descriptor&alphaBits != 0 {
		return false
	}
	data, err := file.Bytes()
	if err == nil && h.Kind&runLength != 0 {
		data, err = expand(data, s)
	}
	if err != nil || len(data) < s.End() {
		return false
	}
	least, most := byte(255), byte(0)
	for p := range slices.Chunk(data[s.Levels[0].Offset:s.End()], 4) {
		least = min(least, p[3])
		most = max(most, p[3])
	}
	return most == 0 || disowns && least < 255
}

// expand returns the file with its runs written out. A run may cross from row to row.
func expand(data []byte, s *pixel.Surface) ([]byte, error) {
	at, unit, end := s.Levels[0].Offset, s.Format.UnitBytes(), s.End()
	truncated := fmt.Errorf("truncated: the TGA ends within its pixels, at offset %d", len(data))
	if len(data) < at+shortestRuns(s) {
		return nil, truncated
	}
	out := slices.Grow(slices.Clone(data[:at]), s.Size(0)+longestRun*unit)
	for len(out) < end {
		if at >= len(data) {
			return nil, truncated
		}
		size, repeats := min((int(data[at]&0x7F)+1)*unit, end-len(out)), 1
		if data[at]&0x80 != 0 {
			size, repeats = unit, size/unit
		}
		if at += 1 + size; at > len(data) {
			return nil, truncated
		}
		for range repeats {
			out = append(out, data[at-size:at]...)
		}
	}
	return out, nil
}
