package art

import (
	"image/color"
	"math"
)

const (
	white = 0xFFFFFF
	cream = 0xFFF6E0
	coral = 0xE8503F
	navy  = 0x1B2F52
	teal  = 0x2FA8A0
	gold  = 0xFFC93C
)

// Sunset is the lighthouse against an evening sky.
func Sunset(u, v float64) color.NRGBA {
	const horizon, towerAt, dusk = 0.64, 0.77, 0x2A1A4A
	c := ramp(v/horizon, 0x3B2A78, 0x9A3F8F, 0xF0647A, 0xFFA65C, 0xFFD98A)
	sun := length(u-0.36, v-0.54)
	c = over(c, RGB(0xFFE2A0), 0.5*Smooth(0.42, 0.1, sun))
	c = over(c, RGB(0xFFF4C8), inside(sun-0.16))
	c = over(c, RGB(0xFFB0A0), 0.55*Smooth(0.62, 0.72, Noise(u/5, v, 22))*Smooth(0.1, 0.3, v))
	if depth := (v - horizon) / (1 - horizon); depth > 0 {
		c = ramp(depth, 0xE0708A, 0x6A3C90, 0x28286A)
		ripple := Noise(u/6, v, 90)
		c = over(c, RGB(0xFFDF9A), Smooth(0.02, -0.02, math.Abs(u-0.36)-0.36*(ripple-0.25-0.2*depth)))
	}
	x := math.Abs(u - towerAt)
	c = over(c, RGB(cream), 0.5*Smooth(0.01, -0.01, math.Abs(v-0.285)-0.16*x)*Smooth(0.6, 0, x))
	tower := max(x-0.024-0.07*(v-0.3), 0.315-v, v-0.6)
	roof, gallery := max(x-(v-0.215), v-0.262), max(x-0.042, math.Abs(v-0.315)-0.008)
	hill := max(0.56+1.7*x*x+0.025*Noise(u, 0, 16)-v, v-0.7)
	c = over(c, RGB(cream), inside(max(x-0.022, math.Abs(v-0.285)-0.025)))
	return over(c, RGB(dusk), inside(min(tower, roof, gallery, hill)))
}

// Aurora is the northern lights over mountains and a lake.
func Aurora(u, v float64) color.NRGBA {
	const shore = 0.76
	if v > shore {
		mirrored := Aurora(math.Abs(u+0.03*(Noise(u/8, v, 80)-0.5)), max(shore-2.2*(v-shore), 0))
		return Blend(mirrored, RGB(0x0A2040), 0.4)
	}
	c := ramp(v/shore, 0x0B1038, 0x142C60, 0x1C6078)
	c = over(c, RGB(white), Smooth(0.9, 1, Random(int(u*40), int(v*40)))*Smooth(0.4, 0.05, length(repeat(u*40), repeat(v*40))))
	for n := range 2 {
		hem := 0.46 - 0.17*float64(n) + 0.08*wave(0.9*u+0.4*float64(n)) + 0.02*wave(2.7*u)
		rise := (hem - v) / (0.2 + 0.14*Noise(u+0.1*v, float64(n)/2, 36))
		c = over(c, ramp(rise, 0x9CFFC8, 0x30E0B0, 0x7A70F0, 0xD050D0), 0.85*Smooth(-0.1, 0.05, rise)*Smooth(1.2, 0, rise))
	}
	peak := 0.53 + 0.26*math.Abs(repeat(2.4*u+0.15)) + 0.07*math.Abs(repeat(7*u))
	rock := Blend(RGB(0xCFE8F4), RGB(0x27446E), Smooth(0.6, 0.63, v+0.05*Noise(u, v, 30)-0.025))
	c = over(c, Blend(rock, RGB(navy), 0.45*inside(-repeat(2.4*u+0.15+0.3*(v-0.53)))), inside(peak-v))
	return over(c, RGB(0x081830), inside(0.69+0.09*math.Abs(repeat(26*u))+0.03*Noise(u, 0, 7)-v))
}

// Reef is fish among weed, in shafts of light.
func Reef(u, v float64) color.NRGBA {
	c := ramp(v, 0x6FE3E8, 0x22A8D0, 0x1668B0, 0x164890)
	c = over(c, RGB(white), 0.35*Smooth(0.4, 0.8, Noise((u+0.6)/(v+1.2), 0, 18))*Smooth(0.9, 0, v))
	c = over(c, RGB(0x14508E), inside(0.66+0.16*Noise(u, 0, 6)-v))
	for n, at := range []float64{0.07, 0.15, 0.23, 0.8, 0.88, 0.95} {
		grown := (v - 0.35 - 0.3*Random(n, 4)) / 0.6
		if x := u - at - 0.02*wave(3.5*v+Random(n, 1)); grown > 0 {
			c = over(c, ramp(grown+8*x, 0x9BE870, 0x1E9A70), line(x, 0.028*math.Sqrt(grown)-0.003))
		}
	}
	c = over(c, ramp(5*(v-0.85), 0xFBE6B0, 0xD8AE78), inside(0.88+0.02*wave(1.3*u)-v))
	for _, bubble := range [][3]float64{{0.72, 0.3, 0.018}, {0.76, 0.21, 0.026}, {0.72, 0.1, 0.034}} {
		d := length(u-bubble[0], v-bubble[1]) - bubble[2]
		c = over(c, RGB(white), 0.2*inside(d)+0.5*line(d, 0.003))
	}
	c = stamp(c, Starfish, u-0.6, v-0.9, 0.18)
	c = stamp(c, Clownfish, u-0.27, v-0.22, 0.2)
	return stamp(c, Clownfish, u-0.5, v-0.48, 0.44)
}

// Dawn is balloons over misty hills.
func Dawn(u, v float64) color.NRGBA {
	c := ramp(v/0.7, 0x6CB8F0, 0xBFE0F4, 0xFFE0C0, 0xFFC090)
	c = over(c, RGB(cream), 0.6*Smooth(0.3, 0.05, length(u-0.75, v-0.56))+inside(length(u-0.75, v-0.56)-0.07))
	for n := range 4 {
		near := float64(n) / 3
		ridge := 0.54 + 0.29*near + 0.13*Noise(u+near/2, near/2, 5-n/2) + 0.012*Noise(u, near/2, 24)
		c = over(c, Blend(ramp(near, 0xC8A8C8, 0x7C90C0, 0x3C7C98, 0x1C5860), RGB(0xFFD8C0), 0.4*Smooth(0, 0.2, v-ridge)), inside(ridge-v))
	}
	return stamp(stamp(c, Balloon, u-0.76, v-0.2, 0.2), Balloon, u-0.34, v-0.35, 0.52)
}

// Chart is a sea chart, with the way to a treasure.
func Chart(u, v float64) color.NRGBA {
	const coast = 0.42
	height := 0.36*Noise(u, v, 5) + 0.13*Noise(u, v, 12) + 0.04*Noise(u, v, 30) + 0.62 - 1.5*length(u-0.56, v-0.44)
	c := ramp(math.Floor(height*9)/9/coast+0.3, 0x5FB0C0, 0x84C8CC, 0xB8E4DC)
	c = over(c, RGB(white), 0.3*max(line(repeat(6*u)/6, 0.001), line(repeat(6*v)/6, 0.001)))
	c = over(c, ramp(math.Floor((height-coast)*13)/6, 0xF8E6B0, 0xB4D47C, 0x78B464, 0x4C8C58), inside((coast-height)/2))
	c = over(c, RGB(0x6B4426), 0.8*line((height-coast)/2, 0.002))
	c = over(c, RGB(coral), line(v-0.2-0.48*u-0.05*wave(2.4*u), 0.007)*Stripes(16*u)*inside(math.Abs(u-0.33)-0.25))
	x, y := math.Abs(u-0.64), math.Abs(v-0.5)
	c = over(c, RGB(coral), line(x-y, 0.016)*inside(x+y-0.09))
	c = stamp(c, Compass, u-0.19, v-0.81, 0.27)
	edge := max(math.Abs(u-0.5), math.Abs(v-0.5))
	return over(over(c, RGB(cream), inside(0.47-edge)), RGB(navy), line(edge-0.47, 0.004))
}
