package island

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
)

const horizon = 0xB4E2F6

// texture is a square picture, given as the colour at each point from (0, 0) to (1, 1).
type texture struct {
	name string
	side int
	at   func(u, v float64) color.NRGBA
}

var textures = []texture{
	{"island_sand", 64, mottled(0xF0D79A, 0xFCEBBB)},
	{"island_grass", 64, mottled(0x62B548, 0x93D45C)},
	{"island_rock", 64, mottled(0x9A928E, 0xC6BCB0)},
	{"island_water", 128, water},
	{"island_sky", 256, sky},
	{"lighthouse_wall", 256, wall},
	{"palm_bark", 32, func(u, v float64) color.NRGBA { return blend(rgb(0xC79A62), rgb(0x80552F), 0.7*v+0.3*noise(u, v, 8)) }},
	{"palm_frond", 128, leaf},
	{"penguin_coat", 256, coat},
	{"planks", 64, planks},
	{"crate_side", 128, crateSide},
	{"sailcloth", 64, func(_, v float64) color.NRGBA { return blend(rgb(0xFFFBF0), rgb(0x2FA8A0), stripes(2.5*v)) }},
	{"button_rim", 128, func(u, v float64) color.NRGBA { return blend(rgb(0xFFD23C), rgb(slate), stripes(6*u+v/3)) }},
}

func (t texture) image() *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, t.side, t.side))
	for y := range t.side {
		for x := range t.side {
			img.SetNRGBA(x, y, t.at((float64(x)+0.5)/float64(t.side), (float64(y)+0.5)/float64(t.side)))
		}
	}
	return img
}

// random is a fixed number from 0 to 1 for each point of a grid.
func random(x, y int) float64 {
	const scramble = 0x9E3779B97F4A7C15
	return float64(rand.NewPCG(uint64(x)*scramble, uint64(y)*scramble).Uint64()>>11) / (1 << 53)
}

// noise varies smoothly from 0 to 1, over so many cells a side, and tiles.
func noise(u, v float64, cells int) float64 {
	x, across := math.Modf(u * float64(cells))
	y, down := math.Modf(v * float64(cells))
	across, down = smooth(0, 1, across), smooth(0, 1, down)
	row := func(y int) float64 {
		return random(int(x)%cells, y%cells)*(1-across) + random((int(x)+1)%cells, y%cells)*across
	}
	return row(int(y))*(1-down) + row(int(y)+1)*down
}

// stripes is 0 for the first half of each unit, and 1 for the second.
func stripes(x float64) float64 { return smooth(0.1, -0.1, math.Sin(2*math.Pi*x)) }

// oval is 1 inside an ellipse about (0, 0), with a soft edge.
func oval(u, v, wide, tall float64) float64 { return smooth(1.06, 0.94, math.Hypot(u/wide, v/tall)) }

func mottled(dark, light uint32) func(u, v float64) color.NRGBA {
	return func(u, v float64) color.NRGBA {
		return blend(rgb(dark), rgb(light), 0.6*noise(u, v, 4)+0.4*noise(u, v, 16))
	}
}

func water(u, v float64) color.NRGBA {
	ripple := math.Abs(0.7*noise(u, v, 4) + 0.3*noise(v, u, 8) - 0.5)
	return blend(rgb(0xE6F0F6), rgb(0xFFFFFF), smooth(0.06, 0, ripple))
}

func sky(u, v float64) color.NRGBA {
	puffs := 0.6*noise(u, 1.5*v, 18) + 0.4*noise(u, v, 54)
	cloud := smooth(0.54, 0.66, puffs*smooth(0.5, 0.45, v)*smooth(0.12, 0.34, v))
	return blend(blend(rgb(0x3F92E2), rgb(horizon), smooth(0.15, 0.5, v)), rgb(0xFFFFFF), cloud)
}

func wall(u, v float64) color.NRGBA {
	c := blend(blend(rgb(0xFFFDF6), rgb(red), stripes(2.5*v)), rgb(0x806860), 0.1*noise(u, v, 32))
	for _, y := range []float64{0.1, 0.5} {
		c = blend(blend(c, rgb(slate), oval(u-0.5, v-y, 0.04, 0.055)), rgb(0x9AD8F0), oval(u-0.5, v-y, 0.028, 0.04))
	}
	return c
}

func leaf(u, v float64) color.NRGBA {
	fromRib := 2 * math.Abs(u-0.5)
	_, leaflet := math.Modf(9 * (v + 0.2*fromRib))
	c := blend(blend(rgb(0x7CD650), rgb(0x2E9A48), 0.7*v+0.3*leaflet), rgb(0xC4EA7A), smooth(0.1, 0.03, fromRib))
	if fromRib > math.Pow(math.Sin(math.Pi*v), 0.7)*(1-0.5*leaflet) {
		c.A = 0
	}
	return c
}

func coat(u, v float64) color.NRGBA {
	side := math.Abs(u - 0.5)
	c := blend(rgb(slate), rgb(0xFFFFFF), max(oval(side, v-0.68, 0.15, 0.3), oval(side-0.06, v-0.26, 0.085, 0.15)))
	c = blend(c, rgb(0xFFB0A8), oval(side-0.1, v-0.31, 0.026, 0.03))
	c = blend(c, rgb(0x182030), oval(side-0.06, v-0.22, 0.021, 0.045))
	return blend(c, rgb(0xFFFFFF), oval(side-0.055, v-0.205, 0.007, 0.013))
}

func planks(u, v float64) color.NRGBA {
	board, across := math.Modf(4 * u)
	c := blend(rgb(0xC08A50), rgb(0xE6B877), 0.5*random(int(board), 7)+0.5*noise(4*u, v/2, 8))
	return blend(c, rgb(0x6B4426), smooth(0.4, 0.5, math.Abs(across-0.5)))
}

func crateSide(u, v float64) color.NRGBA {
	const frame = 0.13
	x, y := math.Abs(u-0.5), math.Abs(v-0.5)
	inside := min(0.5-frame-max(x, y), math.Abs(u-v)-0.1) // how far from the frame and its brace
	c := blend(blend(rgb(0xF0C688), rgb(0xD9A566), noise(u, v, 8)), planks(u, v), smooth(-0.005, 0.005, inside))
	c = blend(c, rgb(0x6B4426), 0.8*smooth(0.025, 0, math.Abs(inside)))
	return blend(c, rgb(slate), oval(x-0.435, y-0.435, 0.022, 0.022))
}
