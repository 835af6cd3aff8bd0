package system

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"strings"
	"unicode/utf16"
)

// These are the forms of Windows's clipboard. They are built everywhere, so that they are tested everywhere.

// fileList is a DROPFILES: a header, and wide paths that end in two zeros.
func fileList(paths []string) []byte {
	const headerSize, wide = 20, 1
	var list bytes.Buffer
	_ = binary.Write(&list, binary.LittleEndian, [5]uint32{0: headerSize, 4: wide}) // a buffer takes all
	_ = binary.Write(&list, binary.LittleEndian, utf16.Encode([]rune(strings.Join(paths, "\x00")+"\x00\x00")))
	return list.Bytes()
}

// bitmap is a DIB of 32 bits, from the bottom row up. Programs that heed alpha take the PNG beside it.
func bitmap(picture image.Image) []byte {
	const headerSize, planesAndBits = 40, 1 | 32<<16
	bounds := picture.Bounds()
	width, height := uint32(bounds.Dx()), uint32(bounds.Dy())
	var dib []byte
	for _, word := range [headerSize / 4]uint32{headerSize, width, height, planesAndBits, 0, 4 * width * height} {
		dib = binary.LittleEndian.AppendUint32(dib, word)
	}
	for y := bounds.Max.Y - 1; y >= bounds.Min.Y; y-- {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			c := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA)
			dib = append(dib, c.B, c.G, c.R, c.A)
		}
	}
	return dib
}
