package player

import (
	"encoding/binary"
	"io"
	"math"
	"sync/atomic"
	"testing"

	"rummage/audio"
)

const cardRate, cardFrames = usualRate, usualRate * 80 / 1000

// tone is a sine of half the full scale in the first channel, and silence in the others.
func tone(rate, channels, frames int, hertz float64) *audio.Clip {
	clip := &audio.Clip{Rate: rate, Channels: channels, Samples: make([]int16, frames*channels)}
	for i := range frames {
		clip.Samples[i*channels] = int16(math.Round(16384 * math.Sin(2*math.Pi*hertz*float64(i)/float64(rate))))
	}
	return clip
}

func listen(t *testing.T, s *stream, mostFrames int) (left, right []float64) {
	t.Helper()
	data, err := io.ReadAll(io.LimitReader(s, int64(mostFrames*frameBytes)))
	if err != nil {
		t.Fatal(err)
	}
	for ; len(data) > 0; data = data[frameBytes:] {
		left = append(left, float64(math.Float32frombits(binary.LittleEndian.Uint32(data))))
		right = append(right, float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4:]))))
	}
	return left, right
}

// strays is how far samples lie from a sine at most, away from where it starts and stops.
func strays(samples []float64, level, hertz float64) (worst float64) {
	const edge = 200
	for i := edge; i < len(samples)-edge; i++ {
		worst = max(worst, math.Abs(samples[i]-level*math.Sin(2*math.Pi*hertz*float64(i)/cardRate)))
	}
	return worst
}

func TestEveryRateKeepsItsPitchAndLength(t *testing.T) {
	for _, rate := range []int{8000, 11025, 22050, 32000, 32007, 44100, 48000, 96000, highestRate} {
		left, right := listen(t, newStream(tone(rate, 1, rate/5, 1000), 0, cardRate, new(atomic.Bool)), cardRate)
		if frames := len(left) - cardFrames; frames < cardRate/5-2 || frames > cardRate/5+2 {
			t.Fatalf("a fifth of a second at %d Hz lasts %d frames", rate, frames)
		}
		if worst := max(strays(left[:cardRate/5], 0.5, 1000), strays(right[:cardRate/5], 0.5, 1000)); worst > 0.001 {
			t.Errorf("%d Hz strays by %f", rate, worst)
		}
	}
}

func TestEveryCardKeepsThePitchLengthAndPosition(t *testing.T) {
	for _, rate := range []int{16000, 44100, 96000, 192000, 384000} {
		s := newStream(tone(22050, 1, 22050/2, 1000), 0, rate, new(atomic.Bool))
		left, _ := listen(t, s, rate)
		for at := rate / 10; at < rate/5; at++ {
			if want := 0.5 * math.Sin(2*math.Pi*1000*float64(at)/float64(rate)); math.Abs(left[at]-want) > 0.001 {
				t.Fatalf("at %d Hz, frame %d is %f, want %f", rate, at, left[at], want)
			}
		}
		if extra := len(left) - s.tail - rate/2; extra < -2 || extra > 2 {
			t.Errorf("at %d Hz it lasts %d frames too long", rate, extra)
		}
		if at := s.heard(len(left) - rate/10); at < 2205-35 || at > 2205 {
			t.Errorf("at %d Hz, frame %d is heard after a tenth of a second", rate, at)
		}
	}
}

func TestWhatTheCardCannotHoldDoesNotAlias(t *testing.T) {
	left, _ := listen(t, newStream(tone(96000, 1, 20000, 30000), 0, cardRate, new(atomic.Bool)), 9000)
	if worst := strays(left, 0, 0); worst > 0.001 {
		t.Errorf("30 kHz is heard at %f", worst)
	}
}

func TestChannelsKeepTheirSide(t *testing.T) {
	for channels, level := range map[int]float64{2: 0.5, 4: 0.5 / 1.707} {
		left, right := listen(t, newStream(tone(22050, channels, 5000, 1000), 0, cardRate, new(atomic.Bool)), 9000)
		if l, r := strays(left, level, 1000), strays(right, 0, 0); l > 0.001 || r != 0 {
			t.Errorf("%d channels stray by %f and %f", channels, l, r)
		}
	}
}

func TestLoopsHaveNoSeam(t *testing.T) {
	// Each holds whole periods of 32 frames. After its own loop, the clip is silent.
	looped := tone(32000, 1, 3200, 1000)
	looped.Loop = &audio.Loop{Start: 640, End: 672}
	clear(looped.Samples[672:])
	broken := tone(32000, 1, 320, 1000)
	broken.Loop = &audio.Loop{Start: 900, End: 999}
	for name, clip := range map[string]*audio.Clip{"own": looped, "whole": tone(32000, 1, 320, 1000), "out of range": broken} {
		var looping atomic.Bool
		looping.Store(true)
		s := newStream(clip, 0, cardRate, &looping)
		left, _ := listen(t, s, 20000)
		if worst := strays(left, 0.5, 1000); len(left) != 20000 || worst > 0.001 {
			t.Errorf("%s: %d frames stray by %f", name, len(left), worst)
		}
		if at := s.heard(5000); clip == looped && (at < 640 || at >= 672) {
			t.Errorf("frame %d is heard, outside the loop", at)
		}
		looping.Store(false)
		if left, _ = listen(t, s, 20000); len(left) == 20000 {
			t.Errorf("%s: it goes on with the loop off", name)
		}
	}
}

func TestAnEmptyClipEndsEvenInALoop(t *testing.T) {
	var looping atomic.Bool
	looping.Store(true)
	if left, _ := listen(t, newStream(&audio.Clip{Rate: 8000}, 0, cardRate, &looping), cardRate); len(left) != cardFrames {
		t.Errorf("it lasts %d frames", len(left))
	}
}

func BenchmarkStreamOneSecond(b *testing.B) {
	clip := tone(44100, 2, 44100, 1000)
	for b.Loop() {
		_, _ = io.Copy(io.Discard, newStream(clip, 0, cardRate, new(atomic.Bool)))
	}
}
