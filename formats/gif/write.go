package gif

import (
	"image"
	"image/color"
	"image/gif"
	"io"
	"time"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

var cutOutColor = pixel.Masks(0xFF0000, 0xFF00, 0xFF, 0x1000000)

// Encode writes a looping GIF, with a palette for each frame. Frames smaller than the
// largest are centred, and pixels that are less than half opaque become transparent.
func Encode(w io.Writer, p *picture.Picture) error {
	var screen image.Rectangle
	for _, frame := range p.Frames {
		screen = screen.Union(image.Rectangle{Max: frame.Mips[0].Rect.Size()})
	}
	file := &gif.GIF{Config: image.Config{Width: screen.Dx(), Height: screen.Dy()}}
	var elapsed time.Duration
	for _, frame := range p.Frames {
		patch := paletted(frame.Mips[0])
		patch.Rect = patch.Rect.Add(screen.Max.Sub(patch.Rect.Max).Div(2))
		// Rounding the running time, not each delay, keeps the rate true.
		ticks := int(((elapsed + frame.Delay).Round(tick) - elapsed.Round(tick)) / tick)
		elapsed += frame.Delay
		file.Image = append(file.Image, patch)
		file.Delay = append(file.Delay, max(ticks, shortestDelay))
		file.Disposal = append(file.Disposal, gif.DisposalBackground)
	}
	return gif.EncodeAll(w, file)
}

func paletted(img *image.NRGBA) *image.Paletted {
	img = pixel.Map(img, func(c color.NRGBA) color.NRGBA {
		if c.A < 128 {
			return color.NRGBA{} // a GIF has only one transparent colour
		}
		return pixel.Solid(c)
	})
	q := pixel.Quantize(img, 256, cutOutColor)
	patch := &image.Paletted{Pix: q.Indices(img), Stride: img.Rect.Dx(), Rect: img.Rect}
	for _, c := range q.Colors {
		patch.Palette = append(patch.Palette, c)
	}
	return patch
}
