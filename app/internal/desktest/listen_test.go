//go:build linux && !race

package desktest

import (
	"encoding/binary"
	"os"
	"slices"

	"rummage/app/internal/fixture"
)

const cardRate, frameBytes = 48000, 4

// tone is what was heard. It is measured by its cycles, so the gaps of a busy machine do not count.
type tone struct {
	hertz, seconds float64
	silenceAfter   float64
}

// listen measures the left channel of the recording.
func (d *desk) listen() tone {
	const loud = 1000
	recording := fixture.Must(os.ReadFile(d.recording))
	frames := len(recording) / frameBytes
	var periods []float64
	var previous, lastRise float64
	wasLow := false
	for frame := range frames {
		level := float64(int16(binary.LittleEndian.Uint16(recording[frame*frameBytes:])))
		if wasLow && level >= loud {
			rise := float64(frame) - (level-loud)/(level-previous)
			periods, lastRise, wasLow = append(periods, rise-lastRise), rise, false
		}
		previous, wasLow = level, wasLow || level < -loud
	}
	if periods == nil {
		return tone{}
	}
	slices.Sort(periods)
	hertz := cardRate / periods[len(periods)/2]
	return tone{hertz, float64(len(periods)) / hertz, (float64(frames) - lastRise) / cardRate}
}
