// Package vf reads Red Faction's bitmap fonts.
//
// After "VFNT" and a little-endian header come the kerning pairs, a record for each glyph, the pixels of all
// the glyphs, and perhaps a palette. Codes are consecutive. The layout is from rafalh's rf-reversed.
package vf

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"

	"rummage/formats/font"
	"rummage/formats/internal/pixel"
	"rummage/formats/internal/volition"
)

// The pixel formats.
const (
	alphaOnly = 0xF
	argb4444  = 0x0F0F0F0F
	indexed   = 0xFFFFFFF0
)

const (
	maxSide   = 256 // of a glyph
	fullAlpha = 14  // in alphaOnly
)

// file is a font, and where its pixels lie.
type file struct {
	font.Font
	format  uint32
	offsets []int // of each glyph's pixels
	palette [256]color.NRGBA
}

// Decode reads a font.
func Decode(data []byte) (*font.Font, error) {
	f, err := read(data)
	if err != nil {
		return nil, err
	}
	return &f.Font, nil
}

func read(data []byte) (*file, error) {
	r := volition.NewReader(data, 0)
	if r.Text("signature", 4) != "VFNT" {
		return nil, errors.New("not a Red Faction font: it does not start with VFNT")
	}
	f := &file{format: alphaOnly}
	version := r.Int("version")
	if version == 1 {
		f.format = r.U32("format")
	}
	count := r.Count("glyphs", 16)
	first := r.Int("first code")
	r.Skip("spacing", 4)
	f.Height = r.Int("height")
	pairs := r.Count("kerning pairs", 3)
	if version == 0 {
		r.Skip("sizes", 8)
	}
	size := r.Count("bytes of pixels", 1)
	f.Encoding = map[uint32]string{alphaOnly: "alpha", argb4444: "4444", indexed: "indexed"}[f.format]
	switch {
	case version != 0 && version != 1:
		r.Fail("font version %d is not supported", version)
	case f.Encoding == "":
		r.Fail("the font's pixel format, 0x%X, is not supported", f.format)
	case count == 0 || first < 0 || first > 255:
		r.Fail("the font is empty: it has %d glyphs, from code %d", count, first)
	case f.Height < 1 || f.Height > maxSide:
		r.Fail("the font's height, %d, is outside the limit of 1 to %d", f.Height, maxSide)
	}
	f.Kerning = map[[2]byte]int{}
	for range pairs {
		pair := [2]byte{byte(first) + r.U8("kerning"), byte(first) + r.U8("kerning")}
		f.Kerning[pair] = int(int8(r.U8("kerning")))
	}
	records := r.Part("glyphs", 16*count)
	pixels := r.Part("pixels", size)
	if f.format == indexed {
		for i := range f.palette {
			f.palette[i] = pixel.ARGB8888.Word.Unpack(r.U32("palette"))
		}
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	for code := first; code < min(first+count, 256); code++ {
		if err := f.readGlyph(byte(code), records, pixels); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *file) readGlyph(code byte, records, pixels *volition.Reader) error {
	advance, width, at := records.Int("advance"), records.Int("width"), records.Int("offset")
	records.Skip("kerning", 4)
	if width < 0 || width > maxSide {
		return fmt.Errorf("the glyph for code %d is %d wide, outside the limit of %d", code, width, maxSide)
	}
	if width > 0 && (at < 0 || at > len(pixels.Rest())-width*f.Height*f.pixelBytes()) {
		return fmt.Errorf("truncated: the glyph for code %d is not within the font's pixels", code)
	}
	img := image.NewNRGBA(image.Rect(0, 0, width, f.Height))
	for i := range width * f.Height {
		img.SetNRGBA(i%width, i/width, f.unpack(pixels.Rest()[at+i*f.pixelBytes():]))
	}
	f.Glyphs = append(f.Glyphs, font.Glyph{Code: code, Advance: min(max(advance, 0), maxSide), Image: img})
	f.offsets = append(f.offsets, int(pixels.Offset())+at)
	return nil
}

func (f *file) pixelBytes() int {
	if f.format == argb4444 {
		return 2
	}
	return 1
}

func (f *file) unpack(stored []byte) color.NRGBA {
	switch f.format {
	case argb4444:
		return pixel.ARGB4444.Word.Unpack(uint32(stored[0]) | uint32(stored[1])<<8)
	case indexed:
		return f.palette[stored[0]]
	}
	return color.NRGBA{R: 255, G: 255, B: 255, A: uint8(int(min(stored[0], fullAlpha)) * 255 / fullAlpha)}
}

func (f *file) pack(stored []byte, c color.NRGBA) {
	switch f.format {
	case argb4444:
		word := pixel.ARGB4444.Word.Pack(c)
		stored[0], stored[1] = byte(word), byte(word>>8)
	case indexed:
		palette := make(color.Palette, len(f.palette))
		for i := range palette {
			palette[i] = &f.palette[i]
		}
		stored[0] = byte(palette.Index(c))
	default:
		stored[0] = byte((int(c.A)*fullAlpha + 127) / 255)
	}
}

// Replace returns the font with its glyphs redrawn from a sheet that [font.Font.Sheet] laid out.
// The pixel format and the palette stay, as does all that was not drawn on.
func Replace(data []byte, sheet *image.NRGBA) ([]byte, error) {
	f, err := read(data)
	if err != nil {
		return nil, err
	}
	images, err := f.Cut(sheet)
	if err != nil {
		return nil, err
	}
	out := bytes.Clone(data)
	for n, glyph := range f.Glyphs {
		width := glyph.Image.Rect.Dx()
		for i := range width * f.Height {
			was, now := glyph.Image.NRGBAAt(i%width, i/width), images[n].NRGBAAt(i%width, i/width)
			if now != was && now.A|was.A != 0 {
				f.pack(out[f.offsets[n]+i*f.pixelBytes():], now)
			}
		}
	}
	return out, nil
}
