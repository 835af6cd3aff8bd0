package audio

import (
	"math"
	"slices"

	"rummage/audio/internal/pcm"
)

// speaker is how much of a channel goes to the left and to the right.
type speaker [2]float32

var (
	left, right         = speaker{1, 0}, speaker{0, 1}
	centre, bass        = speaker{0.707, 0.707}, speaker{}
	rearLeft, rearRight = speaker{0.707, 0}, speaker{0, 0.707}
)

// speakers gives, for a number of channels, their usual order in WAV and FLAC files.
var speakers = map[int][]speaker{
	2: {left, right},
	3: {left, right, centre},
	4: {left, right, rearLeft, rearRight},
	5: {left, right, centre, rearLeft, rearRight},
	6: {left, right, centre, bass, rearLeft, rearRight},
	7: {left, right, centre, bass, centre, rearLeft, rearRight},
	8: {left, right, centre, bass, rearLeft, rearRight, rearLeft, rearRight},
}

// MixDown returns the clip in one or two channels, at a level that cannot clip.
// A channel that would cancel the others is inverted, with a note. A clip that has no more
// than that is returned as it is.
func MixDown(c *Clip, channels int) *Clip {
	if c.Channels <= channels {
		return c
	}
	out := &Clip{Rate: c.Rate, Channels: channels, Samples: make([]int16, c.Frames()*channels), Loop: c.Loop}
	inverted := false
	for side := range channels {
		weights, total := make([]float32, c.Channels), float32(0)
		for i := range weights {
			from := centre
			if known, ok := speakers[c.Channels]; ok {
				from = known[i]
			}
			weights[i] = from[side%2]
			if channels == 1 {
				weights[i] += from[1]
			}
			total += weights[i]
		}
		inverted = invertOpposed(c, weights) || inverted
		for frame := range c.Frames() {
			var sum float32
			for i, weight := range weights {
				sum += weight * float32(c.Samples[frame*c.Channels+i])
			}
			out.Samples[frame*channels+side] = pcm.Round(sum / total)
		}
	}
	if inverted {
		out.Notes = append(out.Notes,
			"Its channels are in opposite phase, so one was inverted, or the mix would cancel out.")
	}
	if at := slices.Index(speakers[c.Channels], bass); at >= 0 && product(c, at, at) > 0 {
		out.Notes = append(out.Notes, "Its channel for the subwoofer was left out of the mix.")
	}
	return out
}

// opposed is the correlation below which a channel takes more from a mix than wide stereo does.
const opposed = -0.5

// invertOpposed negates the weight of each channel that works against the mix of those before it.
func invertOpposed(c *Clip, weights []float32) (inverted bool) {
	var mixPower float64
	for i, weight := range weights {
		if weight == 0 {
			continue
		}
		var shared float64
		for before, its := range weights[:i] {
			shared += float64(its*weight) * product(c, before, i)
		}
		power := float64(weight*weight) * product(c, i, i)
		if shared < opposed*math.Sqrt(mixPower*power) {
			weights[i] = -weight
			shared = -shared
			inverted = true
		}
		mixPower += power + 2*shared
	}
	return inverted
}

// product sums the products of two channels' samples.
func product(c *Clip, a, b int) float64 {
	var sum int64
	for at := 0; at+c.Channels <= len(c.Samples); at += c.Channels {
		sum += int64(c.Samples[at+a]) * int64(c.Samples[at+b])
	}
	return float64(sum)
}
