// Package fnt reads the bitmap fonts of Total Annihilation and Kingdoms.
//
// A file has no signature. It starts with the height and three bytes that are not needed, and then has a
// little-endian 16-bit position for each of the 256 codes, 0 for none. A glyph is its width in a byte, and
// then a bit for each pixel, highest first, with no padding between rows.
package fnt

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"

	"rummage/formats/font"
)

const (
	tableStart = 4
	headerSize = tableStart + 2*256
)

var ink = color.NRGBA{R: 255, G: 255, B: 255, A: 255}

// Decode reads a font. Its ink has no colour of its own, and is given as white.
func Decode(data []byte) (*font.Font, error) {
	if len(data) < headerSize {
		return nil, fmt.Errorf("truncated: a font's header is %d bytes, and the file has %d", headerSize, len(data))
	}
	f := &font.Font{Height: int(data[0]), Encoding: "1 bit"}
	if f.Height == 0 || data[1] != 0 {
		return nil, errors.New("not a Total Annihilation font: its height is not from 1 to 255")
	}
	for code := range 256 {
		at := position(data, byte(code))
		if at == 0 {
			continue
		}
		if at < headerSize || at >= len(data) || at+1+(int(data[at])*f.Height+7)/8 > len(data) {
			return nil, fmt.Errorf("truncated: the glyph for code %d, at offset %d, is not within the file", code, at)
		}
		width := int(data[at])
		img := image.NewNRGBA(image.Rect(0, 0, width, f.Height))
		for i := range width * f.Height {
			if data[at+1+i/8]&(0x80>>(i%8)) != 0 {
				img.SetNRGBA(i%width, i/width, ink)
			}
		}
		f.Glyphs = append(f.Glyphs, font.Glyph{Code: byte(code), Advance: width, Image: img})
	}
	if len(f.Glyphs) == 0 {
		return nil, errors.New("the font is empty: it holds no glyphs")
	}
	return f, nil
}

func position(data []byte, code byte) int {
	return int(binary.LittleEndian.Uint16(data[tableStart+2*int(code):]))
}

// Replace returns the font with its glyphs redrawn from a sheet that [font.Font.Sheet] laid out.
// What is at least half opaque is ink. All else in the file stays.
func Replace(data []byte, sheet *image.NRGBA) ([]byte, error) {
	f, err := Decode(data)
	if err != nil {
		return nil, err
	}
	images, err := f.Cut(sheet)
	if err != nil {
		return nil, err
	}
	out := bytes.Clone(data)
	for n, glyph := range f.Glyphs {
		at := position(data, glyph.Code) + 1
		for i := range len(glyph.Image.Pix) / 4 {
			bit := byte(0x80 >> (i % 8))
			// Codes may share a glyph, so only what was changed is written.
			if inked := images[n].Pix[4*i+3] >= 128; inked != (data[at+i/8]&bit != 0) {
				out[at+i/8] = out[at+i/8]&^bit | ^data[at+i/8]&bit
			}
		}
	}
	return out, nil
}
