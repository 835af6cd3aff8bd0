package ogg

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/sound"
	st "rummage/formats/sound/testdata/soundtest"
)

var reader = st.Reader(Read)

const asVorbis = "-f ogg -c:a libvorbis "

func TestDecodesAsFFmpegDoes(t *testing.T) {
	for _, c := range []struct {
		rate, channels int
		options        string
	}{
		{44100, 2, "-q:a 3"}, {44100, 1, "-q:a 10"}, {8000, 1, "-q:a 0"}, {22050, 2, "-q:a -1"}, {48000, 6, ""},
	} {
		file := st.Encoded(t, st.Tune(c.rate, c.channels, 64*1500), asVorbis+c.options)
		f, got := reader.Open(t, file)
		st.Near(t, got.Samples, st.Decoded(t, file), 80)
		st.Says(t, got, "")
		if f.Rate != c.rate || f.Channels != c.channels || f.Frames != got.Frames() {
			t.Errorf("%v is described as %+v", c, f)
		}
	}
}

func TestAShortSoundKeepsItsEnd(t *testing.T) {
	for _, frames := range []int{100, 2205, 8000} {
		want := st.Tune(44100, 1, frames)
		_, got := reader.Open(t, st.Encoded(t, want, asVorbis+"-q:a 8"))
		st.Near(t, got.Samples, want.Samples, 20)
	}
}

func TestJoinedFilesComeOutWhole(t *testing.T) {
	first, second := st.Tune(22050, 1, 3000), st.Tune(22050, 1, 5000)
	_, got := reader.Open(t, slices.Concat(st.Encoded(t, first, asVorbis), st.Encoded(t, second, asVorbis)))
	st.Near(t, got.Samples, append(first.Samples, second.Samples...), 20)
}

func TestLoopsInEveryCodec(t *testing.T) {
	cover := " -metadata COVER=" + string(bytes.Repeat([]byte("x"), 70000)) // the comments then span pages
	for name, codec := range map[string]string{Vorbis: "libvorbis", "Ogg Opus": "libopus", "Ogg FLAC": "flac"} {
		options := "-f ogg -c:a " + codec + cover + " -metadata LoopStart=100 -metadata LOOP_LENGTH=900"
		f, err := Read(archive.FromBytes(st.Encoded(t, st.Tune(48000, 2, 4800), options)))
		if err != nil || f.Codec != name || f.Rate != 48000 || f.Channels != 2 || f.Frames != 4800 {
			t.Fatalf("%s: %+v, %v", name, f, err)
		}
		st.Loops(t, f.Loop, 100, 1000)
		if clip, err := f.Decode(t.Context()); name == Vorbis && err == nil {
			st.Loops(t, clip.Loop, 100, 1000)
		} else if name == Vorbis || !errors.Is(err, sound.ErrUndecodable) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestDamageIsTold(t *testing.T) {
	file := st.Encoded(t, st.Tune(22050, 1, 100000), asVorbis)
	_, got := reader.Open(t, file[:len(file)-10])
	st.Says(t, got, "truncated")
	file[len(file)*2/3]++
	_, got = reader.Open(t, file)
	st.Says(t, got, "damaged")
}

// FuzzOgg mends the checksums, or no change would reach the decoder.
func FuzzOgg(f *testing.F) {
	f.Add(st.Encoded(f, st.Tune(8000, 2, 1500), asVorbis+"-metadata LOOPSTART=5"))
	f.Fuzz(func(t *testing.T, file []byte) {
		file = bytes.Clone(file)
		for rest := file; len(rest) >= pageHeaderSize && len(rest) >= pageHeaderSize+int(rest[26]); {
			size := pageHeaderSize
			for _, length := range rest[pageHeaderSize:][:rest[26]] {
				size += 1 + int(length)
			}
			size = min(size, len(rest))
			little.PutUint32(rest[22:], checksum(rest[:size]))
			rest = rest[size:]
		}
		reader.Check(t, file)
	})
}
