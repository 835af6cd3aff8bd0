// Package tnt reads Cavedog's maps: the minimap, the heights and the terrain.
//
// The header is a row of little-endian words, the first of which tells Total
// Annihilation from Kingdoms. The others give the size in cells of 16 pixels, and point
// to grids that go by rows from the top left: a height for each cell, and a tile for each
// four. A minimap is a width, a height, and rows of indices into a palette that the map
// does not carry. The layouts are from MHeasell's rwe and Mappy, and loganjones's SwiftTA.
package tnt

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"

	"rummage/formats/archive"
	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

const (
	annihilation = 0x2000
	kingdoms     = 0x4000
	headerSize   = 52
)

// pointers lists where each version's header points to a minimap, the larger first.
var pointers = map[uint32][]int{annihilation: {40}, kingdoms: {48, 44}}

// minimap is where the indices lie, and how many of them show the map.
type minimap struct {
	at            int64
	stored, shown image.Point
}

// Describe reads the size of the largest minimap.
func Describe(file *archive.Data) (picture.Info, error) {
	m, err := locate(file)
	return picture.Info{Width: m.shown.X, Height: m.shown.Y, Frames: 1, Mips: 1, Encoding: pixel.Index8.Name}, err
}

// Decode reads the largest minimap, without its padding.
func Decode(data []byte, palette color.Palette) (*picture.Picture, error) {
	m, err := locate(archive.FromBytes(data))
	if err != nil {
		return nil, err
	}
	var indices []byte
	for y := range m.shown.Y {
		indices = append(indices, data[int(m.at)+y*m.stored.X:][:m.shown.X]...)
	}
	return picture.Still(pixel.Index8.Name, pixel.Indices(m.shown.X, m.shown.Y, indices, palette)), nil
}

func locate(file *archive.Data) (minimap, error) {
	header, err := file.Slice(0, headerSize).Bytes()
	if err != nil {
		return minimap{}, err
	}
	version := binary.LittleEndian.Uint32(header)
	if pointers[version] == nil {
		return minimap{}, fmt.Errorf("map version 0x%X is not supported", version)
	}
	for _, pointer := range pointers[version] {
		if at := int64(binary.LittleEndian.Uint32(header[pointer:])); at != 0 {
			m, err := readMinimap(file, at)
			if err == nil && version == annihilation {
				m.crop(sizeAt(header[4:]))
			}
			return m, err
		}
	}
	return minimap{}, errors.New("the map has no minimap")
}

func sizeAt(words []byte) image.Point {
	return image.Pt(int(binary.LittleEndian.Uint32(words)), int(binary.LittleEndian.Uint32(words[4:])))
}

func readMinimap(file *archive.Data, at int64) (minimap, error) {
	words, err := file.Slice(at, 8).Bytes()
	if err != nil {
		return minimap{}, err
	}
	size := sizeAt(words)
	if err := picture.CheckSize(size.X, size.Y, 1); err != nil {
		return minimap{}, err
	}
	return minimap{at + 8, size, size}, file.Slice(at+8, int64(size.X*size.Y)).Err()
}

// crop gives a square minimap the shape of the map, less the 2 columns and 8 rows of
// cells that lie outside the field of play.
func (m *minimap) crop(cells image.Point) {
	field := cells.Sub(image.Pt(2, 8))
	if m.stored.X == m.stored.Y && field.X > 0 && field.Y > 0 {
		shown := field.Mul(m.stored.X).Div(max(field.X, field.Y))
		m.shown = image.Pt(max(shown.X, 1), max(shown.Y, 1))
	}
}
