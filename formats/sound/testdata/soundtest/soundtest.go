// Package soundtest makes and compares the sounds that tests of sound files use.
// It lies in testdata because the tests of both formats and app import it, and it is no API.
package soundtest

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// Tune is a rising note, another in each channel, with a burst of noise now and then.
func Tune(rate, channels, frames int) *audio.Clip {
	random := rand.New(rand.NewPCG(1, 2))
	c := &audio.Clip{Rate: rate, Channels: channels, Samples: make([]int16, frames*channels)}
	for i := range c.Samples {
		frame, channel := i/channels, i%channels
		t := float64(frame) / float64(rate)
		v := 14000 * math.Sin(2*math.Pi*t*(220+110*float64(channel)+150*t))
		if frame%9000 > 8900 {
			v += 3000 * random.NormFloat64()
		}
		c.Samples[i] = int16(v)
	}
	return c
}

func ffmpeg(tb testing.TB, input []byte, before, after []string) []byte {
	tb.Helper()
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		tb.Skip("it needs ffmpeg")
	}
	folder := tb.TempDir()
	in, out := filepath.Join(folder, "in"), filepath.Join(folder, "out")
	if err := os.WriteFile(in, input, 0o600); err != nil {
		tb.Fatal(err)
	}
	options := slices.Concat([]string{"-nostdin", "-v", "error"}, before, []string{"-i", in, "-bitexact"}, after,
		[]string{out})
	if said, err := exec.Command("ffmpeg", options...).CombinedOutput(); err != nil {
		tb.Fatalf("ffmpeg: %v: %s", err, said)
	}
	made, err := os.ReadFile(out)
	if err != nil {
		tb.Fatal(err)
	}
	return made
}

// Encoded is a clip as ffmpeg writes it with these options, which name the format. With no ffmpeg, the test is skipped.
func Encoded(tb testing.TB, c *audio.Clip, options string) []byte {
	tb.Helper()
	format := []string{"-f", "s16le", "-ar", strconv.Itoa(c.Rate), "-ac", strconv.Itoa(c.Channels)}
	return ffmpeg(tb, sound.AppendPCM16(nil, c.Samples), format, strings.Fields(options))
}

// Decoded is the samples that ffmpeg reads from a file.
func Decoded(tb testing.TB, file []byte) []int16 {
	tb.Helper()
	raw := ffmpeg(tb, file, nil, []string{"-f", "s16le"})
	samples := make([]int16, len(raw)/2)
	for i := range samples {
		samples[i] = int16(binary.LittleEndian.Uint16(raw[2*i:]))
	}
	return samples
}

// Near fails the test unless there are as many samples as are wanted, and within so many dB of them.
func Near(tb testing.TB, got, want []int16, dB float64) {
	tb.Helper()
	if len(got) != len(want) {
		tb.Errorf("%d samples, want %d", len(got), len(want))
		return
	}
	var signal, noise float64
	for i, v := range want {
		miss := float64(v) - float64(got[i])
		signal += float64(v) * float64(v)
		noise += miss * miss
	}
	if ratio := 10 * math.Log10(signal/noise); ratio < dB {
		tb.Errorf("the samples are within %.1f dB of those wanted; want %.1f", ratio, dB)
	}
}

// Exact is the dB to ask of [Near] for the very same samples.
var Exact = math.Inf(1)

// Loops fails the test unless a loop has these ends.
func Loops(tb testing.TB, loop *audio.Loop, start, end int) {
	tb.Helper()
	if loop == nil || *loop != (audio.Loop{Start: start, End: end}) {
		tb.Errorf("the loop is %v, want %d to %d", loop, start, end)
	}
}

// Says fails the test unless a clip's notes hold some words, or, for no words, unless it has none.
func Says(tb testing.TB, c *audio.Clip, words string) {
	tb.Helper()
	if said := strings.Join(c.Notes, " "); !strings.Contains(said, words) || words == "" && said != "" {
		tb.Errorf("the notes are %q, want %q", said, words)
	}
}

// Reader is the Read of a format of compressed files.
type Reader func(*archive.Data) (*sound.File, error)

// Open reads and decodes a file, or ends the test.
func (read Reader) Open(tb testing.TB, file []byte) (*sound.File, *audio.Clip) {
	tb.Helper()
	f, err := read(archive.FromBytes(file))
	if err != nil {
		tb.Fatal(err)
	}
	clip, err := f.Decode(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	return f, clip
}

// Check is a fuzz test's body: whatever decodes has whole frames, and a loop that lies within them.
func (read Reader) Check(t *testing.T, file []byte) {
	f, err := read(archive.FromBytes(file))
	if err != nil {
		return
	}
	c, err := f.Decode(t.Context())
	if err != nil {
		return
	}
	if len(c.Samples)%c.Channels != 0 || c.Loop != nil && (c.Loop.Start >= c.Loop.End || c.Loop.End > c.Frames()) {
		t.Errorf("%d samples in %d channels, with the loop %v", len(c.Samples), c.Channels, c.Loop)
	}
}
