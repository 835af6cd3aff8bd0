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
func Decode(data []byte, palette color.Palette) (*picture.Picture, error) {
	d, err := readDirectory(data)
	if err != nil {
		return nil, err
	}
	p, colors := &picture.Picture{Encoding: d.info().Encoding}, pixel.Table(palette)
	for _, s := range d.sequences {
		for _, f := range s.frames {
			img := image.NewNRGBA(s.canvas)
			for _, layer := range f.layers {
				if !drawLayer(img, &layer, data[min(uint(layer.Position), uint(len(data))):], colors) {
					return nil, fmt.Errorf("truncated: the pixels at offset %d run past the GAF's end, at %d", layer.Position, len(data))
				}
			}
			img.Rect = img.Rect.Sub(img.Rect.Min)
			if d.frames == 1 {
				f.delay = 0
			}
			p.Frames = append(p.Frames, picture.Frame{Mips: []*image.NRGBA{img}, Delay: f.delay, Sequence: s.name})
		}
	}
	return p, nil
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
				img.SetNRGBA(x, y, over(format.Word.Unpack(v), img.NRGBAAt(x, y)))
			} else if v != uint32(h.Transparent) {
				img.SetNRGBA(x, y, colors[v])
			}
		}
	}
	return true
}

func over(top, under color.NRGBA) color.NRGBA {
	if top.A == 255 || under.A == 0 {
		return top
	}
	topShare, underShare := 255*int(top.A), (255-int(top.A))*int(under.A)
	mix := func(t, u uint8) uint8 { return uint8((int(t)*topShare + int(u)*underShare) / (topShare + underShare)) }
	return color.NRGBA{mix(top.R, under.R), mix(top.G, under.G), mix(top.B, under.B), uint8((topShare + underShare) / 255)}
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
