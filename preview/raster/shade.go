package raster

import (
	"math"

	"rummage/formats/model"
)

// longestRun is the most pixels in a row that share one choice of mip.
const longestRun = 32

// shade fills out with the triangle's colours, in straight alpha, from a pixel rightwards.
// Perspective is worked out at both ends of each run of pixels, and a run is kept so
// short that even steps between them stray by less than a quarter of a pixel.
func (t *triangle) shade(out []uint32, x, y int) {
	e0, e1, e2 := &t.edges[0], &t.edges[1], &t.edges[2]
	second, third := e1.at(x, y), e2.at(x, y)
	sum, sumPerX := e0.at(x, y)+second+third, e0.perX+e1.perX+e2.perX
	for len(out) > 0 {
		n := min(len(out), longestRun)
		for n > 1 && float64(n*n)*math.Abs(sumPerX) > sum {
			n /= 2
		}
		last := float64(n - 1)
		w, lastW := 1/sum, 1/(sum+last*sumPerX)
		from, to := weights{second * w, third * w}, weights{(second + last*e1.perX) * lastW, (third + last*e2.perX) * lastW}
		t.shadeRun(out[:n], from, to, w)
		if t.lightmapped {
			t.illuminate(out[:n], from, to)
		}
		second, third, sum = second+float64(n)*e1.perX, third+float64(n)*e2.perX, sum+float64(n)*sumPerX
		out = out[n:]
	}
}

// weights are those of a triangle's last two corners at some pixel.
type weights struct{ second, third float64 }

func (t *triangle) shadeRun(run []uint32, from, to weights, w float64) {
	steps := uint32(max(len(run)-1, 1))
	first, last := t.color(from), t.color(to)
	color, colorStep := first<<8, (last-first)*uint64(256/steps)
	if t.piece.texture == nil {
		for i := range run {
			run[i], color = gather(color>>8&lanes), color+colorStep
		}
		return
	}
	m := t.chooseMip(from, w)
	uScale, vScale, each := float64(m.width<<texelShift), float64(m.height<<texelShift), 1/float64(steps)
	across := weights{(to.second - from.second) * each, (to.third - from.third) * each}
	m.sample(run, int(t.u.at(from)*uScale), int(t.v.at(from)*vScale), int(t.u.change(across)*uScale), int(t.v.change(across)*vScale))
	var solid uint32
	if t.blend == model.Opaque {
		solid = opaque
	}
	if first == lanes && last == lanes && (solid == 0 || t.piece.texture.solid) {
		return
	}
	for i, texel := range run {
		run[i], color = modulate(texel, color>>8&lanes)|solid, color+colorStep
	}
}

// blend is a value at the first corner, and how it differs at the other two.
type blend struct{ first, toSecond, toThird float64 }

func blendOf(a, b, c float32) blend { return blend{float64(a), float64(b - a), float64(c - a)} }

func (b *blend) at(w weights) float64 { return b.first + b.change(w) }

func (b *blend) change(w weights) float64 { return b.toSecond*w.second + b.toThird*w.third }

func (t *triangle) color(w weights) uint64 {
	p, q := uint64(int(w.second*256)), uint64(int(w.third*256))
	return (t.colors[0]*(256-p-q) + t.colors[1]*p + t.colors[2]*q) >> 8 & lanes
}

// chooseMip returns the mip whose texels are nearest a pixel's size. On a slanting surface it errs towards the sharper.
func (t *triangle) chooseMip(at weights, w float64) *mip {
	e0, e1, e2, mips := &t.edges[0], &t.edges[1], &t.edges[2], t.piece.texture.mips
	// size is twice the logarithm of the texels that a step of one pixel crosses.
	size := func(of0, of1, of2 float64) int {
		const mantissaBits, exponentBias = 52, 1023
		ofSum := of0 + of1 + of2
		step := weights{(of1 - at.second*ofSum) * w, (of2 - at.third*ofSum) * w}
		du, dv := t.u.change(step)*float64(mips[0].width), t.v.change(step)*float64(mips[0].height)
		return int(math.Float64bits(du*du+dv*dv)>>mantissaBits) - exponentBias
	}
	across, down := size(e0.perX, e1.perX, e2.perX), size(e0.perY, e1.perY, e2.perY)
	return &mips[min(max(min(across, down), max(across, down)-2, 0)/2, len(mips)-1)]
}

// shadeWire is shade for a wireframe: the edges in ink, over faces that hide what is behind them.
func (t *triangle) shadeWire(out []uint32, x, y int, ground, ink uint64, width float64) {
	const faceShare = 56
	var perPixel [3]float64
	for i, e := range t.edges {
		perPixel[i] = 1 / math.Sqrt(e.perX*e.perX+e.perY*e.perY)
	}
	t.shade(out, x, y)
	for i := range out {
		distance := min(t.edges[0].at(x+i, y)*perPixel[0], t.edges[1].at(x+i, y)*perPixel[1], t.edges[2].at(x+i, y)*perPixel[2])
		face := mix(ground, spread(out[i]), faceShare)
		if cover := width/2 + 0.5 - distance; cover > 0 {
			face = mix(face, ink, uint64(220*min(cover, 1)))
		}
		out[i] = gather(face)
	}
}
