package music

import (
	"testing"

	"rummage/audio"
)

func TestNotesAreInTune(t *testing.T) {
	for pitch, hertz := range map[int]int{69: 440, 57: 220, 60: 262} {
		samples := phrase(0, instrument{{1, 1, 1}}, pitch).once().Samples
		cycles := 0
		for n := range rate {
			if samples[n] <= 0 && samples[n+1] > 0 {
				cycles++
			}
		}
		if cycles < hertz-1 || cycles > hertz+1 {
			t.Errorf("pitch %d is at %d Hz, not %d", pitch, cycles, hertz)
		}
	}
}

func TestNoSoundClicksAtItsEnds(t *testing.T) {
	const audible = 600
	for n, clip := range []*audio.Clip{Theme(), Chime(), Pickup(), Fanfare(), Harp(), ShipsBell(), Surf()} {
		first, last := int(clip.Samples[0]), int(clip.Samples[len(clip.Samples)-1])
		jump := max(first, -first, last, -last)
		if clip.Loop != nil {
			jump = max(first-last, last-first)
		}
		if jump > audible {
			t.Errorf("sound %d starts at %d and ends at %d", n, first, last)
		}
	}
}
