package pixel

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"slices"

	"rummage/formats/picture"
)

// mostSamples bounds the colours that are clustered: beyond it, neighbours are merged first.
const mostSamples = 40_000

// Rounds of k-means: first with free centres, then with centres that the palette can store.
const (
	freeRounds   = 8
	storedRounds = 4
)

// sample is a colour, or the mean of some, and how many pixels have it.
type sample struct {
	at      point
	weight  float64
	cluster int
}

// Quantize chooses at most limit colours, each of which word can store, for an image.
// An image that has no more than that loses nothing beyond the word's own rounding.
func Quantize(img *image.NRGBA, limit int, word *Word) *Quantizer {
	stored := func(c color.NRGBA) color.NRGBA { return word.Unpack(word.Pack(c)) }
	counts := map[uint32]int{}
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			counts[key(at(img, x, y))]++
		}
	}
	keys := slices.Sorted(maps.Keys(counts)) // so that the same image always gives the same bytes
	if q := losslessQuantizer(keys, limit, stored); q != nil {
		return q
	}

	var hidden cluster // what lies under fully transparent pixels, which get an entry of their own
	samples := make([]sample, 0, len(keys))
	for _, k := range keys {
		c := withAlpha(fromKey(k), word.Alpha)
		if c.A == 0 {
			hidden.add(sample{at: pointOf(Solid(c)), weight: float64(counts[k])})
		} else {
			samples = append(samples, sample{at: pointOf(c), weight: float64(counts[k])})
		}
	}
	var colors []color.NRGBA
	if hidden.weight > 0 {
		c := hidden.mean().color()
		colors = append(colors, stored(color.NRGBA{c.R, c.G, c.B, 0}))
	}
	if len(samples) > 0 && limit > len(colors) {
		colors = append(colors, chooseColors(merged(samples), limit-len(colors), stored)...)
	}
	return newQuantizer(colors, word.Alpha)
}

func losslessQuantizer(keys []uint32, limit int, stored func(color.NRGBA) color.NRGBA) *Quantizer {
	var colors []color.NRGBA
	places, known := map[color.NRGBA]uint32{}, map[uint32]uint32{}
	for _, k := range keys {
		c := stored(fromKey(k))
		if _, listed := places[c]; !listed {
			if len(colors) == limit {
				return nil
			}
			places[c], colors = uint32(len(colors)), append(colors, c)
		}
		known[k] = places[c]
	}
	q := newQuantizer(colors, picture.Blended)
	q.known = known
	return q
}

func merged(samples []sample) []sample {
	for cell := float32(2); len(samples) > mostSamples; cell *= 2 {
		var cells []cluster
		places := make(map[[4]uint8]int, mostSamples)
		for _, s := range samples {
			corner := [4]uint8{uint8(s.at[0] / cell), uint8(s.at[1] / cell), uint8(s.at[2] / cell), uint8(s.at[3] / cell)}
			place, seen := places[corner]
			if !seen {
				place, places[corner], cells = len(cells), len(cells), append(cells, cluster{})
			}
			cells[place].add(s)
		}
		samples = samples[:len(cells)]
		for i, c := range cells {
			samples[i] = sample{at: c.mean(), weight: c.weight}
		}
	}
	return samples
}

// cluster sums samples.
type cluster struct {
	sum, squares   [4]float64
	weight, opaque float64
}

func (c *cluster) add(s sample) {
	for axis, v := range s.at {
		c.sum[axis] += s.weight * float64(v)
		c.squares[axis] += s.weight * float64(v) * float64(v)
	}
	if c.weight += s.weight; s.at[3] == 255 {
		c.opaque += s.weight
	}
}

func (c *cluster) mean() (p point) {
	for axis := range p {
		p[axis] = float32(c.sum[axis] / c.weight)
	}
	return p
}

// box is a run of samples, with the axis along which it varies most.
type box struct {
	samples  []sample
	mean     point
	axis     int
	variance float64
}

func newBox(samples []sample) box {
	var c cluster
	for _, s := range samples {
		c.add(s)
	}
	b, widest := box{samples: samples, mean: c.mean()}, 0.0
	for axis := range c.sum {
		variance := c.squares[axis] - c.sum[axis]*c.sum[axis]/c.weight
		if b.variance += variance; variance > widest {
			b.axis, widest = axis, variance
		}
	}
	return b
}

// split halves the box with the most error at its mean, until there are enough.
func split(samples []sample, count int) []point {
	boxes := []box{newBox(samples)}
	for len(boxes) < count {
		slices.SortFunc(boxes, func(a, b box) int { return cmp.Compare(b.variance, a.variance) })
		worst, below := boxes[0], 0
		for i, s := range worst.samples {
			if s.at[worst.axis] < worst.mean[worst.axis] {
				worst.samples[i], worst.samples[below] = worst.samples[below], s
				below++
			}
		}
		if below == 0 || below == len(worst.samples) {
			break
		}
		boxes[0] = newBox(worst.samples[:below])
		boxes = append(boxes, newBox(worst.samples[below:]))
	}
	centres := make([]point, len(boxes))
	for i, b := range boxes {
		centres[i] = b.mean
	}
	return centres
}

func chooseColors(samples []sample, count int, stored func(color.NRGBA) color.NRGBA) []color.NRGBA {
	centres := split(samples, count)
	colors := make([]color.NRGBA, len(centres))
	for round := range freeRounds + storedRounds {
		clusters, strays := assign(samples, centres)
		for i, c := range clusters {
			switch {
			case c.weight > 0:
				centres[i] = c.mean()
			case len(strays) > 0: // an idle centre goes where the error is greatest
				centres[i], strays = strays[0].at, strays[1:]
			}
			if round < freeRounds {
				continue
			}
			colors[i] = centres[i].color()
			if c.opaque > c.weight/2 { // solid areas must not turn faintly see-through
				colors[i].A = 255
			}
			colors[i] = stored(colors[i])
			centres[i] = pointOf(colors[i])
		}
	}
	return colors
}

// assign gives each sample to its nearest centre. It also returns the worst served
// sample of each cluster, the worst first.
func assign(samples []sample, centres []point) (clusters []cluster, strays []sample) {
	clusters, strays = make([]cluster, len(centres)), make([]sample, len(centres))
	index := newPointIndex(centres)
	for i := range samples {
		s := &samples[i]
		s.cluster = index.nearest(s.at, s.cluster)
		clusters[s.cluster].add(*s)
		if miss := s.weight * float64(s.at.distance(&centres[s.cluster])); miss > strays[s.cluster].weight {
			strays[s.cluster] = sample{at: s.at, weight: miss}
		}
	}
	slices.SortFunc(strays, func(a, b sample) int { return cmp.Compare(b.weight, a.weight) })
	return clusters, slices.DeleteFunc(strays, func(s sample) bool { return s.weight == 0 })
}
