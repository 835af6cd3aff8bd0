// Package audio holds decoded sound and what can be done to it without knowing
// where it came from. The console codecs are in its subpackages.
package audio

import "time"

// Clip is a decoded sound.
type Clip struct {
	Rate     int
	Channels int
	Samples  []int16 // interleaved by channel
	Loop     *Loop   // nil when the sound plays once

	// Region is a stretch that the file marks without calling it a loop. It is where to loop, if the sound is to.
	Region *Loop
	// Notes are sentences on what was changed or left out in making this clip.
	Notes []string
}

// Loop is the stretch that repeats, in frames. End is exclusive.
type Loop struct {
	Start, End int
}

// Frames is the number of samples in each channel.
func (c *Clip) Frames() int {
	if c.Channels == 0 {
		return 0
	}
	return len(c.Samples) / c.Channels
}

// Duration is the time that the clip takes, once through.
func (c *Clip) Duration() time.Duration {
	if c.Rate == 0 {
		return 0
	}
	return time.Duration(c.Frames()) * time.Second / time.Duration(c.Rate)
}
