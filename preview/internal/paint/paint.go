// Package paint draws pictures, waveforms and text into the images that the panes put on screen.
package paint

import (
	"image"
	"image/color"
	"image/draw"
	"math"
)

// Fill lays a colour, which may be translucent, over a rectangle.
func Fill(dst *image.RGBA, r image.Rectangle, c color.NRGBA) {
	if c.A != 0 {
		draw.Draw(dst, r, image.NewUniform(c), image.Point{}, draw.Over)
	}
}

// Outline draws a line of one pixel just outside a rectangle.
func Outline(dst *image.RGBA, r image.Rectangle, c color.NRGBA) {
	out := r.Inset(-1)
	Fill(dst, image.Rect(out.Min.X, out.Min.Y, out.Max.X, r.Min.Y), c)
	Fill(dst, image.Rect(out.Min.X, r.Max.Y, out.Max.X, out.Max.Y), c)
	Fill(dst, image.Rect(out.Min.X, r.Min.Y, r.Min.X, r.Max.Y), c)
	Fill(dst, image.Rect(r.Max.X, r.Min.Y, out.Max.X, r.Max.Y), c)
}

// RoundCorners makes transparent what lies outside corners of a radius.
func RoundCorners(dst *image.RGBA, radius float64) {
	r := dst.Rect
	radius = min(radius, float64(min(r.Dx(), r.Dy())/2))
	for y := range int(math.Ceil(radius)) {
		for x := range int(math.Ceil(radius)) {
			cover := min(max(radius+0.5-math.Hypot(radius-float64(x)-0.5, radius-float64(y)-0.5), 0), 1)
			for _, at := range [...]image.Point{{r.Min.X + x, r.Min.Y + y}, {r.Max.X - 1 - x, r.Min.Y + y}, {r.Min.X + x, r.Max.Y - 1 - y}, {r.Max.X - 1 - x, r.Max.Y - 1 - y}} {
				pixel := dst.Pix[dst.PixOffset(at.X, at.Y):][:4]
				for i, value := range pixel {
					pixel[i] = uint8(float64(value)*cover + 0.5)
				}
			}
		}
	}
}

// Mix is the opaque colour that lies so many 255ths of the way from one to another.
func Mix(from, to color.NRGBA, amount uint8) color.NRGBA {
	return color.NRGBA{R: mix(from.R, to.R, amount), G: mix(from.G, to.G, amount), B: mix(from.B, to.B, amount), A: 0xff}
}

func mix(from, to, amount uint8) uint8 {
	return uint8((uint32(from)*uint32(0xff-amount) + uint32(to)*uint32(amount) + 0x7f) / 0xff)
}

// blend lays so many 255ths of a colour over one opaque pixel.
func blend(dst *image.RGBA, x, y int, c color.NRGBA, amount uint8) {
	if amount != 0 && image.Pt(x, y).In(dst.Rect) {
		p := dst.Pix[dst.PixOffset(x, y):][:3]
		p[0], p[1], p[2] = mix(p[0], c.R, amount), mix(p[1], c.G, amount), mix(p[2], c.B, amount)
	}
}
