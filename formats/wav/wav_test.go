package wav

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
	st "rummage/formats/sound/testdata/soundtest"
)

const (
	opening = "RIFF\x28\x00\x00\x00WAVE"
	mono16  = "fmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1F\x00\x00\x80\x3E\x00\x00\x02\x00\x10\x00"
	samples = "\x01\x00\xFE\xFF"
	data    = "data\x04\x00\x00\x00" + samples
)

var asSaved = map[string]string{
	"plain":              opening + mono16 + data,
	"odd chunk":          opening + "LIST\x03\x00\x00\x00abc\x00" + mono16 + data,
	"unpadded odd chunk": opening + "LIST\x03\x00\x00\x00abc" + mono16 + data,
	"format last":        opening + data + mono16,
	"junk at the end":    opening + mono16 + data + "\x00\x00\x00",
	"stale length":       opening + mono16 + "fact\x04\x00\x00\x00\x01\x00\x00\x00" + data,
	"piped":              opening + mono16 + "data\xFF\xFF\xFF\xFF" + samples,
	"size never filled":  opening + mono16 + "data\x00\x00\x00\x00" + samples,
	"24 bits at the bottom of 32": opening + "fmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1F\x00\x00\x00\x00\x00\x00\x04\x00\x18\x00" +
		"data\x08\x00\x00\x00\x25\x01\x00\x00\x25\xFE\xFF\xFF",
	"big-endian": "RIFX\x00\x00\x00\x28WAVEfmt \x00\x00\x00\x10\x00\x01\x00\x01\x00\x00\x1F\x40\x00\x00\x3E\x80\x00\x02\x00\x10" +
		"data\x00\x00\x00\x04\x00\x01\xFF\xFE",
	"64-bit sizes": "RF64\xFF\xFF\xFF\xFFWAVE" + chunk("ds64", 0, 0, 4, 0, 2, 0, 0) + mono16 + "data\xFF\xFF\xFF\xFF" + samples + list("INFO"),
	"extensible float": opening + "fmt \x28\x00\x00\x00\xFE\xFF\x01\x00\x40\x1F\x00\x00\x00\x00\x00\x00\x04\x00\x20\x00" +
		"\x16\x00\x20\x00\x04\x00\x00\x00\x03\x00..............data\x08\x00\x00\x00\x00\x00\x00\x38\x00\x00\x80\xB8",
}

func read(file string) (*sound.Stream, error) { return Read(archive.FromBytes([]byte(file))) }

func TestReadsWhatEditorsSave(t *testing.T) {
	for name, file := range asSaved {
		s, err := read(file)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		clip, err := s.Decode(t.Context())
		if err != nil || clip.Rate != 8000 || !slices.Equal(clip.Samples, []int16{1, -2}) || s.Warning != "" {
			t.Errorf("%s: %+v, %v, warning %q", name, clip, err, s.Warning)
		}
	}
}

func TestOddity(t *testing.T) {
	for name, want := range map[string]string{
		"plain": "", "odd chunk": "", "junk at the end": "", "big-endian": "RIFX", "64-bit sizes": "RF64",
		"extensible float": "extensible", "piped": "pipe", "size never filled": "pipe", "format last": "after",
	} {
		if got := Oddity(archive.FromBytes([]byte(asSaved[name]))); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestFloatsPastFullScaleAreTurnedDown(t *testing.T) {
	const two, minusHalf, infinity = 0x40000000, -0x41000000, 0x7F800000
	s, err := read(opening + chunk("fmt ", 0x10003, 8000, 32000, 0x200004) + chunk("data", two, minusHalf, infinity))
	if err != nil {
		t.Fatal(err)
	}
	clip, err := s.Decode(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	st.Near(t, clip.Samples, []int16{32767, -8192, 32767}, st.Exact)
	st.Says(t, clip, "6.0 dB")
}

func TestCutFiles(t *testing.T) {
	file := asSaved["plain"]
	if s, err := read(file[:len(file)-1]); err != nil || s.Frames != 1 || !strings.Contains(s.Warning, "truncated") {
		t.Errorf("cut in its samples: %+v, %v", s, err)
	}
	if _, err := read(file[:30]); err == nil || !strings.Contains(err.Error(), "truncated") {
		t.Errorf("cut in its format: %v", err)
	}
}

func TestWriteKeepsTheLoop(t *testing.T) {
	var file bytes.Buffer
	clip := &audio.Clip{Rate: 8000, Channels: 1, Samples: []int16{1, -2}, Loop: &audio.Loop{Start: 1, End: 2}}
	if err := Write(&file, sound.FromClip(clip)); err != nil {
		t.Fatal(err)
	}
	zeros := func(n int) string { return strings.Repeat("\x00", n) }
	want := "RIFF\x6C\x00\x00\x00WAVE" + mono16 + data + "smpl\x3C\x00\x00\x00" + zeros(8) + "\x48\xE8\x01\x00\x3C" + zeros(15) +
		"\x01" + zeros(15) + "\x01\x00\x00\x00\x01" + zeros(11)
	if file.String() != want {
		t.Errorf("got  %q\nwant %q", file.String(), want)
	}
	if s, err := read(want); err != nil || *s.Loop != *clip.Loop {
		t.Errorf("read back: %+v, %v", s, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, file := range asSaved {
		f.Add(file)
	}
	for chunks := range marked {
		f.Add(hundredFrames + chunks)
	}
	// Microsoft ADPCM, with a predictor of its own.
	f.Add(opening + "fmt \x1A\x00\x00\x00\x02\x00\x01\x00\x40\x1F\x00\x00\x00\x00\x00\x00\x08\x00\x04\x00" +
		"\x08\x00\x04\x00\x01\x00\x00\x01\x00\x00data\x08\x00\x00\x00\x00\x10\x00" + samples + "\x1F")
	f.Fuzz(func(t *testing.T, file string) {
		if s, err := read(file); err == nil && s.Codec.Known() {
			if err := Write(io.Discard, s); err != nil {
				t.Errorf("it was read, but: %v", err)
			}
		}
	})
}

func TestTwentyFourBitsAreFoundInTheirThirtyTwo(t *testing.T) {
	bottom := asSaved["24 bits at the bottom of 32"]
	for data, want := range map[string]struct{ first, notes int }{
		"\x00\x25\x00\x40\x00\x00\xFE\xFF": {0x4000, 0},
		"\x25\x00\x40\x00\x00\xFE\xFF\xFF": {0x4000, 0},
		"\x00\x00\x40\x00\x00\xFE\xFF\xFF": {0x4000, 1}, // or a very quiet one at the top
	} {
		s, err := read(bottom[:len(bottom)-len(data)] + data)
		if err != nil {
			t.Fatal(err)
		}
		clip, err := s.Decode(t.Context())
		if err != nil || int(clip.Samples[0]) != want.first || len(clip.Notes) != want.notes {
			t.Errorf("%q: %+v, %v", data, clip, err)
		}
	}
}
