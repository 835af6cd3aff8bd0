//go:build linux

package main

import (
	"bytes"
	"fmt"

	"rummage/app/internal/fixture"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/dsp"
	"rummage/formats/fsb"
	"rummage/formats/sound"
	"rummage/formats/vag"
	"rummage/formats/wav"
)

const sampleRate = 44100

var soundFiles = []struct {
	name, extension string
	codec           sound.Codec
	channels        int
	build           func(*sound.Stream) ([]byte, error)
}{
	{"DSP", ".dsp", sound.DSP, 1, dsp.Build},
	{"VAG", ".vag", sound.VAG, 1, vag.Build},
	{"Xbox ADPCM", ".wav", sound.Xbox, 1, func(s *sound.Stream) ([]byte, error) {
		var file bytes.Buffer
		err := wav.WriteXbox(&file, s)
		return file.Bytes(), err
	}},
	{"stereo FSB3", ".fsb", sound.DSP, 2, func(s *sound.Stream) ([]byte, error) {
		bank := fsb.NewBank()
		bank.Samples = append(bank.Samples, fixture.Must(fsb.Sample{}.With(s)))
		return bank.Bytes()
	}},
}

// repeated plays a stream several times over, which spares the bench minutes of encoding.
func repeated(s sound.Stream, times int) *sound.Stream {
	s.Data, s.Frames = archive.FromBytes(bytes.Repeat(fixture.Must(s.Data.Bytes()), times)), s.Frames*times
	return fixture.Must(s.WithLoop(nil))
}

func (b *bench) sounds() {
	const peer, seconds = "vgmstream-cli", 4
	if !have("sounds to WAV", peer) {
		return
	}
	for _, f := range soundFiles {
		clip := &audio.Clip{Rate: sampleRate, Channels: f.channels, Samples: tune(seeded(0), seconds*sampleRate*f.channels)}
		encoded := fixture.Must(sound.Encode(b.ctx, clip, f.codec))
		lasting := func(minutes int) string {
			return b.storeBytes(f.extension, fixture.Must(f.build(repeated(*encoded, minutes*60/seconds))))
		}
		long := lasting(10)
		u := b.race(5, b.over("", b.exporting(long)), b.over("", b.exporting(lasting(1))),
			b.over(".wav", func(out string) []string { return []string{peer, "-i", "-o", out, long} }))
		compare(b, fmt.Sprintf("10 minutes of %s to WAV / %s -i", f.name, peer), u[0].Wall, u[2].Wall, 0.4, milliseconds)
		b.tenfoldBytes(u[0], u[1])
	}
}
