package dds

import (
	"encoding/binary"
	"fmt"
	"slices"

	"rummage/formats/internal/pixel"
)

// Oddity names what keeps a game of Direct3D 9's time from loading a file, given its first 148 bytes.
// It is "" for a file that such a game loads, and for one that is no DDS.
func Oddity(head []byte) string {
	f, s, _ := parse(head)
	switch {
	case f == nil:
		return ""
	case f.order != binary.ByteOrder(binary.LittleEndian):
		return "a big-endian header"
	case f.fourCC() == "DX10":
		return "a DX10 header"
	case f.Shape&(isCube|isVolume) != 0:
		return "the faces of a cube map, or the slices of a volume"
	case f.fourCC() != "" && !slices.Contains(oldCodes, f.fourCC()):
		return fmt.Sprintf("the compression %q", f.fourCC())
	case s != nil && s.Format.Compressed() && !f.wholeBlocks():
		return fmt.Sprintf("compressed sides, %d×%d, that are not multiples of 4", f.Width, f.Height)
	}
	return ""
}

var oldCodes = []string{"DXT1", "DXT2", "DXT3", "DXT4", "DXT5"}

func (f *file) wholeBlocks() bool { return f.Width%4 == 0 && f.Height%4 == 0 }

// Plain gives the same pixels and mips in a file that has no [Oddity]: by a new header
// if that is enough, and otherwise uncompressed.
func Plain(data []byte) ([]byte, error) {
	f, s, err := parse(data)
	if err != nil {
		return nil, err
	}
	p, err := Decode(data)
	if err != nil {
		return nil, err
	}
	dropAbsentMips(s, data)
	plain := newFile(s.Format.Name)
	plain.Width, plain.Height, plain.Mips = f.Width, f.Height, uint32(len(s.Levels))
	if len(s.Levels) == 1 {
		plain.Flags &^= hasMipCount
		plain.Caps = isTexture
	}
	if slices.Contains(oldCodes, s.Format.Name) && f.wholeBlocks() && f.alphaMode != opaque &&
		f.alphaMode != premultiplied {
		plain.Pitch = uint32(s.Size(0))
		head, err := binary.Append(nil, plain.order, plain.header)
		return append(head, data[f.size():s.End()]...), err
	}
	plain.Flags = plain.Flags&^pitchIsTotal | pitchIsRow
	plain.FormatFlags, plain.FourCC = isRGB|hasAlpha, 0
	plain.Bits, plain.Pitch = 32, 4*f.Width
	plain.Red, plain.Green, plain.Blue, plain.Alpha = 0xFF0000, 0xFF00, 0xFF, 0xFF000000
	s, err = pixel.Chain(pixel.ARGB8888, pixel.Rows, int(f.Width), int(f.Height), len(s.Levels), headerSize)
	if err != nil {
		return nil, err
	}
	head, err := binary.Append(nil, plain.order, plain.header)
	if err != nil {
		return nil, err
	}
	return s.Append(head, p.Image(), p.Frames[0].Mips[1:]...)
}
