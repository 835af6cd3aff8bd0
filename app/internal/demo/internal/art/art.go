// Package art paints the demo's pictures. Each is a function from a point to its colour,
// so it comes out sharp at any size.
package art

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
)

// Picture gives the colour at each point from (0, 0), the top left, to (1, 1).
type Picture func(u, v float64) color.NRGBA

// Image paints the picture at a size.
func (p Picture) Image(width, height int) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			img.SetNRGBA(x, y, p((float64(x)+0.5)/float64(width), (float64(y)+0.5)/float64(height)))
		}
	}
	return img
}

// RGB is the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Blend goes a share of the way from a to b.
func Blend(a, b color.NRGBA, share float64) color.NRGBA {
	mix := func(p, q uint8) uint8 { return uint8(float64(p) + (float64(q)-float64(p))*share + 0.5) }
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: mix(a.A, b.A)}
}

// Smooth eases from 0 to 1 as x goes between two values.
func Smooth(from, to, x float64) float64 {
	t := clamp((x - from) / (to - from))
	return t * t * (3 - 2*t)
}

// Random is a fixed number from 0 to 1 for each point of a grid.
func Random(x, y int) float64 {
	const scramble = 0x9E3779B97F4A7C15
	return float64(rand.NewPCG(uint64(x)*scramble, uint64(y)*scramble).Uint64()>>11) / (1 << 53)
}

// Noise varies smoothly from 0 to 1, over so many cells a side, and tiles.
func Noise(u, v float64, cells int) float64 {
	x, across := math.Modf(u * float64(cells))
	y, down := math.Modf(v * float64(cells))
	across, down = Smooth(0, 1, across), Smooth(0, 1, down)
	row := func(y int) float64 {
		return Random(int(x)%cells, y%cells)*(1-across) + Random((int(x)+1)%cells, y%cells)*across
	}
	return row(int(y))*(1-down) + row(int(y)+1)*down
}

// Stripes is 0 for the first half of each unit, and 1 for the second.
func Stripes(x float64) float64 { return Smooth(0.1, -0.1, wave(x)) }

// Oval is 1 inside an ellipse about (0, 0), with a soft edge.
func Oval(u, v, wide, tall float64) float64 { return Smooth(1.06, 0.94, length(u/wide, v/tall)) }

func clamp(x float64) float64 { return min(max(x, 0), 1) }

func length(x, y float64) float64 { return math.Sqrt(x*x + y*y) }

// wave is a sine that repeats with each unit.
func wave(x float64) float64 { return math.Sin(2 * math.Pi * x) }

// repeat is the offset from the middle of the unit that x is in.
func repeat(x float64) float64 { return x - math.Floor(x) - 0.5 }

// polar gives a point's distance from (0, 0), and its bearing in turns from straight up.
func polar(x, y float64) (radius, turn float64) {
	return length(x, y), math.Atan2(x, -y) / (2 * math.Pi)
}

// inside is 1 where the distance to a shape's edge is negative, and fades over about a pixel.
func inside(distance float64) float64 { return Smooth(0.004, -0.004, distance) }

// line is 1 within a half-width of where the distance is 0.
func line(distance, halfWidth float64) float64 { return inside(math.Abs(distance) - halfWidth) }

// ramp runs through evenly spaced colours as t goes from 0 to 1.
func ramp(t float64, stops ...uint32) color.NRGBA {
	at, share := math.Modf(clamp(t) * float64(len(stops)-1))
	return Blend(RGB(stops[int(at)]), RGB(stops[min(int(at)+1, len(stops)-1)]), share)
}

// over lays paint on a ground that may be transparent, without darkening its edge.
func over(ground, paint color.NRGBA, cover float64) color.NRGBA {
	if cover <= 0 {
		return ground
	}
	cover = min(cover, 1) * float64(paint.A) / 255
	alpha := cover + float64(ground.A)/255*(1-cover)
	if alpha == 0 {
		return ground
	}
	c := Blend(ground, paint, cover/alpha)
	c.A = uint8(255*alpha + 0.5)
	return c
}

// stamp lays a small picture on a ground, centred on (0, 0).
func stamp(ground color.NRGBA, p Picture, x, y, size float64) color.NRGBA {
	if max(math.Abs(x), math.Abs(y)) >= size/2 {
		return ground
	}
	return over(ground, p(x/size+0.5, y/size+0.5), 1)
}

// cutOut gives a colour the transparency of a shape's cover.
func cutOut(c color.NRGBA, cover float64) color.NRGBA {
	c.A = uint8(255*cover + 0.5)
	return c
}

// cells finds, of points scattered on a tiling grid, the nearest one's own random
// number, and how far it is to the border with the next.
func cells(u, v float64, count int) (own, border float64) {
	x, y := u*float64(count), v*float64(count)
	nearest, next := math.Inf(1), math.Inf(1)
	for n := range 9 {
		column, row := int(x)+n%3-1, int(y)+n/3-1
		i, j := (column+count)%count, (row+count)%count
		switch d := length(float64(column)+0.1+0.8*Random(i, j)-x, float64(row)+0.1+0.8*Random(j+31, i+17)-y); {
		case d < nearest:
			nearest, next, own = d, nearest, Random(i+5, j+9)
		case d < next:
			next = d
		}
	}
	return own, (next - nearest) / float64(2*count)
}
