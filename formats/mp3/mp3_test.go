package mp3

import (
	"errors"
	"slices"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
	st "rummage/formats/sound/testdata/soundtest"
)

var reader = st.Reader(Read)

const bare = "-f mp3 -b:a 128k -write_xing 0 -id3v2_version 0"

func TestPaddingGoesAndTheLoopStays(t *testing.T) {
	for channels, version := range map[int]string{1: "3", 2: "4"} {
		want := st.Tune(44100, channels, 8000)
		f, got := reader.Open(t, st.Encoded(t, want, "-f mp3 -metadata LOOPSTART=10 -metadata LOOPEND=7000 -id3v2_version "+version))
		st.Near(t, got.Samples, want.Samples, 20)
		st.Loops(t, f.Loop, 10, 7000)
		st.Loops(t, got.Loop, 10, 7000)
		st.Says(t, got, "")
	}
}

func TestJoinedFilesComeOutWhole(t *testing.T) {
	mono, stereo, slow := st.Tune(44100, 1, 8000), st.Tune(44100, 2, 7000), st.Tune(32000, 2, 3200)
	file := slices.Concat(st.Encoded(t, mono, "-f mp3"), st.Encoded(t, stereo, "-f mp3"), st.Encoded(t, slow, "-f mp3"))
	_, got := reader.Open(t, file)
	st.Near(t, got.Samples[:2*8000], audio.Join(mono, stereo).Samples[:2*8000], 20)
	st.Near(t, got.Samples[2*8000:], append(stereo.Samples, st.Tune(44100, 2, 4410).Samples...), 20)
	st.Says(t, got, "rate changes")
}

func TestChannelsMayChangeFromFrameToFrame(t *testing.T) {
	mono, stereo := st.Encoded(t, st.Tune(44100, 1, 8000), bare), st.Encoded(t, st.Tune(44100, 2, 8000), bare)
	_, first := reader.Open(t, mono)
	_, second := reader.Open(t, stereo)
	_, got := reader.Open(t, slices.Concat(make([]byte, 417), mono, stereo))
	st.Near(t, got.Samples, audio.Join(first, second).Samples, 30)
	st.Says(t, got, "")
}

func TestDamageIsTold(t *testing.T) {
	file := st.Encoded(t, st.Tune(44100, 1, 30000), "-f mp3")
	_, got := reader.Open(t, file[:len(file)/2])
	st.Says(t, got, "truncated")
	_, got = reader.Open(t, slices.Delete(file, 3000, 3100))
	st.Says(t, got, "damaged")
}

const plain = "\xFF\xF3\x40\xC0" // MPEG-2, mono, 32 kbit/s at 22050 Hz

func silence(opening string) []byte {
	one := make([]byte, frame(opening).size())
	copy(one, opening)
	return slices.Repeat(one, 3)
}

func TestFramesThatTheDecoderGetsWrongAreLeftToAnother(t *testing.T) {
	for opening, left := range map[string]bool{
		plain:                                  false,
		"\xFF\xF3\x42\xC0":                     true, // padded
		plain + "\x00\x00\x00\x00\x00\x01\xA0": true, // a mixed block
	} {
		f, err := Read(archive.FromBytes(silence(opening)))
		if err == nil {
			_, err = f.Decode(t.Context())
		}
		if left && !errors.Is(err, sound.ErrUndecodable) || !left && err != nil {
			t.Errorf("% X: %v", opening, err)
		}
	}
}

func FuzzMP3(f *testing.F) {
	f.Add(silence(plain))
	f.Add(st.Encoded(f, st.Tune(44100, 2, 600), "-f mp3 -b:a 32k -metadata LOOPSTART=5"))
	f.Fuzz(reader.Check)
}
