package samplefile

import (
	"encoding/binary"

	"rummage/formats/font"
)

// FNT is a Total Annihilation font.
func FNT(f *font.Font) []byte {
	var out file
	out.put([4]byte{byte(f.Height), 0, 1, 0})
	out.zeros(2 * 256)
	for _, glyph := range f.Glyphs {
		binary.LittleEndian.PutUint16(out[4+2*int(glyph.Code):], uint16(len(out)))
		pixels := len(glyph.Image.Pix) / 4
		bits := make([]byte, (pixels+7)/8)
		for i := range pixels {
			bits[i/8] |= glyph.Image.Pix[4*i+3] & 0x80 >> (i % 8)
		}
		out.put(byte(glyph.Image.Rect.Dx()), bits)
	}
	return out
}

// VF is a Red Faction font of alpha alone. The glyphs' codes must be consecutive.
func VF(f *font.Font) []byte {
	var out, records, pixels file
	for _, glyph := range f.Glyphs {
		records.put(glyph.Advance, glyph.Image.Rect.Dx(), len(pixels), -1)
		for at := 3; at < len(glyph.Image.Pix); at += 4 {
			pixels = append(pixels, byte(int(glyph.Image.Pix[at])*14/255))
		}
	}
	out.put([]byte("VFNT"), 1, 0xF, len(f.Glyphs), int(f.Glyphs[0].Code), f.Height/3, f.Height, 0, len(pixels))
	return append(append(out, records...), pixels...)
}
