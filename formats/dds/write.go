package dds

import (
	"encoding/binary"
	"errors"
	"image"
	"slices"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// The bits of header.Flags, header.Caps and header.Shape that writing needs.
const (
	basicFields  = 0x1007
	pitchIsRow   = 0x8
	hasMipCount  = 0x20000
	pitchIsTotal = 0x80000
	isTexture    = 0x1000
	mipmapped    = 0x401008
	isCube       = 0x200
)

// Encode writes DXT1, or DXT5 if the image has any transparency, with a full chain of mips.
func Encode(img *image.NRGBA) ([]byte, error) {
	fourCC := "DXT1"
	if picture.AlphaOf(img) != picture.Opaque {
		fourCC = "DXT5"
	}
	return newFile(fourCC).write(nil, img)
}

func newFile(fourCC string) *file {
	le := binary.LittleEndian
	return &file{order: le, header: header{
		Magic: le.Uint32([]byte("DDS ")), Size: headerSize - 4, Flags: basicFields | hasMipCount | pitchIsTotal, Mips: 2,
		FormatSize: 32, FormatFlags: hasFourCC, FourCC: le.Uint32([]byte(fourCC + "    ")), Caps: mipmapped,
	}}
}

// Replace writes an image of any size in an older file's format, with mips if it had them.
func Replace(old []byte, img *image.NRGBA) ([]byte, error) {
	f, s, err := parse(old)
	switch {
	case err != nil:
		return nil, err
	case f.Shape&(isCube|isVolume) != 0:
		return nil, errors.New("the DDS is a cube map or a volume, which one picture cannot replace")
	case img.Rect.Size() != image.Pt(int(f.Width), int(f.Height)) || f.padsRows(s, old):
		return f.write(old[headerSize:f.size()], img)
	}
	data := slices.Clone(old)
	dropAbsentMips(s, data)
	return data, s.Paint(data, img)
}

// ReplaceMips paints a picture's own mips, largest first, over a file of its size. Any that it lacks are rebuilt.
func ReplaceMips(old []byte, mips []*image.NRGBA) ([]byte, error) {
	data, err := Replace(old, mips[0])
	if err != nil {
		return nil, err
	}
	_, s, err := parse(data)
	if err != nil {
		return nil, err
	}
	dropAbsentMips(s, data)
	return data, s.Paint(data, mips[0], mips[1:]...)
}

func (f *file) write(extension []byte, img *image.NRGBA) ([]byte, error) {
	size := img.Rect.Size()
	f.Width, f.Height = uint32(size.X), uint32(size.Y)
	if f.Mips > 1 {
		f.Mips = uint32(pixel.FullChain(size.X, size.Y))
	}
	s, err := f.surface()
	if err != nil {
		return nil, err
	}
	if f.Flags&pitchIsTotal != 0 {
		f.Pitch = uint32(s.Size(0))
	} else if f.Flags&pitchIsRow != 0 {
		f.Pitch = uint32(s.Format.Units(size.X) * s.Format.UnitBytes())
	}
	start, err := binary.Append(nil, f.order, f.header)
	if err != nil {
		return nil, err
	}
	return s.Append(append(start, extension...), img)
}
