package ho

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/fsb"
	st "rummage/formats/sound/testdata/soundtest"
)

// The modes of a sample.
const modeMPEG, modeXMA, modeDSP, modeCELT = 0x200, 0x1000000, 0x2000000, 0x8000000

const rate, frames = 44100, 20 * 1152

// bankOf holds one sample.
func bankOf(mode uint32, channels uint16, extra, data []byte) []byte {
	words := func(to []byte, words ...uint32) []byte {
		return fixture.Must(binary.Append(to, binary.LittleEndian, words))
	}
	header := binary.LittleEndian.AppendUint16(nil, uint16(80+len(extra)))
	header = append(header, "speech"+strings.Repeat("\x00", 24)...)
	header = words(header, frames, uint32(len(data)), 0, frames-1, mode, rate, 0, uint32(channels)<<16, 0, 0, 0, 0)
	bank := words([]byte("FSB4"), 1, uint32(len(header)+len(extra)), uint32(len(data)), 0x40000, 0, 0, 0, 0, 0, 0, 0)
	return slices.Concat(bank, header, extra, data)
}

func open(file []byte) (*asset.View, *archive.Entry) {
	c := fixture.Must(fsb.Format.Read(archive.FromBytes(file), "bank.fsb")).Contents
	return &asset.View{Contents: c, Family: Family}, c.Entries()[0]
}

func soundIn(t *testing.T, file []byte) asset.Sound {
	v, e := open(file)
	return fixture.Must(v.Decode(t.Context(), e)).(asset.Tracks).Sounds[0]
}

func TestMPEGSoundsAsFFmpegHearsItsFrames(t *testing.T) {
	for _, options := range []string{"-f mp3 -write_xing 0 -id3v2_version 0", "-f mp2"} {
		stream := st.Encoded(t, st.Tune(rate, 2, frames), options)
		clip := fixture.Must(soundIn(t, bankOf(modeMPEG, 2, nil, stream)).Decode(t.Context()))
		if clip.Rate != rate || clip.Channels != 2 || clip.Frames() != frames {
			t.Fatalf("%s: %d frames of %d channels at %d Hz", options, clip.Frames(), clip.Channels, clip.Rate)
		}
		st.Near(t, clip.Samples, st.Decoded(t, stream)[:2*frames], 50)
	}
}

func TestDSPSoundsAsFFmpegReadsTheBank(t *testing.T) {
	const channels, frameBytes, frameSamples = 2, 8, 14
	var extra, data []byte
	for channel := range int16(channels) {
		coefficients := [23]int16{1800 + 100*channel, -600}
		extra = fixture.Must(binary.Append(extra, binary.BigEndian, coefficients))
	}
	// The channels take turns 2 bytes at a time, and a frame's first byte is its scale.
	for at := range (frames/frameSamples + 1) * frameBytes * channels {
		if data = append(data, byte(at*37)); at%(frameBytes*channels) == 0 || at%(frameBytes*channels) == 2 {
			data[at] = 6
		}
	}
	const stereoInHardware = 0x80040 // ffmpeg knows only this one mode
	bank := bankOf(modeDSP|stereoInHardware, channels, extra, data)
	clip := fixture.Must(soundIn(t, bank).Decode(t.Context()))
	st.Near(t, clip.Samples, st.Decoded(t, bank)[:len(clip.Samples)], 30)
}

func TestOtherCodecsAreNamedAndExportRaw(t *testing.T) {
	if celt := soundIn(t, bankOf(modeCELT, 1, nil, make([]byte, 64))); !strings.Contains(celt.Silent, "CELT") {
		t.Errorf("of CELT it says %q", celt.Silent)
	}
	v, e := open(bankOf(modeXMA, 1, nil, make([]byte, 2048)))
	converted, _ := v.Type(e).Export(t.Context(), v, e, asset.ExportOptions{}) // zeros are no sound
	if !converted.WithRaw {
		t.Error("XMA loses its own bytes")
	}
	if err := v.Type(e).CheckRaw(v, e, e.Data); !errors.Is(err, fsb.ErrReadOnly) {
		t.Errorf("a replacement gives %v", err)
	}
}
