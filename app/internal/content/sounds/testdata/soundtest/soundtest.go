// Package soundtest makes and recognises the sounds of tests.
package soundtest

import (
	"bytes"
	"context"
	"math"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/fixture"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/dsp"
	"rummage/formats/fsb"
	"rummage/formats/sound"
	"rummage/formats/vag"
	"rummage/formats/wav"
)

// Tone is a sine.
func Tone(rate, channels, frames int, hertz float64) *audio.Clip {
	c := &audio.Clip{Rate: rate, Channels: channels, Samples: make([]int16, frames*channels)}
	for i := range c.Samples {
		c.Samples[i] = int16(12000 * math.Sin(2*math.Pi*hertz*float64(i/channels)/float64(rate)))
	}
	return c
}

// Looped gives a clip a loop.
func Looped(c *audio.Clip, start, end int) *audio.Clip {
	c.Loop = &audio.Loop{Start: start, End: end}
	return c
}

// Resembles reports whether a sound is the clip, to within what a codec loses.
func Resembles(tb testing.TB, s asset.Sound, want *audio.Clip) bool {
	got := fixture.Must(s.Decode(tb.Context()))
	if s.Codec == string(sound.VAG) {
		got.Samples = got.Samples[28:]
	}
	if got.Rate != want.Rate || got.Channels != want.Channels || got.Frames() < want.Frames() ||
		got.Frames() > want.Frames()+128 {
		return false
	}
	var signal, noise float64
	for i, sample := range want.Samples {
		signal += math.Pow(float64(sample), 2)
		noise += math.Pow(float64(sample)-float64(got.Samples[i]), 2)
	}
	return noise < signal/100
}

// Says reports whether some note has the words.
func Says(notes asset.Notes, words string) bool {
	return strings.Contains(strings.Join(notes.Lines(), " "), words)
}

// WAV is a clip as a file.
func WAV(c *audio.Clip) *archive.Data {
	var file bytes.Buffer
	return archive.FromBytes(fixture.Must(file.Bytes, wav.Write(&file, sound.FromClip(c)))())
}

// Exported is a sound as a WAV file.
func Exported(s asset.Sound) *archive.Data { return WAV(fixture.Must(s.Decode(context.Background()))) }

// ConsoleFiles holds a tone as each type of file that we encode.
func ConsoleFiles(tb testing.TB) map[string][]byte {
	encoded := func(codec sound.Codec) *sound.Stream {
		return fixture.Must(sound.Encode(tb.Context(), Tone(22050, 1, 640, 300), codec))
	}
	bank := fsb.NewBank()
	bank.Samples = []fsb.Sample{fixture.Must(fsb.Sample{}.With(encoded(sound.DSP))).Looping(false)}
	var xbox bytes.Buffer
	return map[string][]byte{
		"wav": fixture.Must(xbox.Bytes, wav.WriteXbox(&xbox, encoded(sound.Xbox)))(),
		"dsp": fixture.Must(dsp.Build(encoded(sound.DSP))),
		"vag": fixture.Must(vag.Build(encoded(sound.VAG))),
		"fsb": fixture.Must(bank.Bytes()),
	}
}
