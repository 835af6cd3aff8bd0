package sound_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
	"rummage/formats/wav"
)

var encoders = map[string]sound.Codec{"DSP": sound.DSP, "VAG": sound.VAG, "Xbox": sound.Xbox}

// plucked is a few decaying notes, rich in overtones, with each channel a fifth above the last.
func plucked(frames, channels int) *audio.Clip {
	c := &audio.Clip{Rate: 32000, Channels: channels, Samples: make([]int16, frames*channels)}
	for i := range c.Samples {
		note, at := i/channels/4000, float64(i/channels%4000)/32000
		pitch := 220 * (1 + float64(note%4)/4) * (1 + float64(i%channels)/2)
		var sum float64
		for overtone := 1.0; overtone <= 8; overtone++ {
			sum += math.Sin(2*math.Pi*pitch*overtone*at) * math.Exp(-at*8*overtone) / overtone
		}
		c.Samples[i] = int16(14000 * sum)
	}
	return c
}

// snr is the signal-to-noise ratio, in dB, of a stream that was encoded from a clip.
func snr(tb testing.TB, want *audio.Clip, s *sound.Stream) float64 {
	got, err := s.Decode(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	if s.Codec == sound.VAG {
		got.Samples = got.Samples[s.Codec.LoopStep():]
	}
	var signal, noise float64
	for i, sample := range want.Samples {
		miss := float64(sample) - float64(got.Samples[i])
		signal, noise = signal+float64(sample)*float64(sample), noise+miss*miss
	}
	return 10 * math.Log10(signal/max(noise, 1))
}

// BenchmarkEncode reports each encoder's SNR and its speed on one core, for the WAV
// files in the folder RUMMAGE_CLIPS, or else for a generated clip.
func BenchmarkEncode(b *testing.B) {
	for name, clip := range benchmarkClips(b) {
		for _, label := range []string{"DSP", "VAG", "Xbox"} {
			b.Run(label+"/"+name, func(b *testing.B) {
				var s *sound.Stream
				for b.Loop() {
					s = encode(b, clip, encoders[label])
				}
				b.ReportMetric(float64(b.N*len(clip.Samples))/b.Elapsed().Seconds()/1e6, "Msamples/s")
				b.ReportMetric(snr(b, clip, s), "dB")
			})
		}
	}
}

func encode(tb testing.TB, clip *audio.Clip, codec sound.Codec) *sound.Stream {
	s, err := sound.Encode(tb.Context(), clip, codec)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func benchmarkClips(b *testing.B) map[string]*audio.Clip {
	folder := os.Getenv("RUMMAGE_CLIPS")
	if folder == "" {
		return map[string]*audio.Clip{"generated": plucked(320000, 1)}
	}
	files, err := os.ReadDir(folder)
	if err != nil {
		b.Fatal(err)
	}
	clips := map[string]*audio.Clip{}
	for _, file := range files {
		if !strings.EqualFold(filepath.Ext(file.Name()), ".wav") {
			continue
		}
		raw, err := os.ReadFile(filepath.Join(folder, file.Name()))
		if err != nil {
			b.Fatal(err)
		}
		s, err := wav.Read(archive.FromBytes(raw))
		if err != nil {
			b.Fatal(err)
		}
		clip, err := s.Decode(b.Context())
		if err != nil {
			b.Fatal(err)
		}
		clips[file.Name()] = audio.MixDown(clip, 1)
	}
	return clips
}
