// Package vbm reads and writes Volition's bitmaps and animations.
//
// A 32-byte header is followed by the frames, each with its mips, in rows of
// little-endian 16-bit words. In the 1555 format a set top bit means transparent,
// except in a still of version 2, where it means opaque.
package vbm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"time"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// Magic is how every VBM starts.
const Magic = ".vbm"

const headerSize = 32

// The colour formats. The game takes every higher number as 565 too.
const (
	format1555 = iota
	format4444
	format565
)

// usualRate, in frames a second, stands in for a rate that is not given.
const usualRate = 15

type header struct {
	Magic         [4]byte
	Version       uint32
	Width, Height int32
	Format        uint32
	Rate, Frames  int32
	ExtraMips     int32
}

var inverted1555 = pixel.Format{Name: "1555", Packing: pixel.Little16, Word: &pixel.Word{
	Alpha:  picture.CutOut,
	Unpack: func(v uint32) color.NRGBA { return pixel.ARGB1555.Word.Unpack(v ^ 0x8000) },
	Pack:   func(c color.NRGBA) uint32 { return pixel.ARGB1555.Word.Pack(c) ^ 0x8000 },
}}

func readHeader(data []byte) (*header, error) {
	var h header
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return nil, fmt.Errorf("truncated: the VBM ends within its header, at offset %d", len(data))
	}
	if string(h.Magic[:]) != Magic {
		return nil, errors.New("not a VBM: the signature is missing")
	}
	return &h, nil
}

func (h *header) format() pixel.Format {
	switch {
	case h.Format >= format565:
		return pixel.RGB565
	case h.Format == format4444:
		return pixel.ARGB4444
	case h.Version >= 2 && h.Frames == 1:
		return pixel.ARGB1555
	}
	return inverted1555
}

// frame gives the layout of a frame from its own start, and its length in bytes.
func (h *header) frame() (*pixel.Surface, int, error) {
	width, height, mips := int(h.Width), int(h.Height), int(h.ExtraMips)+1
	if err := picture.CheckSize(width, height, int(h.Frames)); err != nil {
		return nil, 0, err
	}
	if mips < 1 || mips > 32 {
		return nil, 0, fmt.Errorf("the VBM claims %d mips, which no picture has", h.ExtraMips)
	}
	s, err := pixel.Chain(h.format(), pixel.Rows, width, height, mips, 0)
	if err != nil {
		return nil, 0, err
	}
	return s, s.End() + 2*(mips-len(s.Levels)), nil // levels past 1×1 take a pixel each
}

// Describe reads the header in a file's first bytes.
func Describe(head []byte) (picture.Info, error) {
	h, err := readHeader(head)
	if err != nil {
		return picture.Info{}, err
	}
	s, _, err := h.frame()
	if err != nil {
		return picture.Info{}, err
	}
	info := s.Info()
	info.Frames = int(h.Frames)
	return info, nil
}

// Decode reads every frame and mip. Bytes after the last frame are ignored.
func Decode(data []byte) (*picture.Picture, error) {
	h, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	if least := 2 * float64(h.Width) * float64(h.Height) * float64(h.Frames); least > float64(len(data)-headerSize) {
		return nil, fmt.Errorf("truncated: the VBM's %d×%d pixels take %.0f bytes, and it ends at offset %d", h.Width, h.Height, least, len(data))
	}
	s, size, err := h.frame()
	if err != nil {
		return nil, err
	}
	if end := headerSize + size*int(h.Frames); end > len(data) {
		return nil, fmt.Errorf("truncated: the VBM's frames run to offset %d, and it ends at %d", end, len(data))
	}
	p := &picture.Picture{Encoding: s.Format.Name, Frames: make([]picture.Frame, h.Frames)}
	for i := range p.Frames {
		still, err := s.Decode(data[headerSize+i*size:])
		if err != nil {
			return nil, err
		}
		p.Frames[i] = picture.Frame{Mips: still.Frames[0].Mips, Delay: h.delay()}
	}
	return p, nil
}

func (h *header) delay() time.Duration {
	switch {
	case h.Frames == 1:
		return 0
	case h.Rate < 1:
		return time.Second / usualRate
	}
	return time.Second / time.Duration(min(h.Rate, 1000))
}
