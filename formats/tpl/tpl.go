// Package tpl reads and writes the texture files of the GameCube and the Wii.
//
// A big-endian header points to a table that gives each image a header and perhaps a
// palette. The pixels are in the console's own tiled formats. In Heavy Iron's games a
// second image is a grey mask that holds the first one's alpha.
package tpl

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// Magic is how every TPL starts.
const Magic = "\x00\x20\xAF\x30"

type fileHeader struct {
	Magic         [4]byte
	Images, Table uint32
}

type tableRow struct {
	Image, Palette uint32
}

type imageHeader struct {
	Height, Width        uint16
	Format, Pixels       uint32
	WrapS, WrapT         uint32
	MinFilter, MagFilter uint32
	Bias                 float32
	_, _, LastMip, _     uint8
}

type paletteHeader struct {
	Count, _       uint16
	Format, Colors uint32
}

func record[T fileHeader | tableRow | imageHeader | paletteHeader](data []byte, at uint32) (T, error) {
	var v T
	if _, err := binary.Decode(data[min(uint(at), uint(len(data))):], binary.BigEndian, &v); err != nil {
		return v, fmt.Errorf("truncated: the TPL has a header at offset %d, and ends at %d", at, len(data))
	}
	return v, nil
}

// texture is the colours, and the mask if there is one.
type texture struct {
	colors, mask *pixel.Surface
}

func parse(data []byte) (t texture, err error) {
	h, err := record[fileHeader](data, 0)
	switch {
	case err != nil:
		return t, err
	case !bytes.HasPrefix(data, []byte(Magic)):
		return t, errors.New("not a TPL: the signature is missing")
	case h.Images < 1 || h.Images > 2:
		return t, fmt.Errorf("the TPL holds %d images, where one, or one and its mask, is expected", h.Images)
	}
	if t.colors, err = locate(data, h.Table); err == nil && h.Images == 2 {
		t.mask, err = locate(data, h.Table+8)
	}
	return t, err
}

func locate(data []byte, rowAt uint32) (*pixel.Surface, error) {
	row, err := record[tableRow](data, rowAt)
	if err != nil {
		return nil, err
	}
	h, err := record[imageHeader](data, row.Image)
	if err != nil {
		return nil, err
	}
	s, err := pixel.GX(int(h.Format), int(h.Width), int(h.Height), int(h.LastMip)+1, int(h.Pixels))
	if err != nil || !s.Format.Indexed() {
		return s, err
	}
	p, err := record[paletteHeader](data, row.Palette)
	if err != nil {
		return nil, err
	}
	if row.Palette == 0 || p.Count == 0 {
		return nil, errors.New("the TPL's image needs a palette, and has none")
	}
	format, err := pixel.GXPalette(int(p.Format))
	s.Palette = pixel.Palette{Format: format, Offset: int(p.Colors), Count: int(p.Count)}
	return s, err
}

func (t texture) info() picture.Info {
	info := t.colors.Info()
	if t.mask != nil {
		info.Encoding += " + " + t.mask.Info().Encoding + " mask"
	}
	return info
}

// Describe reads the headers, which may lie anywhere in a file.
func Describe(data []byte) (picture.Info, error) {
	t, err := parse(data)
	if err != nil {
		return picture.Info{}, err
	}
	return t.info(), nil
}

// Decode reads the image with its mips, and applies its mask.
func Decode(data []byte) (*picture.Picture, error) {
	t, err := parse(data)
	if err != nil {
		return nil, err
	}
	p, err := t.colors.Decode(data)
	if err != nil || t.mask == nil {
		return p, err
	}
	masks, err := t.mask.Decode(data)
	if err != nil {
		return nil, err
	}
	p.Encoding = t.info().Encoding
	for level, img := range p.Frames[0].Mips {
		// The mask may have another size, or fewer mips.
		mask := masks.Frames[0].Mips[min(level, len(t.mask.Levels)-1)]
		size, maskSize := img.Rect.Size(), mask.Rect.Size()
		for y := range size.Y {
			for x := range size.X {
				img.Pix[img.PixOffset(x, y)+3] = mask.NRGBAAt(x*maskSize.X/size.X, y*maskSize.Y/size.Y).G
			}
		}
	}
	return p, nil
}
