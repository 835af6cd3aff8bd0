package sounds

import (
	"math"
	"slices"
	"testing"

	"rummage/app/internal/asset"
	st "rummage/app/internal/content/sounds/testdata/soundtest"
	"rummage/app/internal/fixture"
	"rummage/audio"
)

func sine(rate, frames int, hertz, decibels float64) *audio.Clip {
	c := &audio.Clip{Rate: rate, Channels: 1, Samples: make([]int16, frames)}
	for i := range c.Samples {
		phase := 2 * math.Pi * hertz * float64(i) / float64(rate)
		c.Samples[i] = int16(math.Round(32767 * math.Pow(10, decibels/20) * math.Sin(phase)))
	}
	return c
}

// The first two values follow from the standard's own, and the others are from ffmpeg's ebur128 filter.
func TestLoudnessIsThatOfTheStandard(t *testing.T) {
	paused := sine(48000, 480_000, 997, -20)
	paused.Samples = slices.Concat(paused.Samples, make([]int16, 480_000))
	for name, c := range map[string]struct {
		clip *audio.Clip
		want float64
	}{
		"full scale": {sine(48000, 48000, 997, 0), -3.01},
		"short":      {sine(22050, 1000, 997, -20), -23},
		"low":        {sine(44100, 44100, 50, -20), -27.6},
		"high":       {sine(32000, 32000, 8000, -20), -19.6},
		"paused":     {paused, -23.1},
	} {
		if got := loudness(c.clip); math.Abs(got-c.want) > 0.1 {
			t.Errorf("%s: %.2f LUFS, want %.2f", name, got, c.want)
		}
	}
}

func TestLoudnessIsToldAndMatchedWithoutClipping(t *testing.T) {
	spiked := sine(22050, 22050, 997, -32)
	spiked.Samples[100] = 16384
	for name, c := range map[string]struct {
		clip  *audio.Clip
		match bool
		peak  int16
		says  string
	}{
		"unasked": {sine(22050, 9000, 997, -8), false, 13045, "12 dB louder than the old"},
		"louder":  {sine(44100, 9000, 997, -8), true, 3277, "12.0 dB softer, to match"},
		"softer":  {sine(22050, 9000, 997, -32), true, 3277, "12.0 dB louder, to match"},
		"spiked":  {spiked, true, 32767, "peaks would be cut off"},
		"silent":  {sine(22050, 9000, 997, -200), true, 0, "left as it is"},
	} {
		held := holding("a.wav", st.WAV(sine(22050, 5000, 997, -20)))
		notes := fixture.Must(replace(t, held, "a.wav", st.WAV(c.clip), asset.ImportOptions{MatchLoudness: c.match}))
		peak := slices.Max(fixture.Must(soundOf(held, "a.wav").Decode(t.Context())).Samples)
		if math.Abs(float64(peak-c.peak)) > 20 || !st.Says(notes, c.says) {
			t.Errorf("%s: it peaks at %d, with %q", name, peak, notes.Lines())
		}
	}
}
