package music

import (
	"math"
	"math/rand/v2"

	"rummage/audio"
)

// Theme is four bars of calypso that loop.
func Theme() *audio.Clip {
	t := newTrack(8)
	eighth := t.seconds() / 32
	t.play(0, eighth, steelDrum, 1,
		76, rest, 79, 76, rest, 72, 74, 76,
		77, rest, 81, 77, rest, 72, 74, 77,
		79, rest, 77, 74, rest, 71, 74, 77,
		76, 74, rest, 72, rest, rest, 67, 72)
	for bar, chord := range [][4]int{{48, 60, 64, 67}, {41, 60, 65, 69}, {43, 59, 62, 67}, {48, 60, 64, 67}} {
		at, root := float64(8*bar)*eighth, chord[0]
		t.play(at, eighth, bass, 0.8, root, rest, rest, root+7, rest, rest, root)
		for _, pitch := range chord[1:] {
			t.play(at+eighth, 2*eighth, marimba, 0.2, pitch, pitch, pitch, pitch)
		}
	}
	return t.looped()
}

// Chime is a doorbell's two notes.
func Chime() *audio.Clip { return phrase(0.4, bell, 76, 72).once() }

// Pickup is a quick, bright rise.
func Pickup() *audio.Clip { return phrase(0.07, marimba, 79, 84, 88, 91).once() }

// Fanfare greets a treasure.
func Fanfare() *audio.Clip {
	t := phrase(0.13, steelDrum, 67, 72, 76, 79, rest, 76, 84)
	t.play(6*0.13, 0, steelDrum, 0.5, 60, 72, 76)
	return t.once()
}

// Harp is a sweep up a pentatonic scale.
func Harp() *audio.Clip { return phrase(0.09, harp, 55, 60, 62, 64, 67, 69, 72, 74, 76, 79, 84).once() }

// ShipsBell is struck in two pairs.
func ShipsBell() *audio.Clip { return phrase(0.3, bell, 81, 81, rest, 81, 81).once() }

// Surf is one wave that breaks and draws back, over and over.
func Surf() *audio.Clip {
	t := newTrack(4)
	hiss := rand.New(rand.NewPCG(1, 2))
	var low, lower float64
	for n := range t {
		swell := math.Pow(math.Sin(math.Pi*math.Pow(float64(n)/float64(len(t)), 0.7)), 2)
		low += (0.06 + 0.25*swell) * (hiss.Float64() - 0.5 - low)
		lower += 0.4 * (low - lower)
		t[n] = lower * (0.2 + swell)
	}
	return t.looped()
}
