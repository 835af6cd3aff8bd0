package audio

import (
	"rummage/audio/internal/pcm"
	"rummage/audio/internal/sinc"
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
	f := sinc.New(c.Rate, rate)
	padded := make([]float32, c.Frames()+2*f.Reach+1)
	for channel := range c.Channels {
		pad(padded, c, channel, f.Reach)
		for i := range frames {
			position := int64(i) * int64(c.Rate)
			out.Samples[i*c.Channels+channel] = pcm.Round(f.At(padded, position))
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
