package fsb

import (
	"slices"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

func build(tb testing.TB, clips ...audio.Clip) []byte {
	b := NewBank()
	for _, clip := range clips {
		clip.Samples = make([]int16, 20*clip.Channels)
		s, err := sound.Encode(tb.Context(), &clip, sound.DSP)
		if err != nil {
			tb.Fatal(err)
		}
		sample, err := Sample{}.With(s)
		if err != nil {
			tb.Fatal(err)
		}
		b.Samples = append(b.Samples, sample)
	}
	file, err := b.Bytes()
	if err != nil {
		tb.Fatal(err)
	}
	return file
}

var mono = audio.Clip{Rate: 32000, Channels: 1}

func TestHeadersAreBasicWhileTheyCanBe(t *testing.T) {
	for _, c := range []struct {
		second audio.Clip
		want   []uint32 // count, size of headers, size of data, version, flags
	}{
		{mono, []uint32{2, 126 + 54, 32, 0x30001, 2}},
		{audio.Clip{Rate: 22050, Channels: 1}, []uint32{2, 126 + 126, 32, 0x30001, 0}},
		{audio.Clip{Rate: 32000, Channels: 2}, []uint32{2, 126 + 172, 48, 0x30001, 0}},
		{audio.Clip{Rate: 32000, Channels: 1, Loop: &audio.Loop{Start: 5, End: 20}}, []uint32{2, 126 + 126, 32, 0x30001, 0}},
	} {
		file := build(t, mono, c.second)
		var got []uint32
		for field := range slices.Chunk(file[4:24], 4) {
			got = append(got, little.Uint32(field))
		}
		if mode := little.Uint32(file[24+0x30:]); !slices.Equal(got, c.want) || mode != 0x02001021 {
			t.Errorf("header %v and mode %08X, want %v", got, mode, c.want)
		}
		b, err := Read(archive.FromBytes(file))
		if err != nil {
			t.Fatal(err)
		}
		if s, err := b.Samples[1].Stream(); err != nil || s.Rate != c.second.Rate || s.Channels != c.second.Channels || s.Frames != 20 {
			t.Errorf("read back: %+v, %v", s, err)
		}
	}
}

func TestACutSampleHidesNoOther(t *testing.T) {
	file := build(t, mono, mono)
	b, err := Read(archive.FromBytes(file[:len(file)-1]))
	if err != nil {
		t.Fatal(err)
	}
	_, first := b.Samples[0].Stream()
	if _, second := b.Samples[1].Stream(); first != nil || second == nil || !strings.Contains(second.Error(), "truncated") {
		t.Errorf("errors %v and %v", first, second)
	}
}

func TestOtherVersionsAreRefusedByName(t *testing.T) {
	file := build(t, mono)
	file[3] = '5'
	if _, err := Read(archive.FromBytes(file)); err == nil || !strings.Contains(err.Error(), "FSB5") {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(build(f, mono, mono))
	f.Add(build(f, mono, audio.Clip{Rate: 8000, Channels: 2}))
	f.Fuzz(func(t *testing.T, file []byte) {
		b, err := Read(archive.FromBytes(file))
		if err != nil {
			return
		}
		for _, sample := range b.Samples {
			if s, err := sample.Stream(); err == nil {
				if _, err := s.Decode(t.Context()); err != nil {
					t.Errorf("it was read, but: %v", err)
				}
			}
		}
	})
}
