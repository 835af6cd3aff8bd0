package pixel

import (
	"image"
	"image/color"
	"math"
	"slices"

	"rummage/formats/picture"
)

// Quantizer finds colours in a palette. It is not safe for concurrent use.
type Quantizer struct {
	Colors []color.NRGBA

	alpha picture.Alpha
	known map[uint32]uint32 // by key, the colours that need no search
	index pointIndex
	last  int // neighbouring pixels are alike, so the last answer is a good first guess
}

// QuantizerOf finds colours in a palette of opaque colours that is given.
func QuantizerOf(palette color.Palette) *Quantizer {
	return newQuantizer(Table(palette)[:min(max(len(palette), 1), 256)], picture.Opaque)
}

func newQuantizer(colors []color.NRGBA, alpha picture.Alpha) *Quantizer {
	points := make([]point, len(colors))
	for i, c := range colors {
		points[i] = pointOf(c)
	}
	return &Quantizer{Colors: colors, alpha: alpha, index: newPointIndex(points)}
}

// nearest is the place in Colors of the one that looks most like c.
func (q *Quantizer) nearest(c color.NRGBA) uint32 {
	if index, found := q.known[key(c)]; found {
		return index
	}
	q.last = q.index.nearest(pointOf(withAlpha(c, q.alpha)), q.last)
	return uint32(q.last)
}

// Indices is the index of every pixel, in rows.
func (q *Quantizer) Indices(img *image.NRGBA) []byte {
	order := Rows(img.Rect.Dx(), img.Rect.Dy())
	indices := make([]byte, order.Units)
	encodeWords(indices, img, order, oneByte, q.nearest)
	return indices
}

func key(c color.NRGBA) uint32 {
	return uint32(c.A)<<24 | uint32(c.R)<<16 | uint32(c.G)<<8 | uint32(c.B)
}

func fromKey(k uint32) color.NRGBA {
	return color.NRGBA{uint8(k >> 16), uint8(k >> 8), uint8(k), uint8(k >> 24)}
}

// withAlpha rounds a colour's alpha to a degree of transparency.
func withAlpha(c color.NRGBA, degree picture.Alpha) color.NRGBA {
	if degree == picture.CutOut && c.A < 128 {
		c.A = 0
	} else if degree != picture.Blended {
		c.A = 255
	}
	return c
}

// point is a premultiplied colour, so that differences count as much as they show.
type point [4]float32

func pointOf(c color.NRGBA) point {
	share := float32(c.A) / 255
	return point{float32(c.R) * share, float32(c.G) * share, float32(c.B) * share, float32(c.A)}
}

func (p point) color() color.NRGBA {
	straight := func(v float32) uint8 { return uint8(min(255, v*255/max(p[3], 1)+0.5)) }
	return color.NRGBA{straight(p[0]), straight(p[1]), straight(p[2]), uint8(p[3] + 0.5)}
}

func (p *point) distance(q *point) float32 {
	r, g, b, a := p[0]-q[0], p[1]-q[1], p[2]-q[2], p[3]-q[3]
	return r*r + g*g + b*b + a*a
}

// pointIndex lists, for each point, the others by their distance from it.
type pointIndex struct {
	points     []point
	neighbours [][]neighbour
}

// neighbour is the bits of a distance above a place. No distance is negative, so
// these sort as plain numbers, which is much faster than by a function.
type neighbour uint64

func (n neighbour) place() int { return int(uint32(n)) }

func (n neighbour) distance() float32 { return math.Float32frombits(uint32(n >> 32)) }

func newPointIndex(points []point) pointIndex {
	return pointIndex{points, make([][]neighbour, len(points))}
}

func (x *pointIndex) neighboursOf(place int) []neighbour {
	if x.neighbours[place] == nil {
		all := make([]neighbour, len(x.points))
		for i := range all {
			all[i] = neighbour(math.Float32bits(x.points[i].distance(&x.points[place])))<<32 | neighbour(i)
		}
		slices.Sort(all)
		x.neighbours[place] = all
	}
	return x.neighbours[place]
}

// nearest starts from a guess. No point can beat the guess if it lies more than twice
// as far from the guess as p does, which in squared distances is four times.
func (x *pointIndex) nearest(p point, guess int) int {
	best, least := guess, p.distance(&x.points[guess])
	reach := 4 * least
	for _, n := range x.neighboursOf(guess) {
		if n.distance() >= reach {
			break
		}
		if d := p.distance(&x.points[n.place()]); d < least {
			best, least = n.place(), d
		}
	}
	return best
}
