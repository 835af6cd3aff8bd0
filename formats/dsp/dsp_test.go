package dsp

import (
	"strings"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

func example(tb testing.TB, frames int, loop *audio.Loop) []byte {
	s, err := sound.Encode(tb.Context(), &audio.Clip{Rate: 22050, Channels: 1, Samples: make([]int16, frames), Loop: loop}, sound.DSP)
	if err != nil {
		tb.Fatal(err)
	}
	file, err := Build(s)
	if err != nil {
		tb.Fatal(err)
	}
	return file
}

func TestAddressesCountHeaderNibbles(t *testing.T) {
	for frames, want := range map[int][3]int64{7: {9, 8, 5}, 28: {32, 31, 16}, 29: {35, 34, 18}} {
		h, _ := ParseHeader(example(t, frames, nil))
		if got := [3]int64{int64(h.Nibbles), int64(h.LoopEnd), h.DataSize()}; got != want {
			t.Errorf("%d samples: nibbles, end and size are %v, want %v", frames, got, want)
		}
	}
	if h, _ := ParseHeader(example(t, 100, &audio.Loop{Start: 14, End: 43})); h.Loops != 1 || h.LoopStart != 18 || h.LoopEnd != 50 {
		t.Errorf("the loop is %d to %d, want 18 to 50", h.LoopStart, h.LoopEnd)
	}
}

func TestLoopEndPastTheDataIsLimited(t *testing.T) {
	file := example(t, 100, &audio.Loop{Start: 3, End: 50})
	file[0x15] = 0x7F
	if s, err := Read(archive.FromBytes(file)); err != nil || *s.Loop != (audio.Loop{Start: 3, End: 100}) {
		t.Errorf("%+v, %v", s, err)
	}
}

func TestMatchesAndCuts(t *testing.T) {
	file := example(t, 100, nil)
	if !Matches(file) || Matches(make([]byte, 128)) || Matches([]byte(strings.Repeat("text", 32))) {
		t.Error("a header is not told from other bytes")
	}
	for _, size := range []int{50, 110} {
		if _, err := Read(archive.FromBytes(file[:size])); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("cut at %d: %v", size, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(example(f, 100, &audio.Loop{Start: 3, End: 50}))
	f.Fuzz(func(t *testing.T, file []byte) {
		if s, err := Read(archive.FromBytes(file)); err == nil {
			if _, err := s.Decode(t.Context()); err != nil {
				t.Errorf("it was read, but: %v", err)
			}
		}
	})
}
