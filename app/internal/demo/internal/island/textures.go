package island

import (
	"image/color"
	"math"

	"rummage/app/internal/demo/internal/art"
)

const horizon = 0xB4E2F6

var textures = []struct {
	name string
	side int
	at   art.Picture
}{
	{"terrain_sand", 64, mottled(0xF0D79A, 0xFCEBBB)},
	{"terrain_grass", 64, mottled(0x62B548, 0x93D45C)},
	{"terrain_rock", 64, mottled(0x9A928E, 0xC6BCB0)},
	{"terrain_water", 128, water},
	{"terrain_sky", 256, sky},
	{"lighthouse_wall", 256, wall},
	{"palm_bark", 32, func(u, v float64) color.NRGBA {
		return art.Blend(art.RGB(0xC79A62), art.RGB(0x80552F), 0.7*v+0.3*art.Noise(u, v, 8))
	}},
	{"palm_frond", 128, leaf},
	{"penguin_coat", 256, coat},
	{"planks", 64, planks},
	{"crate_side", 128, crateSide},
	{"sailcloth", 64, func(_, v float64) color.NRGBA {
		return art.Blend(art.RGB(0xFFFBF0), art.RGB(0x2FA8A0), art.Stripes(2.5*v))
	}},
	{"warning_stripes", 128, func(u, v float64) color.NRGBA {
		return art.Blend(art.RGB(0xFFD23C), art.RGB(slate), art.Stripes(6*u+v/3))
	}},
}

func mottled(dark, light uint32) art.Picture {
	return func(u, v float64) color.NRGBA {
		return art.Blend(art.RGB(dark), art.RGB(light), 0.6*art.Noise(u, v, 4)+0.4*art.Noise(u, v, 16))
	}
}

func water(u, v float64) color.NRGBA {
	ripple := math.Abs(0.7*art.Noise(u, v, 4) + 0.3*art.Noise(v, u, 8) - 0.5)
	return art.Blend(art.RGB(0xE6F0F6), art.RGB(0xFFFFFF), art.Smooth(0.06, 0, ripple))
}

func sky(u, v float64) color.NRGBA {
	puffs := 0.6*art.Noise(u, 1.5*v, 18) + 0.4*art.Noise(u, v, 54)
	cloud := art.Smooth(0.54, 0.66, puffs*art.Smooth(0.5, 0.45, v)*art.Smooth(0.12, 0.34, v))
	return art.Blend(art.Blend(art.RGB(0x3F92E2), art.RGB(horizon), art.Smooth(0.15, 0.5, v)), art.RGB(0xFFFFFF), cloud)
}

func wall(u, v float64) color.NRGBA {
	c := art.Blend(art.Blend(art.RGB(0xFFFDF6), art.RGB(red), art.Stripes(2.5*v)), art.RGB(0x806860), 0.1*art.Noise(u, v, 32))
	for _, y := range []float64{0.1, 0.5} {
		c = art.Blend(art.Blend(c, art.RGB(slate), art.Oval(u-0.5, v-y, 0.04, 0.055)), art.RGB(0x9AD8F0), art.Oval(u-0.5, v-y, 0.028, 0.04))
	}
	return c
}

func leaf(u, v float64) color.NRGBA {
	fromRib := 2 * math.Abs(u-0.5)
	_, leaflet := math.Modf(9 * (v + 0.2*fromRib))
	c := art.Blend(art.Blend(art.RGB(0x7CD650), art.RGB(0x2E9A48), 0.7*v+0.3*leaflet), art.RGB(0xC4EA7A), art.Smooth(0.1, 0.03, fromRib))
	if fromRib > math.Pow(math.Sin(math.Pi*v), 0.7)*(1-0.5*leaflet) {
		c.A = 0
	}
	return c
}

func coat(u, v float64) color.NRGBA {
	side := math.Abs(u - 0.5)
	c := art.Blend(art.RGB(slate), art.RGB(0xFFFFFF), max(art.Oval(side, v-0.68, 0.15, 0.3), art.Oval(side-0.06, v-0.26, 0.085, 0.15)))
	c = art.Blend(c, art.RGB(0xFFB0A8), art.Oval(side-0.1, v-0.31, 0.026, 0.03))
	c = art.Blend(c, art.RGB(0x182030), art.Oval(side-0.06, v-0.22, 0.021, 0.045))
	return art.Blend(c, art.RGB(0xFFFFFF), art.Oval(side-0.055, v-0.205, 0.007, 0.013))
}

func planks(u, v float64) color.NRGBA {
	board, across := math.Modf(4 * u)
	c := art.Blend(art.RGB(0xC08A50), art.RGB(0xE6B877), 0.5*art.Random(int(board), 7)+0.5*art.Noise(4*u, v/2, 8))
	return art.Blend(c, art.RGB(0x6B4426), art.Smooth(0.4, 0.5, math.Abs(across-0.5)))
}

func crateSide(u, v float64) color.NRGBA {
	const frame = 0.13
	x, y := math.Abs(u-0.5), math.Abs(v-0.5)
	inside := min(0.5-frame-max(x, y), math.Abs(u-v)-0.1) // how far from the frame and its brace
	c := art.Blend(art.Blend(art.RGB(0xF0C688), art.RGB(0xD9A566), art.Noise(u, v, 8)), planks(u, v), art.Smooth(-0.005, 0.005, inside))
	c = art.Blend(c, art.RGB(0x6B4426), 0.8*art.Smooth(0.025, 0, math.Abs(inside)))
	return art.Blend(c, art.RGB(slate), art.Oval(x-0.435, y-0.435, 0.022, 0.022))
}
