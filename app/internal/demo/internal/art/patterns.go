package art

import (
	"image/color"
	"math"
)

// Waves is rows of overlapping arcs. Like the other patterns here, it tiles.
func Waves(u, v float64) color.NRGBA {
	const across, rows = 3, 12
	var c color.NRGBA
	for row := int(v * rows); row <= int(v*rows)+3; row++ {
		r := length(repeat(u*across+float64(row%2)/2), v*across-float64(row)*across/rows) / 0.56
		ink := ramp(0.5+0.5*wave(float64(row)/rows), 0x1C4E94, 0x2484B8, 0x38B8C0)
		c = over(c, Blend(ink, RGB(cream), Smooth(0.26, 0.38, math.Abs(repeat(4*r+0.1)))), inside((r-1)/5))
	}
	return c
}

// Tiles is glazed tiles, each with a flower.
func Tiles(u, v float64) color.NRGBA {
	const blue = 0x2456A8
	x, y := repeat(2*u), repeat(2*v)
	r, turn := polar(x, y)
	petals := (r - 0.2 - 0.17*math.Abs(wave(4*turn+0.25))) / 3
	corner := length(0.5-math.Abs(x), 0.5-math.Abs(y)) / 2
	c := over(RGB(0xFBF6EA), ramp(r/0.37, 0x8CD0F0, 0x58A0DC, blue), inside(petals))
	c = over(c, RGB(blue), line(petals-0.014, 0.002)+line(corner-0.1, 0.008))
	c = over(c, RGB(0xFBF6EA), inside(r/2-0.06))
	c = over(c, RGB(0xF4AC2C), inside(r/2-0.042)+inside(corner-0.07))
	return over(c, RGB(0xC8C0B0), line((0.5-max(math.Abs(x), math.Abs(y)))/2, 0.003))
}

// StainedGlass is bright panes in lead.
func StainedGlass(u, v float64) color.NRGBA {
	own, border := cells(u, v, 5)
	pane := ramp(own, 0x3858D8, 0x28B8D8, 0x48D090, gold, 0xFF7048, 0xD848A0, 0x8050D8)
	return over(over(pane, RGB(white), 0.4*Smooth(0, 0.1, border)), RGB(0x24203A), inside(border-0.006))
}

// Lagoon is sunlight on the floor of shallow water.
func Lagoon(u, v float64) color.NRGBA {
	_, border := cells(u+0.02+0.02*wave(3*v), v+0.02+0.02*wave(3*u), 4)
	c := ramp(Noise(u, v, 3), 0x18A0D0, 0x38D0D0)
	return over(c, RGB(0xF0FFFF), 0.35*Smooth(0.05, 0, border)+0.6*Smooth(0.011, 0.002, border))
}

// RoofTiles is rows of round clay tiles.
func RoofTiles(u, v float64) color.NRGBA {
	const count = 6
	c := RGB(0x702818)
	for row := int(v * count); row >= int(v*count)-1; row-- {
		along, down := u*count+float64(row&1)/2, v*count-float64(row)
		edge := (length(repeat(along), max(down-0.9, 0)) - 0.49) / count
		clay := ramp(0.6*Random(int(along)%count, (row+count)%count)+0.3*down, 0xB8442C, 0xE06C3C, 0xF8A060)
		c = over(over(c, RGB(0x501C14), 0.6*Smooth(0.03, 0, edge)), clay, inside(edge))
	}
	return c
}
