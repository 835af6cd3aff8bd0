// Package music synthesizes the demo's sounds, all of them mono.
package music

import (
	"math"
	"math/cmplx"

	"rummage/audio"
)

const rate = 22050

// partial is one sine of a note: its pitch as a multiple of the note's, its
// loudness, and the seconds in which it falls to a third.
type partial struct{ ratio, level, decay float64 }

type instrument []partial

var (
	bell      = instrument{{1, 1, 0.55}, {2, 0.4, 0.4}, {2.76, 0.22, 0.22}, {5.4, 0.08, 0.09}}
	marimba   = instrument{{1, 1, 0.22}, {4, 0.25, 0.05}, {9.2, 0.06, 0.015}}
	steelDrum = instrument{{1, 1, 0.3}, {2.005, 0.6, 0.22}, {3, 0.25, 0.14}, {4.01, 0.1, 0.08}}
	harp      = instrument{{1, 1, 0.45}, {2, 0.4, 0.25}, {3, 0.18, 0.14}, {4, 0.08, 0.08}}
	bass      = instrument{{1, 1, 0.3}, {2, 0.5, 0.18}, {3, 0.15, 0.1}}
)

// track is a sound being mixed. What rings past its end comes round to its start, so a loop has no seam.
type track []float64

// newTrack has a length on which every console's codec can loop.
func newTrack(seconds float64) track {
	const block = 448
	return make(track, int(math.Ceil(seconds*rate/block))*block)
}

func (t track) seconds() float64 { return float64(len(t)) / rate }

// ringTime is how many of its decays a partial sounds for: by then it is 52 dB down.
const ringTime = 6

// note strikes a MIDI pitch, in which 69 is the A of 440 Hz.
func (t track) note(at float64, voice instrument, pitch int, level float64) {
	const attack = rate / 300
	for _, p := range voice {
		hertz := 440 * math.Exp2(float64(pitch-69)/12) * p.ratio
		if hertz > 0.45*rate {
			continue
		}
		phasor, step := complex(level*p.level, 0), cmplx.Exp(complex(-1/p.decay, 2*math.Pi*hertz)/rate)
		for n := range int(ringTime * p.decay * rate) {
			t[(int(at*rate)+n)%len(t)] += imag(phasor) * min(float64(n)/attack, 1)
			phasor *= step
		}
	}
}

const rest = 0

// play strikes pitches one after another, so many seconds apart.
func (t track) play(at, apart float64, voice instrument, level float64, pitches ...int) {
	for n, pitch := range pitches {
		if pitch != rest {
			t.note(at+float64(n)*apart, voice, pitch, level)
		}
	}
}

// phrase is a track that lasts until its last note has died away.
func phrase(apart float64, voice instrument, pitches ...int) track {
	t := newTrack(apart*float64(len(pitches)-1) + ringTime*voice[0].decay)
	t.play(0, apart, voice, 1, pitches...)
	return t
}

// once gives the track at a comfortable loudness.
func (t track) once() *audio.Clip {
	const peak = 22000
	loudest := 0.0
	for _, sample := range t {
		loudest = max(loudest, math.Abs(sample))
	}
	clip := &audio.Clip{Rate: rate, Channels: 1, Samples: make([]int16, len(t))}
	for n, sample := range t {
		clip.Samples[n] = int16(peak * sample / loudest)
	}
	return clip
}

func (t track) looped() *audio.Clip {
	clip := t.once()
	clip.Loop = &audio.Loop{End: len(t)}
	return clip
}
