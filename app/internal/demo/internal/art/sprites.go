package art

import (
	"image/color"
	"math"
)

// shaded lights a round thing of a radius from the top left.
func shaded(c color.NRGBA, x, y, radius float64) color.NRGBA {
	fromLight := length(x/radius+0.35, y/radius+0.4)
	return over(over(c, RGB(navy), 0.35*Smooth(0.7, 1.7, fromLight)), RGB(white), 0.45*Smooth(0.5, 0, fromLight))
}

// star is about the distance to a star with so many points, between two radii.
func star(radius, turn, points, inner, outer float64) float64 {
	angle, half := math.Abs(repeat(turn*points+0.5))*2*math.Pi/points, math.Pi/points
	x, y := inner*math.Sin(half), outer-inner*math.Cos(half)
	return (radius*math.Sin(angle)*y + (radius*math.Cos(angle)-outer)*x) / length(x, y)
}

// Clownfish swims to the right.
func Clownfish(u, v float64) color.NRGBA {
	const ink = 0x40201A
	x, y := u-0.56, v-0.5
	tail := max(length(x+0.24, y)-0.27, math.Abs(y)+0.75*(x+0.24))
	fins := min(tail, length((x+0.03)/1.5, y+0.15)-0.14, length((x+0.08)/1.2, y-0.17)-0.1)
	body := 0.22 * (length(x/0.37, y/0.22) - 1)
	c := over(Blend(RGB(0xFF9A30), RGB(0xF07018), Stripes(14*math.Atan2(y, 0.1-x)/math.Pi)), RGB(ink), inside(-0.016-fins))
	c = over(c, ramp(2.3*y+0.5, 0xFF6A18, 0xFF8A24, 0xFFC060), inside(body))
	band := min(math.Abs(x-0.14-0.9*y*y)-0.035, math.Abs(x+0.08+0.02*wave(3*y-0.25))-0.04, math.Abs(x+0.29)-0.018)
	c = over(c, Blend(RGB(ink), RGB(white), inside(band)), inside(band-0.012)*inside(body))
	c = over(c, RGB(white), inside(length(x-0.255, y+0.045)-0.04))
	c = over(c, RGB(ink), max(inside(length(x-0.263, y+0.045)-0.024), line(length(x-0.33, y)-0.06, 0.005)*inside(0.035-y)))
	return cutOut(c, inside(min(body, fins)))
}

// Starfish has five arms.
func Starfish(u, v float64) color.NRGBA {
	r, turn := polar(u-0.5, v-0.53)
	turn += 0.06 * r
	edge := star(r, turn, 5, 0.16, 0.56) - 0.02
	c := ramp(-edge*7, 0xE0405A, 0xFF7468, 0xFFB488)
	spot := length(repeat(r*15)/15, repeat(turn*5+0.5)*r*1.26)
	return cutOut(over(c, RGB(cream), inside(spot-0.021+0.028*r)), inside(max(edge, r-0.48)))
}

// Lifebuoy is a striped ring with a rope.
func Lifebuoy(u, v float64) color.NRGBA {
	r, turn := polar(u-0.5, v-0.5)
	rope, ring := line(r-0.44+0.03*wave(4*turn+0.25), 0.014), line(r-0.31, 0.11)
	c := Blend(RGB(coral), RGB(0xFFFDF6), Stripes(4*turn+0.25))
	c = shaded(c, (r-0.31)*wave(turn), -(r-0.31)*wave(turn+0.25), 0.11)
	return cutOut(Blend(Blend(RGB(0xE8C890), RGB(0xB88A50), Stripes(44*turn+20*r)), c, ring), max(ring, rope))
}

// Compass is a compass rose in a brass case.
func Compass(u, v float64) color.NRGBA {
	r, turn := polar(u-0.5, v-0.5)
	c := over(ramp(r/0.42, 0x2C5890, navy), RGB(cream), line(r-0.37, 0.018)*line(repeat(32*turn+0.5)*r/5, 0.004)+0.5*line(r-0.24, 0.002))
	c = over(c, Blend(RGB(teal), RGB(0x9CE8DC), Stripes(4*turn+0.5)), inside(star(r, turn+0.125, 4, 0.08, 0.29)))
	lit, dark := RGB(cream), RGB(0xE0A838)
	if math.Abs(turn) < 0.125 {
		lit, dark = RGB(0xFF8A70), RGB(coral)
	}
	c = over(c, Blend(dark, lit, Stripes(4*turn)), inside(star(r, turn, 4, 0.1, 0.4)))
	c = over(c, ramp(0.5+0.5*wave(2*turn+0.5), 0xC08428, gold, 0xFFF0B0), inside(0.42-r)+inside(r-0.03))
	return cutOut(c, inside(r-0.47))
}

// Scallop is a ribbed shell.
func Scallop(u, v float64) color.NRGBA {
	r, turn := polar(u-0.5, v-0.86)
	rib := math.Abs(wave(18*turn + 0.25))
	rim := 0.75 - 12*turn*turn + 0.025*rib
	fan := max(r-rim, (math.Abs(turn)-0.125)*6*r)
	hinge := max(math.Abs(u-0.5)-0.17+0.3*(v-0.8), math.Abs(v-0.8)-0.08)
	c := over(ramp(r/rim+0.05*wave(5*r/rim), cream, 0xFFD8B8, 0xFFA0A0, 0xE870A0), RGB(0xA04878), 0.45*Smooth(0.6, 0, rib)*r/rim)
	return cutOut(Blend(RGB(0xF4B4A0), c, inside(fan)), inside(min(fan, hinge)))
}

// Balloon is a hot-air balloon.
func Balloon(u, v float64) color.NRGBA {
	x, y := u-0.5, v-0.36
	halfWidth := math.Sqrt(max(0.33*0.33-y*y, 1e-6))
	edge := length(x, y) - 0.33
	if y > 0.19 {
		halfWidth = 0.27 - 0.86*(y-0.19)
		edge = max(0.75*(math.Abs(x)-halfWidth), y-0.42)
	}
	gore := math.Asin(max(min(x/halfWidth, 1), -1)) / math.Pi
	cloth := shaded(Blend(ramp(v/0.75, coral, coral, 0xFF9A30, gold), RGB(cream), Stripes(3.5*gore+0.25)), x, y, 0.36)
	ropes := line(math.Abs(x)-0.06+0.2*(y-0.42), 0.005) * inside(math.Abs(y-0.46)-0.06)
	basket := inside(max(math.Abs(x)-0.05, math.Abs(y-0.555)-0.035) - 0.008)
	return cutOut(Blend(RGB(0x94602F), cloth, inside(edge)), max(inside(edge), ropes, basket))
}

// Orange is a slice of one.
func Orange(u, v float64) color.NRGBA {
	r, turn := polar(u-0.5, v-0.5)
	flesh := ramp(r/0.4+0.4*(Noise(turn+0.5, r/8, 70)-0.5), 0xFFD060, 0xFFA828, 0xFF8418)
	const rounding = 0.03
	segment := length(max((math.Abs(repeat(10*turn))-0.5)*0.63*r+0.009+rounding, 0), max(r-0.385+rounding, 0)) - rounding
	return cutOut(over(over(RGB(cream), flesh, inside(segment)), RGB(0xF87C14), inside(0.42-r)), inside(r-0.46))
}

// Coin is a gold coin that has spun a share of half a turn, after which it looks the same.
func Coin(spun float64) Picture {
	facing, thickness := max(math.Abs(wave(spun/2+0.25)), 0.05), 0.04*wave(math.Mod(spun+0.5, 1)/2-0.25)
	return func(u, v float64) color.NRGBA {
		x, y := u-0.5, v-0.5
		r, turn := polar((x-thickness)/facing, y)
		c := ramp(0.5+x+y, 0xFFF0A0, gold, 0xE09420)
		c = over(c, ramp(0.5+x+y, 0xD88A1C, 0xF4B430), inside(r-0.35))
		c = over(c, Blend(RGB(0xFFF4B8), RGB(0xFFD450), Stripes(5*turn)), inside(star(r, turn, 5, 0.13, 0.29)))
		edge := length(max(math.Abs(x)-math.Abs(thickness), 0)/facing, y)
		return cutOut(Blend(RGB(0xB87418), c, inside(r-0.43)), inside(edge-0.45))
	}
}

// Jellyfish is one that is a share of the way through a stroke.
func Jellyfish(stroke float64) Picture {
	squeeze := wave(stroke)
	return func(u, v float64) color.NRGBA {
		x, y := u-0.5, v-0.42+0.025*wave(stroke-0.2)
		var c color.NRGBA
		for n := range 5 {
			arm := float64(n - 2)
			reach := y / (0.52 - 0.04*math.Abs(arm))
			if reach > 0 && reach < 1 {
				sway := 0.045 * reach * wave(1.4*reach-stroke+0.2*arm)
				c = over(c, ramp(reach, 0xE060C0, 0x9A70F0, 0x58C8F8), line(x-arm*(0.095-0.01*squeeze)-sway, 0.026*math.Sqrt(1-reach)))
			}
		}
		wide, tall := 0.33-0.03*squeeze, 0.33+0.025*squeeze
		bell := max(wide*(length(x/wide, y/tall)-1), y-0.03-0.035*math.Abs(wave(1.5*x/wide+0.25)))
		skin := over(ramp(1+y/tall, 0xFFB8E0, 0xFF88C8, 0xE060C0), RGB(white), 0.6*Oval(x+0.12, y+0.22, 0.06, 0.035))
		smile := line(length(x, y+0.1)-0.055, 0.008) * inside(-0.075-y)
		return over(c, over(skin, RGB(0x502060), Oval(math.Abs(x)-0.11, y+0.1, 0.025, 0.034)+smile), inside(bell))
	}
}
