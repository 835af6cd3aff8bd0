// Package tnt reads the minimap of one of Cavedog's maps.
//
// The header is a row of little-endian words, the first of which tells Total
// Annihilation from Kingdoms. One of them points to the minimap: a width, a height,
// and rows of indices into a palette that the map does not carry.
package tnt

import (
	"encoding/binary"
	"errors"
	"fmt"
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

// Describe reads the size of the largest minimap.
func Describe(file *archive.Data) (picture.Info, error) {
	info, _, err := locate(file)
	return info, err
}

// Decode reads the largest minimap.
func Decode(data []byte, palette color.Palette) (*picture.Picture, error) {
	info, at, err := locate(archive.FromBytes(data))
	if err != nil {
		return nil, err
	}
	return picture.Still(info.Encoding, pixel.Indices(info.Width, info.Height, data[at:], palette)), nil
}

// locate also gives the offset of the indices.
func locate(file *archive.Data) (picture.Info, int64, error) {
	header, err := file.Slice(0, headerSize).Bytes()
	if err != nil {
		return picture.Info{}, 0, err
	}
	version := binary.LittleEndian.Uint32(header)
	if pointers[version] == nil {
		return picture.Info{}, 0, fmt.Errorf("map version 0x%X is not supported", version)
	}
	for _, pointer := range pointers[version] {
		if at := int64(binary.LittleEndian.Uint32(header[pointer:])); at != 0 {
			info, err := minimap(file, at)
			return info, at + 8, err
		}
	}
	return picture.Info{}, 0, errors.New("the map has no minimap")
}

func minimap(file *archive.Data, at int64) (picture.Info, error) {
	size, err := file.Slice(at, 8).Bytes()
	if err != nil {
		return picture.Info{}, err
	}
	width, height := int(binary.LittleEndian.Uint32(size)), int(binary.LittleEndian.Uint32(size[4:]))
	if err := picture.CheckSize(width, height, 1); err != nil {
		return picture.Info{}, err
	}
	info := picture.Info{Width: width, Height: height, Frames: 1, Mips: 1, Encoding: pixel.Index8.Name}
	return info, file.Slice(at+8, int64(width*height)).Err()
}
