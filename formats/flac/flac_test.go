package flac

import (
	"encoding/binary"
	"errors"
	"log"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/sound"
	st "rummage/formats/sound/testdata/soundtest"
)

var reader = st.Reader(Read)

func TestDecodesWhatFFmpegEncodes(t *testing.T) {
	var logged strings.Builder
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	for _, c := range []struct {
		rate, channels int
		options        string
	}{
		{24000, 1, "-compression_level 0"}, {11025, 2, "-ch_mode left_side"}, {44100, 2, "-ch_mode right_side"},
		{176400, 2, "-ch_mode mid_side -compression_level 12"}, {48000, 6, "-sample_fmt s32 -frame_size 100"},
	} {
		want := st.Tune(c.rate, c.channels, 20000)
		clear(want.Samples[:5000*c.channels])
		f, got := reader.Open(t, st.Encoded(t, want, "-f flac "+c.options))
		st.Near(t, got.Samples, want.Samples, st.Exact)
		if f.Rate != c.rate || f.Channels != c.channels || f.Frames != 20000 || logged.Len() > 0 {
			t.Errorf("%v is described as %+v, and logs %q", c, f, logged.String())
		}
	}
}

func (c *crc) sum(data []byte) (v uint16) {
	for _, b := range data {
		v = v<<8 ^ c[byte(v>>8)^b]
	}
	return v
}

// deep is two frames of stereo at 32 bits: 0x12347FFF and -0x40000000 on the left, and a difference of 33 bits.
func deep() []byte {
	file := binary.BigEndian.AppendUint64([]byte("fLaC\x80\x00\x00\x22"+strings.Repeat("\x00", 10)), 8000<<44|1<<41|31<<36|2)
	frame := []byte("\xFF\xF8\x60\x8E\x00\x01")
	frame = append(frame, byte(headerCRC.sum(frame)>>8))
	frame = append(frame, "\x02\x12\x34\x7F\xFF\xC0\x00\x00\x00\x00\x08\x00\x00\x00\x00"...)
	return slices.Concat(file, make([]byte, 16), binary.BigEndian.AppendUint16(frame, frameCRC.sum(frame)))
}

func TestThirtyTwoBits(t *testing.T) {
	_, got := reader.Open(t, deep())
	st.Near(t, got.Samples, []int16{0x1234, 0x0234, -0x4000, -0x5000}, st.Exact)
}

func TestAPipedFileIsMeasured(t *testing.T) {
	want := st.Tune(44100, 2, 12345)
	file := st.Encoded(t, want, "-f flac -metadata loop_start=1000")
	clear(file[infoAt+4 : infoAt+8])
	f, got := reader.Open(t, append(file, "TAG"+strings.Repeat(" ", 125)...))
	st.Near(t, got.Samples, want.Samples, st.Exact)
	st.Loops(t, f.Loop, 1000, 12345)
	st.Loops(t, got.Loop, 1000, 12345)
	st.Says(t, got, "")
}

func TestDamageIsNeverSilent(t *testing.T) {
	decode := func(file []byte) error {
		f, err := Read(archive.FromBytes(file))
		if err == nil {
			_, err = f.Decode(t.Context())
		}
		return err
	}
	file := deep()
	if err := decode(file[:len(file)-1]); err == nil || !strings.Contains(err.Error(), "truncated") {
		t.Errorf("cut short: %v", err)
	}
	_, joined := reader.Open(t, slices.Concat(file, file))
	st.Says(t, joined, "left out")
	file[len(file)-9]++
	if err := decode(file); !errors.Is(err, sound.ErrUndecodable) {
		t.Errorf("with a changed sample: %v", err)
	}
}

func FuzzFLAC(f *testing.F) {
	f.Add(deep())
	f.Add(st.Encoded(f, st.Tune(8000, 2, 300), "-f flac -metadata_header_padding 0 -metadata LOOPSTART=5"))
	f.Fuzz(reader.Check)
}
