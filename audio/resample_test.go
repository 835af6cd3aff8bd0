package audio

import (
	"math"
	"slices"
	"testing"
)

func tone(rate int, hertz float64) *Clip {
	c := &Clip{Rate: rate, Channels: 1, Samples: make([]int16, rate/4)}
	for i := range c.Samples {
		c.Samples[i] = int16(math.Round(30000 * math.Sin(2*math.Pi*hertz*float64(i)/float64(rate))))
	}
	return c
}

func worstError(got, want []int16) (worst float64) {
	for i := range min(len(got), len(want)) {
		worst = max(worst, math.Abs(float64(got[i])-float64(want[i])))
	}
	return worst
}

func TestResampleKeepsPitchAndLevel(t *testing.T) {
	for _, rates := range [][2]int{{96000, 48000}, {44100, 32000}, {8000, 48000}, {44010, 48000}, {22051, 48000}} {
		got, want := Resample(tone(rates[0], 1000), rates[1]), tone(rates[1], 1000)
		if off := got.Frames() - want.Frames(); off < -2 || off > 2 {
			t.Errorf("%v: %d frames, want %d", rates, got.Frames(), want.Frames())
		}
		if worst := worstError(got.Samples[200:got.Frames()-200], want.Samples[200:]); worst > 8 {
			t.Errorf("%v: off by up to %v", rates, worst)
		}
	}
}

func TestResampleDoesNotAlias(t *testing.T) {
	for _, hertz := range []float64{16100, 20000, 40000} {
		got := Resample(tone(96000, hertz), 32000).Samples
		if worst := worstError(got[200:len(got)-200], make([]int16, len(got))); worst > 6 {
			t.Errorf("%v Hz comes through at a level of %v", hertz, worst)
		}
	}
}

func TestResampleKeepsALoopSeamless(t *testing.T) {
	c := tone(32000, 1000)
	c.Loop = &Loop{0, c.Frames()}
	got := Resample(c, 48000)
	if *got.Loop != (Loop{0, 12000}) {
		t.Errorf("the loop is %v", *got.Loop)
	}
	if worst := worstError(got.Samples, tone(48000, 1000).Samples); worst > 8 {
		t.Errorf("off by up to %v", worst)
	}
}

func TestResampleTinyClips(t *testing.T) {
	for frames, want := range []int{0, 1, 1, 1} {
		c := &Clip{Rate: 96000, Channels: 2, Samples: make([]int16, 2*frames)}
		if got := Resample(c, 8000).Frames(); got != want {
			t.Errorf("%d frames became %d, want %d", frames, got, want)
		}
	}
}

func TestMixDown(t *testing.T) {
	stereo := &Clip{Channels: 2, Samples: []int16{100, 300, 32767, 32767, -32768, -32768}}
	if got := MixDown(stereo, 1).Samples; !slices.Equal(got, []int16{200, 32767, -32768}) {
		t.Errorf("mono is %v", got)
	}
	surround := &Clip{Channels: 6, Samples: []int16{2414, 0, 0, 9999, 0, 0, 0, 0, 2414, 0, 0, 0}}
	if got := MixDown(surround, 2).Samples; !slices.Equal(got, []int16{1000, 0, 707, 707}) {
		t.Errorf("stereo is %v", got)
	}
}

func BenchmarkResample(b *testing.B) {
	c := tone(44100, 1000)
	b.SetBytes(int64(2 * len(c.Samples)))
	for b.Loop() {
		Resample(c, 48000)
	}
}
