// Package pixel converts between images and the ways in which games store them.
//
// A file format only has to describe a [Surface]: the [Format] of its pixels, where
// its palette and each mip start, and the [Order] in which their units lie. The one
// description then serves to check the file's length, to decode it, and to paint a
// new image over the old one without touching any other byte.
package pixel

import (
	"fmt"
	"image"
	"image/color"
	"math/bits"

	"rummage/formats/picture"
)

// Surface says where one image, with its mips and its palette, lies in a file.
type Surface struct {
	Format  Format
	Palette Palette // used by indexed formats only
	Levels  []Level // largest first
}

// Level is one mip.
type Level struct {
	Width, Height int
	Offset        int
	Order         Order
}

// Palette is a table of colours in a file.
type Palette struct {
	Format Format
	Offset int
	Count  int
	Usable int                 // how many a new image may use, if not all
	Slot   func(index int) int // where an index is stored; nil for in order
}

// Size is the palette's length in bytes.
func (p Palette) Size() int { return p.Count * p.Format.Packing.Bits / 8 }

func (p Palette) slot(index int) int {
	if p.Slot == nil {
		return index
	}
	return p.Slot(index)
}

// colors has an entry for every byte, so that no index is out of range.
func (p Palette) colors(file []byte) *[256]color.NRGBA {
	var table [256]color.NRGBA
	for i := range table {
		table[i].A = 255
		if i < p.Count {
			table[i] = p.Format.Word.Unpack(p.Format.Packing.Get(file[p.Offset:], p.slot(i)))
		}
	}
	return &table
}

// FullChain is the number of mips from a size down to 1×1.
func FullChain(width, height int) int { return bits.Len(uint(max(width, height))) }

// MipSide is the length of a side at a mip level.
func MipSide(side, level int) int { return max(1, side>>level) }

// Chain lays out mips back to back from an offset. There is always one, and none past 1×1.
func Chain(f Format, layout Layout, width, height, mips, offset int) (*Surface, error) {
	if err := picture.CheckSize(width, height, 1); err != nil {
		return nil, err
	}
	s := &Surface{Format: f}
	for level := range min(max(mips, 1), FullChain(width, height)) {
		w, h := MipSide(width, level), MipSide(height, level)
		s.Levels = append(s.Levels, Level{w, h, offset, layout(f.Units(w), f.Units(h))})
		offset = s.End()
	}
	return s, nil
}

// Size is the length in bytes of a level.
func (s *Surface) Size(level int) int {
	return (s.Levels[level].Order.Units*s.Format.unitBits() + 7) / 8
}

// End is the offset just after the last level.
func (s *Surface) End() int {
	last := len(s.Levels) - 1
	return s.Levels[last].Offset + s.Size(last)
}

// Info describes the surface as a still picture.
func (s *Surface) Info() picture.Info {
	top := s.Levels[0]
	info := picture.Info{Width: top.Width, Height: top.Height, Frames: 1, Mips: len(s.Levels), Encoding: s.Format.Name}
	if s.Format.Indexed() {
		info.Encoding += "/" + s.Palette.Format.Name
	}
	return info
}

// Alpha is the most transparency that the surface can hold.
func (s *Surface) Alpha() picture.Alpha {
	switch {
	case s.Format.Indexed():
		return s.Palette.Format.Word.Alpha
	case s.Format.block != nil:
		return s.Format.block.alpha
	}
	return s.Format.Word.Alpha
}

func (s *Surface) check(file []byte) error {
	within := func(what string, offset, size int) error {
		if offset < 0 || size > len(file)-offset {
			return fmt.Errorf("truncated: the %s take %d bytes at offset %d, and the data ends at %d", what, size, offset, len(file))
		}
		return nil
	}
	for i, level := range s.Levels {
		if err := within("pixels", level.Offset, s.Size(i)); err != nil {
			return err
		}
	}
	if s.Format.Indexed() {
		return within("palette's colours", s.Palette.Offset, s.Palette.Size())
	}
	return nil
}

// Decode reads the surface as a still picture with all its mips.
func (s *Surface) Decode(file []byte) (*picture.Picture, error) {
	if err := s.check(file); err != nil {
		return nil, err
	}
	var unpack func(uint32) color.NRGBA
	switch {
	case s.Format.Indexed():
		table := s.Palette.colors(file)
		unpack = func(index uint32) color.NRGBA { return table[uint8(index)] }
	case s.Format.block == nil:
		unpack = s.Format.Word.Unpack
	}
	mips := make([]*image.NRGBA, len(s.Levels))
	for i, level := range s.Levels {
		mips[i] = image.NewNRGBA(image.Rect(0, 0, level.Width, level.Height))
		if s.Format.block != nil {
			s.Format.block.decodeLevel(mips[i], file[level.Offset:], level.Order)
		} else {
			decodeWords(mips[i], file[level.Offset:], level.Order, s.Format.Packing, unpack)
		}
	}
	return picture.Still(s.Info().Encoding, mips...), nil
}

func decodeWords(img *image.NRGBA, data []byte, order Order, packing Packing, unpack func(uint32) color.NRGBA) {
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			set(img, x, y, unpack(packing.Get(data, order.At(x, y))))
		}
	}
}

// at and set count from the image's own corner, wherever its bounds start.
func at(img *image.NRGBA, x, y int) color.NRGBA {
	p := img.Pix[y*img.Stride+4*x:][:4]
	return color.NRGBA{p[0], p[1], p[2], p[3]}
}

func set(img *image.NRGBA, x, y int, c color.NRGBA) {
	p := img.Pix[y*img.Stride+4*x:][:4]
	p[0], p[1], p[2], p[3] = c.R, c.G, c.B, c.A
}

// RevealIfInvisible makes a wholly transparent image opaque. It is for files whose
// spare bits may be alpha or may just have been left at zero.
func RevealIfInvisible(img *image.NRGBA) {
	for i := 3; i < len(img.Pix); i += 4 {
		if img.Pix[i] != 0 {
			return
		}
	}
	for i := 3; i < len(img.Pix); i += 4 {
		img.Pix[i] = 255
	}
}

// Indices returns the image whose rows of 8-bit indices are in data.
func Indices(width, height int, data []byte, palette color.Palette) *image.NRGBA {
	img, table := image.NewNRGBA(image.Rect(0, 0, width, height)), Table(palette)
	decodeWords(img, data, Rows(width, height), oneByte, func(index uint32) color.NRGBA { return table[index] })
	return img
}

// Table gives every index a colour: black where the palette has none.
func Table(palette color.Palette) *[256]color.NRGBA {
	var table [256]color.NRGBA
	for i := range table {
		table[i].A = 255
		if i < len(palette) {
			table[i] = color.NRGBAModel.Convert(palette[i]).(color.NRGBA)
		}
	}
	return &table
}
