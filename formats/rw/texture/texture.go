// Package texture reads and writes RenderWare texture dictionaries of one texture,
// which is what RWTX and TEXS assets are.
//
//	0x16 dictionary { struct { count, device }, 0x15 texture { struct, ... }, extension }
//
// The texture's first struct starts at byte 52, and its first word names the platform,
// whatever archive it came from. On GameCube, Xbox and PC that struct holds a header,
// a palette and the mips. On PlayStation 2 they follow in chunks of their own.
package texture

import (
	"encoding/binary"
	"errors"
	"fmt"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
	"rummage/formats/rw/internal/chunk"
)

// Platform is the machine whose layout a texture has.
type Platform string

// The platforms, in plain words.
const (
	GameCube Platform = "GameCube"
	Xbox     Platform = "Xbox"
	PS2      Platform = "PlayStation 2"
	PC       Platform = "PC"
)

// HeadSize is how much of a texture [Describe] and [SpecOf] need.
const HeadSize = 512

const (
	dictionaryChunk = 0x16
	textureChunk    = 0x15
	textureAt       = 28
	rasterAt        = textureAt + 2*chunk.HeaderSize
)

// The raster word says what kind of pixels there are.
const (
	colorBits = 0xF00
	color1555 = 0x100
	color565  = 0x200
	color4444 = 0x300
	colorGrey = 0x400
	color8888 = 0x500
	color888  = 0x600
	color555  = 0xA00
	palette8  = 0x2000
	palette4  = 0x4000
)

var le, be = binary.LittleEndian, binary.BigEndian

// platformOf tells a texture's platform from its first bytes.
func platformOf(head []byte) (Platform, error) {
	switch {
	case len(head) == 0:
		return "", errors.New("the texture is empty")
	case len(head) >= 4 && le.Uint32(head) != dictionaryChunk:
		return "", errors.New("not a RenderWare texture dictionary")
	case len(head) >= 26 && le.Uint16(head[24:]) == 0:
		return "", errors.New("the texture dictionary is empty")
	case len(head) < rasterAt+4:
		return "", truncated(head)
	case le.Uint32(head[textureAt:]) != textureChunk:
		return "", fmt.Errorf("the dictionary has no texture at offset %d", textureAt)
	}
	switch id := head[rasterAt:][:4]; string(id) {
	case "\x00\x00\x00\x06":
		return GameCube, nil
	case "\x05\x00\x00\x00":
		return Xbox, nil
	case "PS2\x00":
		return PS2, nil
	case "\x08\x00\x00\x00", "\x09\x00\x00\x00":
		return PC, nil
	default:
		return "", fmt.Errorf("the texture is for an unknown platform (% X)", id)
	}
}

func truncated(data []byte) error {
	return fmt.Errorf("truncated: the texture ends within its header, at offset %d", len(data))
}

// locate finds the pixels, from the whole texture or from its head.
func locate(data []byte) (*pixel.Surface, error) {
	platform, err := platformOf(data)
	switch {
	case err != nil:
		return nil, err
	case platform == GameCube:
		return locateGameCube(data)
	case platform == PS2:
		return locatePS2(data)
	}
	return locateDirect3D(data)
}

// Describe reads the header in a texture's first [HeadSize] bytes.
func Describe(head []byte) (picture.Info, error) {
	s, err := locate(head)
	if err != nil {
		return picture.Info{}, err
	}
	return s.Info(), nil
}

// Decode reads a dictionary's first texture, with its mips.
func Decode(data []byte) (*picture.Picture, error) {
	s, err := locate(data)
	if err != nil {
		return nil, err
	}
	p, err := s.Decode(data)
	if count := le.Uint16(data[24:]); err == nil && count > 1 {
		p.Note = fmt.Sprintf("This is the first of %d textures in the dictionary.", count)
	}
	return p, err
}
