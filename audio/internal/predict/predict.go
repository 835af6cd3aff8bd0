// Package predict is the search that the DSP and VAG encoders share.
//
// Both codecs store a frame as a predictor, a scale and a nibble for each sample,
// and decode by nibble<<scale + (c1*h1 + c2*h2 + 1024)>>11. Every predictor is tried
// with the nearest nibbles. The two best are then tried again keeping several paths
// alive, since the second nearest nibble often suits the samples after it better.
package predict

import (
	"math"
	"math/bits"

	"rummage/audio/internal/pcm"
)

const (
	maxSamples = 28
	maxScale   = 12
	beamWidth  = 4
)

// Frame is the choice made for one frame.
type Frame struct {
	Predictor, Scale int
	path
}

// Nibble returns the four bits of a sample.
func (f *Frame) Nibble(i int) byte { return byte(f.nibbles[i/16]>>(i%16*4)) & 15 }

// path is the decoder's state after some run of nibbles.
type path struct {
	cost    int64 // the sum of squared errors
	h1, h2  int64
	nibbles [(maxSamples + 15) / 16]uint64
}

// Encoder encodes one channel, a frame at a time.
type Encoder struct {
	// AvoidClamping keeps samples in range, for a codec whose decoders disagree on those that are not.
	AvoidClamping bool

	h1, h2 int64
}

// Encode chooses among predictors, which are in 2048ths.
func (e *Encoder) Encode(samples []int16, predictors [][2]int16) Frame {
	best := Frame{path: path{cost: math.MaxInt64}}
	second := best
	for p, coefs := range predictors {
		fitting := e.fittingScale(samples, coefs)
		for scale := max(fitting-1, 0); scale <= min(fitting+1, maxScale); scale++ {
			tried := Frame{p, scale, e.nearest(samples, coefs, scale, second.cost)}
			if tried.cost < best.cost {
				best, second = tried, best
			} else if tried.cost < second.cost {
				second = tried
			}
		}
	}
	for _, f := range [...]Frame{best, second} {
		if f.path = e.search(samples, predictors[f.Predictor], f.Scale, best.cost); f.cost < best.cost {
			best = f
		}
	}
	e.h1, e.h2 = best.h1, best.h2
	return best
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
		p.nibbles[i>>4&1] |= uint64(n&15) << (i & 15 * 4)
	}
	return p
}

// search follows the nibbles on both sides of each sample, keeping the cheapest
// paths. It returns one that costs limit if none costs less.
func (e *Encoder) search(samples []int16, coefs [2]int16, scale int, limit int64) path {
	var beams [2][beamWidth]path
	alive := append(beams[1][:0], path{h1: e.h1, h2: e.h2})
	for i, sample := range samples {
		next, bar := beams[i&1][:0], limit
		for from := range alive {
			p := &alive[from]
			want, predicted := int64(sample), prediction(coefs, p.h1, p.h2)
			below, last := (want-predicted)>>(scale&15), int64(math.MinInt64)
			for side := range int64(2) {
				n, decoded := e.quantise(below+side, predicted, scale)
				cost := p.cost + (want-decoded)*(want-decoded)
				if cost >= bar || n == last {
					continue
				}
				child := path{cost, decoded, p.h1, p.nibbles}
				child.nibbles[i>>4&1] |= uint64(n&15) << (i & 15 * 4)
				if next, last = insert(next, &child), n; len(next) == beamWidth {
					bar = next[beamWidth-1].cost
				}
			}
		}
		if alive = next; len(alive) == 0 {
			return path{cost: limit}
		}
	}
	return alive[0]
}

// insert keeps a beam sorted by cost, dropping its last path if it is full.
func insert(beam []path, p *path) []path {
	at := min(len(beam), beamWidth-1)
	beam = beam[:at+1]
	for ; at > 0 && beam[at-1].cost > p.cost; at-- {
		beam[at] = beam[at-1]
	}
	beam[at] = *p
	return beam
}
