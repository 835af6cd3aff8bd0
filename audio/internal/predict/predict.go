// Package predict is the search that the DSP and VAG encoders share.
//
// Both codecs store a frame as a predictor, a scale and a nibble for each sample,
// and decode by nibble<<scale + (c1*h1 + c2*h2 + 1024)>>11. The likely pairs are tried
// with the nearest nibbles. The best is then tried again keeping several paths
// alive, since the second nearest nibble often suits the samples after it better.
package predict

import (
	"math"
	"math/bits"

	"rummage/audio/internal/pcm"
)

const (
	maxScale      = 12
	maxPredictors = 8
)

// Frame is the choice made for one frame.
type Frame struct {
	Predictor, Scale int
	Nibbles          [28]byte
}

// path is the decoder's state after some run of nibbles.
type path struct {
	cost        int64 // the sum of squared errors
	h1, h2      int64
	early, late uint64 // up to 32 nibbles, the newest lowest in late
}

func (p *path) with(nibble int64) (early, late uint64) {
	return p.early<<4 | p.late>>60, p.late<<4 | uint64(nibble&15)
}

// Encoder encodes one channel, a frame at a time.
type Encoder struct {
	// AvoidClamping keeps samples in range, for a codec whose decoders disagree on those that are not.
	AvoidClamping bool

	h1, h2 int64
}

// After returns an encoder that goes on from two samples, the later first.
func After(history [2]int16) Encoder { return Encoder{h1: int64(history[0]), h2: int64(history[1])} }

// Encode chooses among up to eight predictors, which are in 2048ths.
func (e *Encoder) Encode(samples []int16, predictors [][2]int16) Frame {
	var scales [maxPredictors]int
	least := maxScale
	for p, coefs := range predictors {
		scales[p] = e.fittingScale(samples, coefs)
		least = min(least, scales[p])
	}
	var f Frame
	best := path{cost: math.MaxInt64}
	try := func(p, scale int) {
		if tried := e.nearest(samples, predictors[p], scale, best.cost); tried.cost < best.cost {
			f.Predictor, f.Scale, best = p, scale, tried
		}
	}
	// The noise doubles with each step of scale, so only those near the least can win.
	for _, scale := range [...]int{least, least - 1, least + 1} {
		for p := range predictors {
			if scale >= 0 && scale <= maxScale && scales[p] <= scale+1 && (scale <= least || best.cost > expectedCost(samples, scale)/2) {
				try(p, scale)
			}
		}
	}
	if searched := e.search(samples, predictors[f.Predictor], f.Scale); searched.cost < best.cost {
		best = searched
	}
	e.h1, e.h2 = best.h1, best.h2
	for i := len(samples) - 1; i >= 0; i-- {
		f.Nibbles[i] = byte(best.late & 15)
		best.early, best.late = best.early>>4, best.late>>4|best.early<<60
	}
	return f
}

// expectedCost is the noise of rounding alone, at some scale.
func expectedCost(samples []int16, scale int) int64 {
	return int64(len(samples)) << (2 * scale) / 12
}

// fittingScale is the least scale at which nibbles would reach every sample, were there no rounding.
func (e *Encoder) fittingScale(samples []int16, coefs [2]int16) int {
	h1, h2, reach := e.h1, e.h2, int64(0)
	for _, sample := range samples {
		miss := int64(sample) - prediction(coefs, h1, h2)
		reach |= miss ^ miss>>63
		h1, h2 = int64(sample), h1
	}
	return min(bits.Len64(uint64(reach>>3)), maxScale)
}

func prediction(coefs [2]int16, h1, h2 int64) int64 {
	return (int64(coefs[1])*h2 + 1024 + int64(coefs[0])*h1) >> 11
}

// quantise returns the usable nibble closest to n, and the sample that it decodes to.
func (e *Encoder) quantise(n, predicted int64, scale int) (nibble, decoded int64) {
	n = min(max(n, -8), 7)
	decoded = predicted + n<<(scale&15)
	if int64(int16(decoded)) == decoded {
		return n, decoded
	}
	if back := n - (decoded>>63 | 1); e.AvoidClamping && back >= -8 && back <= 7 {
		n = back
	}
	return n, pcm.Clamp(predicted + n<<scale)
}

// nearest takes the nearest nibble each time. It gives up once its cost reaches limit.
func (e *Encoder) nearest(samples []int16, coefs [2]int16, scale int, limit int64) path {
	p, half := path{h1: e.h1, h2: e.h2}, int64(1)<<scale>>1
	for i := 0; i < len(samples) && p.cost < limit; i++ {
		want, predicted := int64(samples[i]), prediction(coefs, p.h1, p.h2)
		n, decoded := e.quantise((want-predicted+half)>>(scale&15), predicted, scale)
		p.cost += (want - decoded) * (want - decoded)
		p.h1, p.h2 = decoded, p.h1
		p.early, p.late = p.with(n)
	}
	return p
}

// search follows the nibbles on both sides of each sample, keeping the three cheapest paths.
func (e *Encoder) search(samples []int16, coefs [2]int16, scale int) path {
	// A rank is a path's cost above its place among the children, so that min and max sort without a branch.
	const placeBits, none = 3, math.MaxInt64
	var generations [2][1 << placeBits]path
	generations[1][0] = path{h1: e.h1, h2: e.h2}
	ranks := [3]int64{0, none, none}
	for i, sample := range samples {
		parents, children := &generations[^i&1], &generations[i&1]
		first, second, third := int64(none), int64(none), int64(none)
		for from := 0; from < len(ranks) && ranks[from] != none; from++ {
			p := &parents[ranks[from]&(1<<placeBits-1)]
			want, predicted := int64(sample), prediction(coefs, p.h1, p.h2)
			below := min(max((want-predicted)>>(scale&15), -8), 6)
			for side := range int64(2) {
				n, decoded := e.quantise(below+side, predicted, scale)
				place := int64(2*from) + side
				child := &children[place]
				child.cost, child.h1, child.h2 = p.cost+(want-decoded)*(want-decoded), decoded, p.h1
				child.early, child.late = p.with(n)
				rank := child.cost<<placeBits | place
				first, second, third = min(first, rank), min(second, max(first, rank)), min(third, max(second, rank))
			}
		}
		ranks[0], ranks[1], ranks[2] = first, second, third
	}
	return generations[^len(samples)&1][ranks[0]&(1<<placeBits-1)]
}
