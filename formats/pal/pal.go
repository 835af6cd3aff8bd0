// Package pal reads palette files, and draws one as a picture.
package pal

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"strings"

	"rummage/formats/pcx"
	"rummage/formats/picture"
)

const (
	paletteColors = 256
	swatchSide    = 16
	swatchesSide  = 16 * swatchSide
)

// Colors reads the colours of a PCX, or of a PAL file: 256 colours of 3 or 4
// bytes, or the forms that Microsoft's and Jasc's programs save.
func Colors(data []byte) (color.Palette, error) {
	_, notPCX := pcx.Describe(data)
	switch {
	case bytes.HasPrefix(data, []byte("JASC-PAL")):
		return jascPalette(string(data))
	case len(data) >= 28 && string(data[8:16]) == "PAL data":
		return packedPalette(data[24:], 4), nil
	case notPCX == nil:
		return pcx.Palette(data)
	case len(data) == 4*paletteColors:
		return packedPalette(data, 4), nil
	case len(data) == 3*paletteColors || len(data) == 3*paletteColors+4: // Photoshop adds two counts
		return packedPalette(data, 3), nil
	}
	return nil, errors.New("the file is not a palette: use a PAL file, or a PCX of 256 colours")
}

func packedPalette(data []byte, stride int) color.Palette {
	palette := make(color.Palette, min(len(data)/stride, paletteColors))
	for i := range palette {
		palette[i] = color.NRGBA{data[i*stride], data[i*stride+1], data[i*stride+2], 255}
	}
	return palette
}

// jascPalette reads three lines of header, then a line for each colour.
func jascPalette(text string) (color.Palette, error) {
	var palette color.Palette
	for line := range strings.Lines(text) {
		c := color.NRGBA{A: 255}
		if _, err := fmt.Sscan(line, &c.R, &c.G, &c.B); err == nil && len(palette) < paletteColors {
			palette = append(palette, c)
		}
	}
	if palette == nil {
		return nil, errors.New("the palette is empty")
	}
	return palette, nil
}

// Describe tells what [Decode] gives.
func Describe(data []byte) (picture.Info, error) {
	_, err := Colors(data)
	return picture.Info{Width: swatchesSide, Height: swatchesSide, Frames: 1, Mips: 1, Encoding: "palette"}, err
}

// Decode draws a square for each colour, sixteen to a row.
func Decode(data []byte) (*picture.Picture, error) {
	palette, err := Colors(data)
	if err != nil {
		return nil, err
	}
	img := image.NewNRGBA(image.Rect(0, 0, swatchesSide, swatchesSide))
	for i, c := range palette {
		swatch := image.Rect(0, 0, swatchSide, swatchSide).Add(image.Pt(i%16, i/16).Mul(swatchSide))
		draw.Draw(img, swatch, image.NewUniform(c), image.Point{}, draw.Src)
	}
	p := picture.Still("palette", img)
	p.Note = fmt.Sprintf("This file is a palette of %d colours.", len(palette))
	return p, nil
}
