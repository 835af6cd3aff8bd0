package gaf

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// Decode draws every frame. Those of a sequence share one canvas, on which their anchors meet.
// A damaged frame is drawn as far as it can be, and the picture's note names it.
func Decode(data []byte, palette color.Palette) (*picture.Picture, error) {
	d, err := readDirectory(data)
	if err != nil {
		return nil, err
	}
	p, colors := &picture.Picture{Encoding: d.info().Encoding}, pixel.Table(palette)
	whole := d.frames
	for _, s := range d.sequences {
		for i, f := range s.frames {
			img := image.NewNRGBA(s.canvas)
			for _, layer := range f.layers {
				if !drawLayer(img, &layer, data[min(uint(layer.Position), uint(len(data))):], colors) {
					f.damage = pastTheEnd(&layer, data)
				}
			}
			if f.damage != nil {
				d.damage = append(d.damage, fmt.Errorf("frame %d of %q: %w", i+1, s.name, f.damage))
				whole--
			}
			img.Rect = img.Rect.Sub(img.Rect.Min)
			if d.frames == 1 {
				f.delay = 0
			}
			origin := s.canvas.Min.Mul(-1)
			p.Frames = append(p.Frames, picture.Frame{
				Mips: []*image.NRGBA{img}, Delay: f.delay, Sequence: s.name,
				Sprite: &picture.Sprite{Origin: origin, Area: f.bounds().Add(origin)},
			})
		}
	}
	if whole == 0 {
		return nil, d.damage[0]
	}
	if len(d.damage) > 0 {
		p.Damaged = true
		p.Note = fmt.Sprintf("Damaged frames are left blank (%d in all). The first is %v.", len(d.damage), d.damage[0])
	}
	return p, nil
}

func pastTheEnd(h *frameHeader, data []byte) error {
	return fmt.Errorf("truncated: the pixels at offset %d run past the GAF's end, at %d", h.Position, len(data))
}

// drawLayer reports whether data held all the pixels.
func drawLayer(img *image.NRGBA, h *frameHeader, data []byte, colors *[256]color.NRGBA) bool {
	area := h.bounds()
	if h.Format == codedIndices {
		return drawCoded(img, area, data, colors)
	}
	format := map[uint8]pixel.Format{plainIndices: pixel.Index8, argb4444: pixel.ARGB4444, argb1555: pixel.ARGB1555}[h.Format]
	if len(data) < area.Dx()*area.Dy()*format.UnitBytes() {
		return false
	}
	for y, i := area.Min.Y, 0; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x, i = x+1, i+1 {
			if v := format.Packing.Get(data, i); !format.Indexed() {
				img.SetNRGBA(x, y, pixel.Over(format.Word.Unpack(v), img.NRGBAAt(x, y)))
			} else if v != uint32(h.Transparent) {
				img.SetNRGBA(x, y, colors[v])
			}
		}
	}
	return true
}

// The low bits of a code. With neither set, indices to copy follow.
const (
	skipCode   = 1
	repeatCode = 2
)

// drawCoded draws rows that are each a length and then codes.
func drawCoded(img *image.NRGBA, area image.Rectangle, data []byte, colors *[256]color.NRGBA) bool {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		if len(data) < 2 {
			return false
		}
		end := 2 + int(binary.LittleEndian.Uint16(data))
		if end > len(data) {
			return false
		}
		codes := data[2:end]
		data = data[end:]
		// Real rows can run over the width, and are clipped.
		for x := area.Min.X; len(codes) > 1 && x < area.Max.X; {
			code := int(codes[0])
			if codes = codes[1:]; code&skipCode != 0 {
				x += code >> 1
				continue
			}
			count, step := min(code>>2+1, len(codes)), 1
			if code&repeatCode != 0 {
				count, step = code>>2+1, 0
			}
			for i := range min(count, area.Max.X-x) {
				img.SetNRGBA(x+i, y, colors[codes[i*step]])
			}
			x, codes = x+count, codes[max(1, count*step):]
		}
	}
	return true
}
