package sounds

import (
	"errors"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	st "rummage/app/internal/content/sounds/testdata/soundtest"
	"rummage/app/internal/fixture"
	"rummage/audio"
	"rummage/formats/archive"
)

func soundOf(c *archive.Contents, key string) asset.Sound {
	return fixture.Must(readEntry(nil, c.Entry(key)))[0]
}

func replace(t *testing.T, c *archive.Contents, key string, file *archive.Data, o asset.ImportOptions) (asset.Notes, error) {
	return File.replace(t.Context(), &asset.View{Contents: c}, c.Entry(key), []asset.File{{Data: file}}, o)
}

func holding(name string, data *archive.Data) *archive.Contents {
	c := &archive.Contents{Format: &archive.Format{}}
	kind, _ := archive.FileType(name)
	c.Put(&archive.Entry{Key: name, Name: name, Type: kind, Data: data})
	return c
}

func TestAFileIsConvertedToWhatTheEntryIs(t *testing.T) {
	for kind, file := range st.ConsoleFiles(t) {
		name, data := "a."+kind, archive.FromBytes(file)
		c := holding(name, data)
		old := soundOf(c, name)
		if fixture.Must(replace(t, c, name, st.Exported(old), asset.ImportOptions{})); c.Entry(name).Data != data {
			t.Errorf("%s: its own export changed it", kind)
		}
		clip, from := st.Tone(32000, 1, 900, 500), holding("b.dsp", archive.FromBytes(st.ConsoleFiles(t)["dsp"]))
		if kind == "dsp" {
			from = holding("b.wav", archive.FromBytes(st.ConsoleFiles(t)["wav"]))
		}
		source := from.Entries()[0].Key
		fixture.Must(replace(t, from, source, st.WAV(clip), asset.ImportOptions{}))
		fixture.Must(replace(t, c, name, from.Entry(source).Data, asset.ImportOptions{}))
		if now := soundOf(c, name); fixture.Must(SniffData(c.Entry(name).Data)) != kind || now.Codec != old.Codec || !st.Resembles(t, now, clip) {
			t.Errorf("%s: became %+v", kind, now)
		}
	}
}

func TestAFileOfTheSameTypeGoesInAsItIs(t *testing.T) {
	c, file := holding("a.wav", st.WAV(st.Looped(st.Tone(8000, 1, 99, 300), 0, 99))), st.WAV(st.Tone(96000, 2, 50, 300))
	if notes := fixture.Must(replace(t, c, "a.wav", file, asset.ImportOptions{})); c.Entry("a.wav").Data != file || !st.Says(notes, "had a loop") {
		t.Errorf("notes %q", notes)
	}
	if fixture.Must(replace(t, c, "a.wav", file, asset.ImportOptions{Loop: asset.LoopOn})); !soundOf(c, "a.wav").Loops {
		t.Error("it does not loop when asked to")
	}
}

func TestWhatIsNotSoundIsRefused(t *testing.T) {
	old := st.WAV(st.Tone(8000, 1, 99, 300))
	c := holding("a.wav", old)
	for _, file := range []string{"", "\x89PNG\r\n\x1a\n", "ffconcat version 1.0\nfile other.wav\n", string(fixture.Must(old.Head(44)))} {
		if _, err := replace(t, c, "a.wav", archive.FromBytes([]byte(file)), asset.ImportOptions{}); err == nil || c.Entry("a.wav").Data != old {
			t.Errorf("%q: %v", file, err)
		}
	}
}

// madeByFFmpeg holds a tone in the formats that we do not encode, or nothing without ffmpeg.
func madeByFFmpeg(tb testing.TB, clip *audio.Clip) map[string][]byte {
	files := map[string][]byte{}
	if _, err := exec.LookPath("ffmpeg"); err == nil {
		for _, kind := range []string{"flac", "mp3", "ogg"} {
			files[kind] = fixture.Must(ffmpegEncode(tb.Context(), clip, kind))
		}
	}
	return files
}

func TestCompressedFiles(t *testing.T) {
	clip := st.Tone(44100, 1, 9000, 440)
	files := madeByFFmpeg(t, clip)
	if len(files) == 0 {
		t.Skip("ffmpeg makes the files")
	}
	t.Setenv("PATH", t.TempDir())
	for _, kind := range []string{"ogg", "flac", "mp3"} {
		s := soundOf(holding("a."+kind, archive.FromBytes(files[kind])), "a."+kind)
		got := fixture.Must(s.Decode(t.Context()))
		if kind == "flac" && !slices.Equal(got.Samples, clip.Samples) {
			t.Error("FLAC lost something")
		}
		if peak := slices.Max(got.Samples); got.Channels != 1 || got.Rate != 44100 || got.Frames() < 8800 || peak < 11000 || peak > 13000 {
			t.Errorf("%s: %d channels, %d Hz, %d frames, peak %d", kind, got.Channels, got.Rate, got.Frames(), peak)
		}
	}
}

func TestMP3FramesThatTheDecoderGetsWrongNeedFFmpeg(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	const plain = "\xFF\xF3\x40\xC0" // MPEG-2, mono, 32 kbit/s at 22050 Hz
	for opening, needs := range map[string]bool{
		plain:                                  false,
		"\xFF\xF3\x42\xC0":                     true, // padded
		plain + "\x00\x00\x00\x00\x00\x01\xA0": true, // a mixed block
	} {
		frame := make([]byte, 104+int(opening[2]>>1&1))
		copy(frame, opening)
		_, err := fixture.Must(readFile(archive.FromBytes(slices.Repeat(frame, 3)), ""))[0].Decode(t.Context())
		if needs && !errors.Is(err, asset.ErrNeedsFFmpeg) || !needs && err != nil {
			t.Errorf("% X: %v", opening, err)
		}
	}
}

func TestAlignedLoopsKeepPitchAndDoNotClick(t *testing.T) {
	for _, length := range []int{100, 20100} {
		got := alignLoop(st.Looped(st.Tone(32000, 1, length+50, 320), 50, length+50), 28, new(asset.Notes))
		span := got.Loop.End - got.Loop.Start
		if got.Loop.Start != 56 || span%28 != 0 || span%length*loopTolerance > span {
			t.Errorf("a loop of %d became %v", length, *got.Loop)
		}
		heard := slices.Repeat(got.Samples[got.Loop.Start:got.Loop.End], 2)
		for i := range len(heard) - 1 {
			if jump := math.Abs(float64(heard[i+1] - heard[i])); jump > 1000 {
				t.Fatalf("a loop of %d jumps by %v at %d", length, jump, i)
			}
		}
	}
}

func FuzzFile(f *testing.F) {
	for _, files := range []map[string][]byte{st.ConsoleFiles(f), madeByFFmpeg(f, st.Tone(44100, 2, 600, 440))} {
		for _, file := range files {
			f.Add(file)
		}
	}
	f.Add([]byte("ID3\x03\x00\x00\x00\x00\x00\x02.." + strings.Repeat("\xFF\xF3\x40\xC0"+strings.Repeat("\x00", 100), 3)))
	f.Add(fixture.Must(st.WAV(st.Looped(st.Tone(8000, 2, 60, 300), 10, 50)).Bytes()))
	f.Setenv("PATH", f.TempDir())
	f.Fuzz(func(t *testing.T, file []byte) {
		found, _ := readFile(archive.FromBytes(file), "")
		for _, s := range found {
			if clip, err := s.Decode(t.Context()); err == nil && (clip.Channels < s.Channels || clip.Rate < s.Rate) {
				t.Errorf("%+v decodes to %d channels at %d Hz", s, clip.Channels, clip.Rate)
			}
		}
	})
}
