// Package dds reads and writes DirectDraw Surface files.
//
// A header of 32 words describes the pixels by a FourCC or by bit masks; the FourCC
// "DX10" adds five words with a format number instead. The mips follow back to back.
// On PlayStation 3 the header's words, the signature included, are big-endian, and the
// pixels are as on PC. Of a cube map or an array, only the first image is read.
package dds

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"strconv"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

const (
	headerSize    = 128
	extensionSize = 20
)

type header struct {
	Magic, Size, Flags      uint32
	Height, Width, Pitch    uint32
	Depth, Mips             uint32
	Reserved                [11]uint32
	FormatSize, FormatFlags uint32
	FourCC, Bits            uint32
	Red, Green, Blue, Alpha uint32
	Caps, Shape             uint32
	Unused                  [3]uint32
}

// The bits of header.FormatFlags.
const (
	hasAlpha     = 0x1
	onlyAlpha    = 0x2
	hasFourCC    = 0x4
	hasPalette   = 0x20
	isRGB        = 0x40
	isMultiplied = 0x8000
	isLuminance  = 0x20000
)

// isVolume is a bit of header.Shape.
const isVolume = 0x200000

var fourCCs = map[string]pixel.Format{
	"DXT1": pixel.DXT1, "DXT3": pixel.DXT3, "DXT5": pixel.DXT5,
	"DXT2": premultipliedAs("DXT2", pixel.DXT3), "DXT4": premultipliedAs("DXT4", pixel.DXT5),
	"ATI1": pixel.BC4, "BC4U": pixel.BC4, "ATI2": pixel.BC5, "BC5U": pixel.BC5,
}

func premultipliedAs(name string, f pixel.Format) pixel.Format {
	f.Name = name
	return pixel.Premultiplied(f)
}

// The values of file.alphaMode that change how pixels are read.
const (
	premultiplied = 2
	opaque        = 3
)

// dxgiNames has the formats that editors offer and that cannot be read.
var dxgiNames = map[uint32]string{94: "BC6H", 95: "BC6H", 96: "BC6H", 97: "BC7", 98: "BC7", 99: "BC7"}

// dxgiFormats goes by the numbers of Direct3D 10, where a layout has one for each colour space.
var dxgiFormats = map[uint32]pixel.Format{
	27: pixel.ABGR8888, 28: pixel.ABGR8888, 29: pixel.ABGR8888,
	61: pixel.Grey8,
	70: pixel.DXT1, 71: pixel.DXT1, 72: pixel.DXT1,
	73: pixel.DXT3, 74: pixel.DXT3, 75: pixel.DXT3,
	76: pixel.DXT5, 77: pixel.DXT5, 78: pixel.DXT5,
	79: pixel.BC4, 80: pixel.BC4,
	82: pixel.BC5, 83: pixel.BC5,
	85: pixel.RGB565, 86: pixel.ARGB1555, 115: pixel.ARGB4444,
	87: pixel.ARGB8888, 90: pixel.ARGB8888, 91: pixel.ARGB8888,
	88: pixel.XRGB8888, 92: pixel.XRGB8888, 93: pixel.XRGB8888,
}

// file is a header with what is needed to read on from it.
type file struct {
	header
	order binary.ByteOrder

	dxgi, images, alphaMode uint32 // from the header of Direct3D 10
	cube                    bool
}

// Matches reports whether a file starts with the signature, in either byte order.
func Matches(head []byte) bool {
	return bytes.HasPrefix(head, []byte("DDS |\x00\x00\x00")) || bytes.HasPrefix(head, []byte(" SDD\x00\x00\x00|"))
}

func parse(data []byte) (*file, *pixel.Surface, error) {
	f := &file{order: binary.LittleEndian}
	if bytes.HasPrefix(data, []byte(" SDD")) {
		f.order = binary.BigEndian
	}
	_, err := binary.Decode(data, f.order, &f.header)
	switch {
	case err != nil || len(data) < f.size():
		return nil, nil, fmt.Errorf("truncated: the DDS ends within its header, at offset %d", len(data))
	case !Matches(data):
		return nil, nil, errors.New("not a DDS: the signature is missing")
	case f.fourCC() == "DX10":
		const isDXGICube = 4
		word := func(n int) uint32 { return f.order.Uint32(data[headerSize+4*n:]) }
		f.dxgi, f.cube, f.images, f.alphaMode = word(0), word(2)&isDXGICube != 0, word(3), word(4)&7
	}
	s, err := f.surface()
	return f, s, err
}

func (f *file) fourCC() string {
	if f.FormatFlags&hasFourCC == 0 {
		return ""
	}
	return string(binary.LittleEndian.AppendUint32(nil, f.FourCC))
}

func (f *file) size() int {
	if f.fourCC() == "DX10" {
		return headerSize + extensionSize
	}
	return headerSize
}

func (f *file) surface() (*pixel.Surface, error) {
	format, err := f.format()
	if err != nil {
		return nil, err
	}
	if f.alphaMode == premultiplied || f.fourCC() == "" && f.FormatFlags&isMultiplied != 0 {
		format = pixel.Premultiplied(format)
	} else if f.alphaMode == opaque {
		format = pixel.WithoutAlpha(format)
	}
	palette := pixel.Palette{Format: pixel.ABGR8888, Offset: f.size()}
	if format.Indexed() {
		palette.Count = 256
	}
	mips := int(f.Mips)
	if f.Shape&isVolume != 0 {
		mips = 1 // the other slices lie between the mips
	}
	s, err := pixel.Chain(format, pixel.Rows, int(f.Width), int(f.Height), mips, palette.Offset+palette.Size())
	if err != nil {
		return nil, err
	}
	s.Palette = palette
	return s, nil
}

func (f *file) format() (pixel.Format, error) {
	switch code := f.fourCC(); code {
	case "":
		return f.maskedFormat()
	case "DX10":
		if format, known := dxgiFormats[f.dxgi]; known {
			return format, nil
		}
		name := cmp.Or(dxgiNames[f.dxgi], fmt.Sprint("number ", f.dxgi))
		return pixel.Format{}, fmt.Errorf("DDS format %s is not supported: save it as DXT1, DXT3, DXT5 or uncompressed",
			name)
	default:
		if format, known := fourCCs[code]; known {
			return format, nil
		}
		return pixel.Format{}, fmt.Errorf("DDS compression %q is not supported: save it as DXT1, DXT3, DXT5 or uncompressed", code)
	}
}

func (f *file) maskedFormat() (pixel.Format, error) {
	packing, known := pixel.Little(int(f.Bits))
	if !known {
		return pixel.Format{}, fmt.Errorf("DDS pixels of %d bits are not supported", f.Bits)
	}
	alpha := f.Alpha
	if f.FormatFlags&(hasAlpha|onlyAlpha) == 0 {
		alpha = 0
	}
	switch {
	case f.FormatFlags&hasPalette != 0 && f.Bits == 8:
		return pixel.Index8, nil
	case f.FormatFlags&onlyAlpha != 0:
		return pixel.Format{Name: "alpha", Packing: packing, Word: pixel.Grey(0, alpha)}, nil
	case f.FormatFlags&isLuminance != 0 || f.isGrey():
		grey := f.Red
		if grey == 0 || bits.Len32(grey|alpha) > packing.Bits { // some writers leave masks that cannot be meant
			grey, alpha = 0xFF, uint32(1<<packing.Bits-1)&0xFF00
		}
		return pixel.Format{Name: "grey", Packing: packing, Word: pixel.Grey(grey, alpha)}, nil
	}
	if err := pixel.CheckMasks(packing.Bits, f.Red, f.Green, f.Blue, alpha); err != nil {
		return pixel.Format{}, fmt.Errorf("the DDS cannot be read: %w", err)
	}
	name := ""
	for _, mask := range []uint32{alpha, f.Red, f.Green, f.Blue} {
		if mask != 0 {
			name += strconv.Itoa(bits.OnesCount32(mask))
		}
	}
	return pixel.Format{Name: name, Packing: packing, Word: pixel.Masks(f.Red, f.Green, f.Blue, alpha)}, nil
}

// isGrey tells grey that is flagged as colour: it has a mask for red alone, or the same one thrice.
func (f *file) isGrey() bool {
	return f.Red != 0 && f.Bits <= 16 && f.Green == f.Blue && (f.Green == 0 || f.Green == f.Red)
}

// Describe reads the header in a file's first 148 bytes.
func Describe(head []byte) (picture.Info, error) {
	_, s, err := parse(head)
	if err != nil {
		return picture.Info{}, err
	}
	return s.Info(), nil
}

// Decode reads a whole file, with as many of its mips as it holds.
func Decode(data []byte) (*picture.Picture, error) {
	f, s, err := parse(data)
	if err != nil {
		return nil, err
	}
	if f.padsRows(s, data) {
		data = withoutPadding(s, data)
	}
	dropAbsentMips(s, data)
	p, err := s.Decode(data)
	if err == nil && (f.Shape&(isCube|isVolume) != 0 || f.cube || f.images > 1) {
		p.Note = "The DDS is a cube map, a volume or an array, and only its first image is used."
	}
	return p, err
}

func rowSizes(s *pixel.Surface, level pixel.Level) (used, padded int) {
	used = level.Width * s.Format.UnitBytes()
	return used, (used + 3) &^ 3
}

// padsRows reports whether rows are filled out to four bytes, as some writers have them.
func (f *file) padsRows(s *pixel.Surface, data []byte) bool {
	top := s.Levels[0]
	used, padded := rowSizes(s, top)
	end := top.Offset
	for _, level := range s.Levels {
		_, row := rowSizes(s, level)
		end += row * level.Height
	}
	return !s.Format.Compressed() && f.Flags&pitchIsRow != 0 && used < padded && int(f.Pitch) == padded &&
		len(data) >= end
}

func withoutPadding(s *pixel.Surface, data []byte) []byte {
	at := s.Levels[0].Offset
	out := bytes.Clone(data[:at])
	for _, level := range s.Levels {
		used, padded := rowSizes(s, level)
		for range level.Height {
			out = append(out, data[at:at+used]...)
			at += padded
		}
	}
	return out
}

func dropAbsentMips(s *pixel.Surface, data []byte) {
	for len(s.Levels) > 1 && s.End() > len(data) {
		s.Levels = s.Levels[:len(s.Levels)-1]
	}
}
