package pixel

import (
	"cmp"
	"fmt"
	"image"
	"image/color"

	"rummage/formats/picture"
)

// Paint overwrites the surface's palette and pixels in file with an image of its size,
// and any of its own mips. It builds the rest from the last. Transparency that the format cannot hold is dropped.
func (s *Surface) Paint(file []byte, img *image.NRGBA, own ...*image.NRGBA) error {
	if err := s.check(file); err != nil {
		return err
	}
	if top := s.Levels[0]; img.Rect.Size() != image.Pt(top.Width, top.Height) {
		return fmt.Errorf("this texture cannot change its size from %d×%d", top.Width, top.Height)
	}
	mips, err := s.mips(append([]*image.NRGBA{img}, own...))
	if err != nil {
		return err
	}
	var pack func(color.NRGBA) uint32
	switch {
	case s.Format.Indexed():
		pack = s.Palette.fit(file, stacked(mips[:min(len(mips), 1+len(own))]), 1<<s.Format.Packing.Bits).nearest
	case s.Format.block == nil:
		pack = s.Format.Word.Pack
	}
	for i, level := range s.Levels {
		if s.Format.block != nil {
			s.Format.block.encodeLevel(file[level.Offset:], mips[i], level.Order)
		} else {
			encodeWords(file[level.Offset:], mips[i], level.Order, s.Format.Packing, pack)
		}
	}
	return nil
}

// mips gives an image for every level. Where pixels are solid or clear, each covers as much as the one it is made from.
func (s *Surface) mips(given []*image.NRGBA) ([]*image.NRGBA, error) {
	mips := given[:min(len(given), len(s.Levels))]
	for i, img := range mips {
		if level := s.Levels[i]; img.Rect.Size() != image.Pt(level.Width, level.Height) {
			return nil, fmt.Errorf("mip %d must measure %d×%d", i, level.Width, level.Height)
		}
		if s.Alpha() == picture.Opaque {
			mips[i] = Map(img, Solid)
		}
	}
	last := mips[len(mips)-1]
	hardens := s.Alpha() == picture.CutOut && picture.AlphaOf(last) != picture.Opaque
	coverage := picture.Coverage(last)
	for len(mips) < len(s.Levels) {
		last = halve(last)
		if hardens {
			mips = append(mips, picture.Harden(last, coverage))
		} else {
			mips = append(mips, last)
		}
	}
	return mips, nil
}

// stacked is one image with the pixels of several, so that a palette can serve them all.
func stacked(images []*image.NRGBA) *image.NRGBA {
	if len(images) == 1 {
		return images[0]
	}
	var pix []byte
	for _, img := range images {
		for y := range img.Rect.Dy() {
			pix = append(pix, img.Pix[y*img.Stride:][:4*img.Rect.Dx()]...)
		}
	}
	return &image.NRGBA{Pix: pix, Stride: len(pix), Rect: image.Rect(0, 0, len(pix)/4, 1)}
}

// Append paints the image after the start of a file, which it first pads to the surface's end.
func (s *Surface) Append(start []byte, img *image.NRGBA, own ...*image.NRGBA) ([]byte, error) {
	file := make([]byte, s.End())
	copy(file, start)
	return file, s.Paint(file, img, own...)
}

// fit writes the best colours for an image into the palette.
func (p Palette) fit(file []byte, img *image.NRGBA, most int) *Quantizer {
	q := Quantize(img, min(cmp.Or(p.Usable, p.Count), most), p.Format.Word)
	for i := range p.Count {
		p.Format.Packing.Put(file[p.Offset:], p.slot(i), p.Format.Word.Pack(q.Colors[min(i, len(q.Colors)-1)]))
	}
	return q
}

func encodeWords(data []byte, img *image.NRGBA, order Order, packing Packing, pack func(color.NRGBA) uint32) {
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			packing.Put(data, order.At(x, y), pack(at(img, x, y)))
		}
	}
}

// Map returns a copy of an image with every pixel changed.
func Map(img *image.NRGBA, change func(color.NRGBA) color.NRGBA) *image.NRGBA {
	out := image.NewNRGBA(image.Rectangle{Max: img.Rect.Size()})
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			set(out, x, y, change(at(img, x, y)))
		}
	}
	return out
}

// Solid is a colour made opaque.
func Solid(c color.NRGBA) color.NRGBA { return color.NRGBA{c.R, c.G, c.B, 255} }

// halve averages 2×2 pixels. Colour counts by its alpha, so that what is hidden does
// not seep into what shows.
func halve(img *image.NRGBA) *image.NRGBA {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	half := image.NewNRGBA(image.Rect(0, 0, MipSide(width, 1), MipSide(height, 1)))
	for y := range half.Rect.Dy() {
		for x := range half.Rect.Dx() {
			right, below := min(2*x+1, width-1), min(2*y+1, height-1)
			four := [4]color.NRGBA{at(img, 2*x, 2*y), at(img, right, 2*y), at(img, 2*x, below), at(img, right, below)}
			alpha := int(four[0].A) + int(four[1].A) + int(four[2].A) + int(four[3].A)
			var r, g, b, total int
			for _, c := range four {
				weight := int(c.A)
				if alpha == 0 {
					weight = 1
				}
				r, g, b, total = r+weight*int(c.R), g+weight*int(c.G), b+weight*int(c.B), total+weight
			}
			mean := func(sum int) uint8 { return uint8((sum + total/2) / total) }
			set(half, x, y, color.NRGBA{mean(r), mean(g), mean(b), uint8((alpha + 2) / 4)})
		}
	}
	return half
}
