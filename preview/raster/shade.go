package raster

import (
	"math"

	"rummage/formats/model"
)

// mipRun is how many pixels in a row share one choice of mip.
const mipRun = 16

// shade fills out with the triangle's colours, in straight alpha, from a pixel rightwards.
func (t *triangle) shade(out []uint32, x, y int) {
	e0, e1, e2 := &t.edges[0], &t.edges[1], &t.edges[2]
	second, third := e1.at(x, y), e2.at(x, y)
	sum, sumPerX := e0.at(x, y)+second+third, e0.perX+e1.perX+e2.perX
	if t.piece.texture == nil {
		for i := range out {
			out[i] = gather(t.color(second/sum, third/sum))
			second, third, sum = second+e1.perX, third+e2.perX, sum+sumPerX
		}
		return
	}
	var solid uint32
	if t.blend == model.Opaque {
		solid = opaque
	}
	vertices := t.piece.Vertices
	a, b, c := vertices[t.indices[0]].UV, vertices[t.indices[1]].UV, vertices[t.indices[2]].UV
	u := blend{float64(a[0]), float64(b[0] - a[0]), float64(c[0] - a[0])}
	v := blend{float64(a[1]), float64(b[1] - a[1]), float64(c[1] - a[1])}
	for len(out) > 0 {
		run := out[:min(len(out), mipRun)]
		m := t.chooseMip(u, v, second, third, sum)
		uScale, vScale := float64(m.width<<8), float64(m.height<<8)
		for i := range run {
			w := 1 / sum
			p, q := second*w, third*w
			run[i] = modulate(m.sample(int(u.at(p, q)*uScale), int(v.at(p, q)*vScale)), t.color(p, q)) | solid
			second, third, sum = second+e1.perX, third+e2.perX, sum+sumPerX
		}
		out = out[len(run):]
	}
}

// blend is a value at the first corner, and how it differs at the other two.
type blend struct{ first, toSecond, toThird float64 }

func (b blend) at(second, third float64) float64 { return b.first + b.change(second, third) }

func (b blend) change(second, third float64) float64 { return b.toSecond*second + b.toThird*third }

// color mixes the corners' colours, given the weights of the last two.
func (t *triangle) color(second, third float64) uint64 {
	p, q := uint64(int(second*256)), uint64(int(third*256))
	return (t.colors[0]*(256-p-q) + t.colors[1]*p + t.colors[2]*q) >> 8 & lanes
}

// chooseMip returns the mip whose texels are nearest a pixel's size. On a slanting surface it errs towards the sharper.
func (t *triangle) chooseMip(u, v blend, second, third, sum float64) *mip {
	e0, e1, e2, mips := &t.edges[0], &t.edges[1], &t.edges[2], t.piece.texture.mips
	w := 1 / sum
	squaredStep := func(of0, of1, of2 float64) float64 {
		ofSum := (of0 + of1 + of2) * w
		p, q := (of1-second*ofSum)*w, (of2-third*ofSum)*w
		du, dv := u.change(p, q)*float64(mips[0].width), v.change(p, q)*float64(mips[0].height)
		return du*du + dv*dv
	}
	across, down := squaredStep(e0.perX, e1.perX, e2.perX), squaredStep(e0.perY, e1.perY, e2.perY)
	_, exponent := math.Frexp(max(min(across, down), max(across, down)/4))
	return &mips[min(max((exponent-1)/2, 0), len(mips)-1)]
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
