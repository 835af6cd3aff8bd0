package audio

import "rummage/audio/internal/pcm"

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
// A clip that has no more than that is returned as it is.
func MixDown(c *Clip, channels int) *Clip {
	if c.Channels <= channels {
		return c
	}
	out := &Clip{Rate: c.Rate, Channels: channels, Samples: make([]int16, c.Frames()*channels), Loop: c.Loop}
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
		for frame := range c.Frames() {
			var sum float32
			for i, weight := range weights {
				sum += weight * float32(c.Samples[frame*c.Channels+i])
			}
			out.Samples[frame*channels+side] = pcm.Round(sum / total)
		}
	}
	return out
}
