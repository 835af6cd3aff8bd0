package audio

import (
	"math"

	"rummage/audio/internal/pcm"
)

// The filter is a sinc under a Kaiser window. It is flat to 80% of the lower
// Nyquist frequency, and about 80 dB down from that frequency on.
const (
	filterReach  = 24 // samples of the lower rate, to each side
	filterCutoff = 0.895
	kaiserBeta   = 7.9
	maxPhases    = 4096 // rates with no large common divisor use the nearest of these
)

// Resample returns the clip at another rate, band-limited so that nothing aliases.
// The loop moves with it. A clip that has that rate is returned as it is.
func Resample(c *Clip, rate int) *Clip {
	if rate == c.Rate || rate <= 0 || c.Rate <= 0 {
		return c
	}
	scale := func(frames int) int {
		return int((int64(frames)*int64(rate) + int64(c.Rate)/2) / int64(c.Rate))
	}
	frames := max(scale(c.Frames()), min(c.Frames(), 1))
	out := &Clip{Rate: rate, Channels: c.Channels, Samples: make([]int16, frames*c.Channels)}
	if c.Loop != nil && frames > 0 {
		start := min(scale(c.Loop.Start), frames-1)
		out.Loop = &Loop{start, max(scale(c.Loop.End), start+1)}
	}
	f := newFilter(c.Rate, rate)
	padded := make([]float32, c.Frames()+2*f.reach+1)
	for channel := range c.Channels {
		pad(padded, c, channel, f.reach)
		for i := range frames {
			position := int64(i) * int64(c.Rate)
			taps := f.taps(int(position % int64(rate) * int64(len(f.phases)) / int64(rate)))
			out.Samples[i*c.Channels+channel] = pcm.Round(dot(taps, padded[position/int64(rate)+1:]))
		}
	}
	return out
}

// pad copies one channel between two margins. Where a loop touches an end of the
// clip, that margin holds the loop's other end, so that the seam stays smooth.
func pad(padded []float32, c *Clip, channel, margin int) {
	body := padded[margin:]
	for i := range c.Frames() {
		body[i] = float32(c.Samples[i*c.Channels+channel])
	}
	loop := c.Loop
	if loop == nil || loop.End <= loop.Start || loop.End > c.Frames() {
		return
	}
	length := loop.End - loop.Start
	for i := loop.End; loop.End == c.Frames() && i < len(body); i++ {
		body[i] = body[i-length]
	}
	for i := margin - 1; loop.Start == 0 && i >= 0; i-- {
		padded[i] = padded[i+length]
	}
}

type filter struct {
	reach  int // in input samples; even
	cutoff float64
	phases [][]float32 // each is worked out at its first use
}

func newFilter(from, to int) *filter {
	ratio := min(1, float64(to)/float64(from))
	divisor := from
	for rest := to; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	return &filter{
		reach:  2 * int(math.Ceil(filterReach/ratio/2)),
		cutoff: filterCutoff * ratio,
		phases: make([][]float32, min(to/divisor, maxPhases)),
	}
}

func (f *filter) taps(phase int) []float32 {
	if f.phases[phase] != nil {
		return f.phases[phase]
	}
	taps, sum := make([]float32, 2*f.reach), float32(0)
	for i := range taps {
		distance := float64(i+1-f.reach) - float64(phase)/float64(len(f.phases))
		edge := distance / float64(f.reach)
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
