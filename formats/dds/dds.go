// Package dds reads and writes DirectDraw Surface files.
//
// A header of 32 words describes the pixels by a FourCC or by bit masks; the FourCC
// "DX10" adds five words with a format number instead. The mips follow back to back.
// On PlayStation 3 the header's words, the signature included, are big-endian, and the
// pixels are as on PC. Of a cube map or an array, only the first image is read.
package dds

import (
	"bytes"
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
	hasAlpha    = 0x1
	onlyAlpha   = 0x2
	hasFourCC   = 0x4
	hasPalette  = 0x20
	isLuminance = 0x20000
)

// isVolume is a bit of header.Shape.
const isVolume = 0x200000

var fourCCs = map[string]pixel.Format{
	"DXT1": pixel.DXT1, "DXT2": pixel.DXT3, "DXT3": pixel.DXT3, "DXT4": pixel.DXT5, "DXT5": pixel.DXT5,
	"ATI1": pixel.BC4, "BC4U": pixel.BC4, "ATI2": pixel.BC5, "BC5U": pixel.BC5,
}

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
	dxgi  uint32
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
		f.dxgi = f.order.Uint32(data[headerSize:])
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
		return pixel.Format{}, fmt.Errorf("DDS format number %d is not supported: save it as DXT1, DXT3, DXT5 or uncompressed", f.dxgi)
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
	case f.FormatFlags&isLuminance != 0:
		grey := f.Red
		if grey == 0 || bits.Len32(grey|alpha) > packing.Bits { // some writers leave masks that cannot be meant
			grey, alpha = 0xFF, uint32(1<<packing.Bits-1)&0xFF00
		}
		return pixel.Format{Name: "grey", Packing: packing, Word: pixel.Grey(grey, alpha)}, nil
	}
	name := ""
	for _, mask := range []uint32{alpha, f.Red, f.Green, f.Blue} {
		if mask != 0 {
			name += strconv.Itoa(bits.OnesCount32(mask))
		}
	}
	if name == "" {
		return pixel.Format{}, errors.New("the DDS header gives no colour masks")
	}
	return pixel.Format{Name: name, Packing: packing, Word: pixel.Masks(f.Red, f.Green, f.Blue, alpha)}, nil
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
	_, s, err := parse(data)
	if err != nil {
		return nil, err
	}
	dropAbsentMips(s, data)
	return s.Decode(data)
}

func dropAbsentMips(s *pixel.Surface, data []byte) {
	for len(s.Levels) > 1 && s.End() > len(data) {
		s.Levels = s.Levels[:len(s.Levels)-1]
	}
}
