// Package sinc is the band-limiting filter for changing a sound's rate.
package sinc

import "math"

// The filter is a sinc under a Kaiser window. It is flat to 80% of the lower
// Nyquist frequency, and about 80 dB down from that frequency on.
const (
	filterReach  = 24 // samples of the lower rate, to each side
	filterCutoff = 0.895
	kaiserBeta   = 7.9
	maxPhases    = 4096 // rates with no large common divisor use the nearest of these
)

// Filter converts between two rates. It is not for use by several goroutines at once.
type Filter struct {
	Reach  int // in input samples; even
	to     int64
	cutoff float64
	phases [][]float32 // each is worked out at its first use
}

// New makes the filter for two rates above zero.
func New(from, to int) *Filter {
	ratio := min(1, float64(to)/float64(from))
	divisor := from
	for rest := to; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	return &Filter{
		to:     int64(to),
		Reach:  2 * int(math.Ceil(filterReach/ratio/2)),
		cutoff: filterCutoff * ratio,
		phases: make([][]float32, min(to/divisor, maxPhases)),
	}
}

// At is the value of one channel at a position, given in input samples times the
// output rate. The channel has a margin of Reach samples before position 0, and
// goes on for more than Reach samples after the position.
func (f *Filter) At(padded []float32, position int64) float32 {
	taps := f.taps(int(position % f.to * int64(len(f.phases)) / f.to))
	return dot(taps, padded[position/f.to+1:])
}

func (f *Filter) taps(phase int) []float32 {
	if f.phases[phase] != nil {
		return f.phases[phase]
	}
	taps, sum := make([]float32, 2*f.Reach), float32(0)
	for i := range taps {
		distance := float64(i+1-f.Reach) - float64(phase)/float64(len(f.phases))
		edge := distance / float64(f.Reach)
		weight := bessel(kaiserBeta * math.Sqrt(1-edge*edge))
		if angle := math.Pi * f.cutoff * distance; angle != 0 {
			weight *= math.Sin(angle) / angle
		}
		taps[i] = float32(weight)
		sum += taps[i]
	}
	for i := range taps {
		taps[i] /= sum
	}
	f.phases[phase] = taps
	return taps
}

// bessel is the modified Bessel function of the first kind and order zero.
func bessel(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-8*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// dot keeps four sums, so that no addition waits for the one before.
func dot(taps, samples []float32) float32 {
	var a, b, c, d float32
	samples = samples[:len(taps)]
	for i := 3; i < len(taps); i += 4 {
		a += taps[i-3] * samples[i-3]
		b += taps[i-2] * samples[i-2]
		c += taps[i-1] * samples[i-1]
		d += taps[i] * samples[i]
	}
	return a + b + c + d
}
