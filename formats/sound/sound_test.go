package sound_test

import (
	"bytes"
	"context"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/audio/dsp"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// noise is the same on every run. shape may mask the byte at an offset.
func noise(size int, shape func(at int, b byte) byte) *archive.Data {
	raw, state := make([]byte, size), uint32(1)
	for at := range raw {
		state = state*1664525 + 1013904223
		raw[at] = shape(at, byte(state>>24))
	}
	return archive.FromBytes(raw)
}

func noiseStream(codec sound.Codec, channels, size int) *sound.Stream {
	s := &sound.Stream{Codec: codec, Rate: 32000, Channels: channels, BlockSize: 256}
	s.Data = noise(size, func(at int, b byte) byte {
		switch {
		case codec == sound.DSP && at%(8*channels) < 2*channels && at%2 == 0:
			return b & 0x7B
		case codec == sound.VAG && at%16 == 0:
			return b&0x7F | 4
		case codec == sound.VAG && at%16 == 1:
			return b & 7
		case codec == sound.Microsoft:
			return b & 0x33
		}
		return b
	})
	if codec == sound.DSP {
		var c dsp.Channel
		for i := range c.Coefs {
			c.Coefs[i] = [2]int16{int16(500*i - 400), int16(-250 * i)}
		}
		s.DSP, s.Interleave = slices.Repeat([]dsp.Channel{c}, channels), sound.DSPInterleave
	}
	s.Frames = s.Capacity()
	return s
}

func decode(tb testing.TB, s *sound.Stream) *audio.Clip {
	tb.Helper()
	clip, err := s.Decode(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	return clip
}

// The lengths and checksums are those of what vgmstream makes of the same noise,
// which reaches clamping, headers out of range and short last blocks.
func TestDecodesAsVgmstreamDoes(t *testing.T) {
	for _, want := range []struct {
		codec            sound.Codec
		channels, frames int
		crc              uint32
	}{
		{sound.DSP, 1, 2520, 0xC75E00EE},
		{sound.Xbox, 1, 2560, 0x9AF5A1B8},
		{sound.IMA, 1, 2838, 0xAAE07BE5},
		{sound.Microsoft, 1, 2808, 0x003E5B29},
		{sound.DSP, 2, 1260, 0x5B2B1B76},
		{sound.Xbox, 2, 1280, 0xC2F20A2F},
		{sound.IMA, 2, 1398, 0xFD4B3602},
		{sound.Microsoft, 2, 1368, 0xF56F3726},
		{sound.VAG, 1, 2520, 0xF9B1C4F6},
	} {
		clip := decode(t, noiseStream(want.codec, want.channels, 1440))
		if crc := crc32.ChecksumIEEE(sound.AppendPCM16(nil, clip.Samples)); clip.Frames() != want.frames || crc != want.crc {
			t.Errorf("got %d frames and %08X for %+v", clip.Frames(), crc, want)
		}
	}
}

func TestDecodingCarriesOnAcrossRuns(t *testing.T) {
	for _, size := range []int{200_000, 800_000} { // the longer is decoded on another core
		s := noiseStream(sound.DSP, 1, size)
		raw, _ := s.Data.Bytes()
		want := make([]int16, s.Frames)
		dsp.NewDecoder(s.DSP[0]).Decode(want, raw)
		if !slices.Equal(decode(t, s).Samples, want) {
			t.Errorf("decoding %d bytes in runs differs from decoding at once", size)
		}
		calls := 0
		err := s.Each(func([]int16) error {
			calls++
			return io.ErrShortWrite
		})
		if calls != 1 || !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("a failed write gave %v, after %d calls", err, calls)
		}
		s.Data = archive.FromReaderAt(bytes.NewReader(raw[:size-9]), int64(size))
		if _, err := s.Decode(t.Context()); err == nil {
			t.Error("a failed read gave no error")
		}
	}
}

func TestPCM(t *testing.T) {
	for codec, c := range map[sound.Codec]struct {
		raw  string
		want []int16
	}{
		sound.PCM8:       {"\x00\x80\xFF", []int16{-32768, 0, 32512}},
		sound.PCM8Signed: {"\x80\x00\x7F", []int16{-32768, 0, 32512}},
		sound.PCM16Big:   {"\x01\x02", []int16{258}},
		sound.PCM24:      {"\x80\x01\x00\xFF\xFF\x7F\x80\xFF\xFF", []int16{2, 32767, 0}},
		sound.PCM32:      {"\xFF\x7F\x01\x00\x00\x00\x00\x80", []int16{1, -32768}},
		sound.Float32:    {"\x00\x00\x00\x3F\x00\x00\x80\x3F\x00\x00\xC0\x7F\x00\x00\x80\xFF", []int16{16384, 32767, 0, -32768}},
		sound.MuLaw:      {"\xFF\x80\x00", []int16{0, 32124, -32124}},
		sound.ALaw:       {"\xD5\xAA\x2A", []int16{8, 32256, -32256}},
		sound.Float64:    {"\x00\x00\x00\x00\x00\x00\xE0\xBF", []int16{-16384}},
	} {
		s := &sound.Stream{Codec: codec, Rate: 8000, Channels: 1, Frames: len(c.want), Data: archive.FromBytes([]byte(c.raw))}
		if got := decode(t, s).Samples; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", codec, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for word, spoil := range map[string]func(*sound.Stream){
		"truncated": func(s *sound.Stream) { s.Frames = 1 << 30 },
		"rate":      func(s *sound.Stream) { s.Rate = 0 },
		"channels":  func(s *sound.Stream) { s.Channels = 0 },
		"blocks":    func(s *sound.Stream) { s.BlockSize = 3 },
		"supported": func(s *sound.Stream) { s.Codec = "XMA" },
	} {
		s := noiseStream(sound.IMA, 1, 512)
		spoil(s)
		if _, err := s.Decode(t.Context()); err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got %v, want a word of %q", err, word)
		}
	}
}

func TestEncodersKeepTheirQuality(t *testing.T) {
	for codec, floor := range map[sound.Codec]float64{sound.DSP: 48.3, sound.VAG: 44.9, sound.Xbox: 27.6} {
		clip := plucked(16001, 2)
		if codec == sound.VAG {
			clip = plucked(16001, 1)
		}
		if got := snr(t, clip, encode(t, clip, codec)); got < floor {
			t.Errorf("%s: %.2f dB, under %v", codec, got, floor)
		}
	}
}

func TestEncodersOnExtremes(t *testing.T) {
	square := &audio.Clip{Rate: 32000, Channels: 1, Samples: make([]int16, 4000)}
	silence := &audio.Clip{Rate: 32000, Channels: 1, Samples: make([]int16, 100)}
	for i := range square.Samples {
		square.Samples[i] = int16(32767 + i/200%2)
	}
	for _, codec := range encoders {
		if got := snr(t, square, encode(t, square, codec)); got < 8 {
			t.Errorf("%s: a square wave at full scale has %.1f dB", codec, got)
		}
		if got := decode(t, encode(t, silence, codec)).Samples; slices.Max(got) != 0 || slices.Min(got) != 0 {
			t.Errorf("%s: silence became %v", codec, got)
		}
	}
}

func TestDSPLoopStateIsThatOfItsStart(t *testing.T) {
	clip := plucked(1000, 2)
	clip.Loop = &audio.Loop{Start: 29, End: 1000}
	s := encode(t, clip, sound.DSP)
	got := decode(t, s).Samples
	raw, _ := s.Data.Bytes()
	for channel := range 2 {
		want := dsp.State{Header: uint16(raw[2*16+2*channel]), History: [2]int16{got[28*2+channel], got[27*2+channel]}}
		if s.DSP[channel].Loop != want {
			t.Errorf("channel %d loops with %v, want %v", channel, s.DSP[channel].Loop, want)
		}
	}
}

func TestVAGFlags(t *testing.T) {
	clip := plucked(4*28, 1)
	for want, loop := range map[string]*audio.Loop{"\x00\x00\x00\x00\x01\x07": nil, "\x00\x00\x06\x02\x03": {Start: 28, End: 4 * 28}} {
		clip.Loop = loop
		raw, _ := encode(t, clip, sound.VAG).Data.Bytes()
		var flags []byte
		for frame := range slices.Chunk(raw, 16) {
			flags = append(flags, frame[1])
			if frame[1] == 6 && frame[0]>>4 != 0 {
				t.Error("the loop's first frame depends on what came before")
			}
		}
		if string(flags) != want || slices.Max(raw[:16]) != 0 {
			t.Errorf("flags %v and a first frame of %v, want %v and zeros", flags, raw[:16], []byte(want))
		}
	}
}

func TestEncodingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, codec := range encoders {
		if _, err := sound.Encode(ctx, plucked(100, 1), codec); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", codec, err)
		}
	}
}

var decoders = []sound.Codec{sound.DSP, sound.VAG, sound.Xbox, sound.IMA, sound.Microsoft, sound.PCM24, sound.Float32}

func FuzzDecode(f *testing.F) {
	for i, codec := range decoders {
		raw, _ := noiseStream(codec, 2, 600).Data.Bytes()
		f.Add(raw, uint8(i), uint8(2), uint16(256))
	}
	f.Fuzz(func(t *testing.T, raw []byte, codec, channels uint8, block uint16) {
		s := noiseStream(decoders[int(codec)%len(decoders)], 1+int(channels%8), 0)
		s.Data, s.BlockSize, s.Interleave = archive.FromBytes(raw), int(block), int(block%64)
		s.Frames = s.Capacity()
		if clip, err := s.Decode(t.Context()); err == nil && clip.Frames() != s.Frames {
			t.Errorf("%d frames, want %d", clip.Frames(), s.Frames)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	for _, name := range []string{"DSP", "VAG", "Xbox"} {
		s := encode(b, plucked(1<<20, 1), encoders[name])
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := s.Each(func([]int16) error { return nil }); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.N*s.Frames)/b.Elapsed().Seconds()/1e6, "Msamples/s")
		})
	}
}
