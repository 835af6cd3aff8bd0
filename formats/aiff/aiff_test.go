package aiff

import (
	"io"
	"strings"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/sound"
	st "rummage/formats/sound/testdata/soundtest"
	"rummage/formats/wav"
)

const (
	// Four frames of mono at 22,050 Hz.
	plain = "FORM\x00\x00\x00\x00AIFFCOMM\x00\x00\x00\x12\x00\x01\x00\x00\x00\x04\x00\x10\x40\x0D\xAC\x44\x00\x00\x00\x00\x00\x00" +
		"SSND\x00\x00\x00\x12\x00\x00\x00\x02\x00\x00\x00\x00..\x00\x01\xFF\xFE\x01\x00\x80\x00"
	// Marker 7 is at 3, 5 is at 1, and 9 is at 2.
	markers = "MARK\x00\x00\x00\x1C\x00\x03\x00\x07\x00\x00\x00\x03\x02ab\x00\x00\x05\x00\x00\x00\x01\x01a\x00\x09\x00\x00\x00\x02\x00\x00"
	sustain = "INST\x00\x00\x00\x14........\x00\x01\x00\x05\x00\x07\x00\x00\x00\x00\x00\x00"
)

func read(t *testing.T, file string) *sound.Stream {
	t.Helper()
	s, err := Read(archive.FromBytes([]byte(file)))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTheLoopIsBetweenTheMarkersThatAreNamed(t *testing.T) {
	clip, err := read(t, plain+sustain+markers).Decode(t.Context())
	if err != nil || clip.Rate != 22050 {
		t.Fatal(clip, err)
	}
	st.Near(t, clip.Samples, []int16{1, -2, 256, -32768}, st.Exact)
	st.Loops(t, clip.Loop, 1, 3)
	for _, file := range []string{plain + markers, plain + sustain} {
		if s := read(t, file); s.Loop != nil || len(s.Notes) != 1 {
			t.Errorf("the loop is %v, and the notes %q", s.Loop, s.Notes)
		}
	}
	if s := read(t, plain[:len(plain)-2]); s.Frames != 3 || !strings.Contains(s.Warning, "truncated") {
		t.Errorf("cut short: %+v", s)
	}
}

func TestEveryCodecReadsAsInFFmpeg(t *testing.T) {
	for codec := range strings.FieldsSeq("s8 u8 s16be s16le s24be s32be f32be f64be mulaw alaw") {
		file := st.Encoded(t, st.Tune(44100, 2, 3000), "-f aiff -c:a pcm_"+codec)
		clip, err := read(t, string(file)).Decode(t.Context())
		if err != nil {
			t.Fatalf("%s: %v", codec, err)
		}
		st.Near(t, clip.Samples, st.Decoded(t, file), st.Exact)
	}
}

func FuzzAIFF(f *testing.F) {
	f.Add(plain + sustain + markers)
	f.Fuzz(func(t *testing.T, file string) {
		if s, err := Read(archive.FromBytes([]byte(file))); err == nil && s.Codec.Known() {
			if err := wav.Write(io.Discard, s); err != nil {
				t.Errorf("it was read, but: %v", err)
			}
		}
	})
}
