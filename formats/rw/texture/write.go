package texture

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
	"rummage/formats/rw/internal/chunk"
)

// Spec is what a texture is, apart from its pixels.
type Spec struct {
	Platform Platform
	Stamp    uint32 // the library's version, by which [New] also picks a format
	Sampler  uint32 // filtering and wrapping; 0 for the usual
	Name     string // cut to 31 bytes; the games do not use it
}

// The version stamps of Heavy Iron's games.
const (
	Stamp33 = 0x0C02FFFF
	Stamp34 = 0x1003FFFF
	Stamp35 = 0x1400FFFF
	Stamp37 = 0x1C02000A
)

const (
	hasMips      = 0x8000
	plainTexture = 4 // the kind of raster, as against a camera's or a depth buffer
	someMips     = 2 // in a new header, asks for a full chain

	wrapBoth  = 0x1100
	linear    = 2
	trilinear = 6
)

// Version is the library version in a spec's stamp: 0x34003 for 3.4.0.3.
func (s Spec) Version() uint32 { return chunk.Chunk{Stamp: s.Stamp}.Version() }

// devices is the number by which dictionaries since version 3.6 name their platform.
var devices = map[Platform]uint16{PC: 1, GameCube: 3, PS2: 6, Xbox: 8}

func (s Spec) namesDevice() bool { return s.Version() >= 0x36000 }

func (s Spec) name() (field [32]byte) {
	copy(field[:31], s.Name)
	return field
}

func (s Spec) sampler(mips bool) uint32 {
	if mips {
		return cmp.Or(s.Sampler, wrapBoth|trilinear)
	}
	return cmp.Or(s.Sampler, wrapBoth|linear)
}

// Size is the allowed size that is nearest to one that is wanted: each side is a power of two.
func (p Platform) Size(wanted image.Point) image.Point {
	least, most := 4, 2048
	switch p {
	case GameCube:
		most = 1024
	case PS2:
		least, most = 16, 512 // what one upload packet can carry
	}
	shrink := min(1, float64(most)/float64(max(wanted.X, wanted.Y)))
	side := func(v int) int { return max(1<<int(math.Round(math.Log2(max(1, float64(v)*shrink)))), least) }
	return image.Pt(side(wanted.X), side(wanted.Y))
}

func (p Platform) checkSize(img *image.NRGBA) error {
	if size := img.Rect.Size(); size != p.Size(size) {
		return fmt.Errorf("a %s texture cannot measure %d×%d", p, size.X, size.Y)
	}
	return nil
}

// New builds a texture in the format that Heavy Iron's games use for such an image
// on that platform and library version. Its size must be one that [Platform.Size] gives.
func New(spec Spec, img *image.NRGBA) ([]byte, error) {
	if err := spec.Platform.checkSize(img); err != nil {
		return nil, err
	}
	var body []byte
	var err error
	switch opaque := picture.AlphaOf(img) == picture.Opaque; spec.Platform {
	case GameCube:
		body, err = newGameCubeHeader(spec, opaque).build(img)
	case Xbox, PC:
		body, err = newDirect3DHeader(spec, opaque).build(img)
	case PS2:
		return newPS2(spec, img)
	default:
		err = fmt.Errorf("textures cannot be made for the platform %q", spec.Platform)
	}
	if err != nil {
		return nil, err
	}
	return spec.dictionary(nil, chunk.Wrap(chunk.Struct, spec.Stamp, body)), nil
}

func (s Spec) dictionary(plugins []byte, parts ...[]byte) []byte {
	counts := []byte{1, 0, 0, 0}
	if s.namesDevice() {
		le.PutUint16(counts[2:], devices[s.Platform])
	}
	return chunk.Wrap(dictionaryChunk, s.Stamp,
		chunk.Wrap(chunk.Struct, s.Stamp, counts),
		chunk.Wrap(textureChunk, s.Stamp, append(parts, chunk.Wrap(chunk.Extension, s.Stamp, plugins))...),
		chunk.Wrap(chunk.Extension, s.Stamp))
}

// SpecOf reads a texture's first [HeadSize] bytes.
func SpecOf(head []byte) (Spec, error) {
	if _, err := locate(head); err != nil {
		return Spec{}, err
	}
	platform, _ := platformOf(head) // locate has just checked it
	spec, raster := Spec{Platform: platform, Stamp: le.Uint32(head[8:])}, head[rasterAt:]
	spec.Sampler = le.Uint32(raster[4:])
	nameAt := 8
	switch platform {
	case GameCube:
		spec.Sampler, nameAt = be.Uint32(raster[4:]), 24
	case PS2:
		nameAt += chunk.HeaderSize
	}
	name, _, _ := bytes.Cut(raster[nameAt:][:32], []byte{0})
	spec.Name = string(name)
	return spec, nil
}

// Replace puts an image into a texture, in its format and with its mips rebuilt. At the
// same size only the palette, the pixels and the alpha flag change. Another size must be
// one that [Platform.Size] gives, and is refused on PlayStation 2.
func Replace(old []byte, img *image.NRGBA) ([]byte, error) {
	s, err := locate(old)
	if err != nil {
		return nil, err
	}
	platform, _ := platformOf(old) // locate has just checked it
	data := slices.Clone(old)
	if info := s.Info(); img.Rect.Size() == image.Pt(info.Width, info.Height) || platform == PS2 {
		err = s.Paint(data, img)
	} else {
		data, err = resize(old, platform, img)
	}
	if err != nil {
		return nil, err
	}
	if s.Alpha() != picture.Opaque && picture.AlphaOf(img) != picture.Opaque {
		flagAlpha(data[rasterAt:], platform)
	}
	return data, nil
}

// ReplaceMips paints a picture's own mips, largest first, over a texture of its size. Any that it lacks are rebuilt.
func ReplaceMips(old []byte, mips []*image.NRGBA) ([]byte, error) {
	s, err := locate(old)
	if err != nil {
		return nil, err
	}
	data := slices.Clone(old)
	return data, s.Paint(data, mips[0], mips[1:]...)
}

func flagAlpha(raster []byte, platform Platform) {
	switch {
	case platform == GameCube:
		raster[gameCubeHeaderSize-1] |= 1
	case raster[0] == direct3D9ID:
		raster[direct3DHeaderSize-1] |= 1
	case platform != PS2:
		raster[direct3DAlphaAt] |= 1
	}
}

// resize rebuilds the raster's struct, and mends the lengths of the chunks around it.
func resize(old []byte, platform Platform, img *image.NRGBA) ([]byte, error) {
	before, after, err := chunk.Cut(old[rasterAt-chunk.HeaderSize:])
	if err = errors.Join(err, platform.checkSize(img)); err != nil {
		return nil, err
	}
	var header interface {
		build(*image.NRGBA) ([]byte, error)
	} = &direct3DHeader{}
	var order binary.ByteOrder = le
	if platform == GameCube {
		header, order = &gameCubeHeader{}, be
	}
	if _, err := binary.Decode(before.Body, order, header); err != nil {
		return nil, truncated(old)
	}
	body, err := header.build(img)
	if err != nil {
		return nil, err
	}
	data := slices.Concat(old[:rasterAt], body, after)
	for _, lengthAt := range []int{4, textureAt + 4, textureAt + chunk.HeaderSize + 4} {
		le.PutUint32(data[lengthAt:], le.Uint32(data[lengthAt:])+uint32(len(body)-len(before.Body)))
	}
	return data, nil
}

// shape gives an image's size, and the mip count of a texture that had some number of them.
func shape(img *image.NRGBA, had uint8) (width, height uint16, mips uint8) {
	size := img.Rect.Size()
	if mips = 1; had > 1 {
		mips = uint8(pixel.FullChain(size.X, size.Y))
	}
	return uint16(size.X), uint16(size.Y), mips
}

// record is the bytes of a struct of fixed size.
func record[T gameCubeHeader | direct3DHeader | ps2Header | ps2Upload](order binary.ByteOrder, v T) []byte {
	data, _ := binary.Append(nil, order, v) // fails only on a type of no fixed size
	return data
}
