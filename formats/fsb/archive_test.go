package fsb

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
	ct "rummage/formats/internal/containertest"
	"rummage/formats/internal/wire"
)

// sample4 is a full header, with a loop of the whole length.
func sample4(name string, mode uint32, channels uint16, frames, size int) []byte {
	raw := append([]byte{80, 0}, name+strings.Repeat("\x00", 30-len(name))...)
	raw = wire.AppendWords(little, raw, uint32(frames), uint32(size), 0, uint32(frames-1), mode, 8000, 0)
	return append(little.AppendUint16(append(raw, 0, 0), channels), make([]byte, 16)...)
}

func bank4(flags uint32, data string, headers ...[]byte) []byte {
	all := slices.Concat(headers...)
	file := wire.AppendWords(little, []byte("FSB4"), uint32(len(headers)), uint32(len(all)), uint32(len(data)))
	return slices.Concat(wire.AppendWords(little, file, 0x40000, flags), make([]byte, 24), all, []byte(data))
}

func samplesOf(t testing.TB, file []byte) (samples []Sample) {
	for _, e := range ct.Open(t, Format, file).Contents.Entries() {
		s, err := SampleOf(e)
		if err != nil {
			t.Fatal(err)
		}
		samples = append(samples, s)
	}
	return samples
}

func heard(t *testing.T, s Sample) *audio.Clip {
	t.Helper()
	stream, _ := s.Stream()
	clip, err := stream.Decode(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return clip
}

var aligned = bank4(flagBigEndianPCM|flagAligned, "\x01\x02\xFF\xFE"+strings.Repeat("j", 12)+"\x00\x80\xFF",
	sample4("hello.wav", 0, 2, 1, 4), sample4("hello.wav", mode8Bit|modeUnsigned, 1, 3, 3))

func TestAnFSB4BankIsAnArchiveOfItsSamples(t *testing.T) {
	a := ct.Open(t, Format, aligned)
	ct.Equal(t, ct.Texts(a.Contents), map[string]string{"0": "\x01\x02\xFF\xFE", "1": "\x00\x80\xFF"})
	ct.Equal(t, a.Contents.Entry("1").Name, "hello.wav")
	ct.Equal(t, ct.Field(a.Blocks(), "Header", "flags"), "00000048 @20")
	samples := samplesOf(t, aligned)
	ct.Equal(t, heard(t, samples[0]), &audio.Clip{Rate: 8000, Channels: 2, Samples: []int16{0x0102, -2}})
	ct.Equal(t, heard(t, samples[1]).Samples[:2], []int16{-32768, 0})

	cut := ct.Open(t, Format, aligned[:len(aligned)-1])
	ct.Reports(t, ct.Describe(cut.Problems), "error 1", "truncated")
	ct.Equal(t, ct.Texts(cut.Contents)["0"], "\x01\x02\xFF\xFE")
	bank, _ := Read(archive.FromBytes(aligned))
	_, err := bank.Bytes()
	ct.Refused(t, err, "read-only")
}

func TestBasicHeadersOfXMAHaveSeekTables(t *testing.T) {
	basic := func(size uint32, seekTable string) []byte {
		return append(wire.AppendWords(little, nil, 512, size, 0, 0, 0, uint32(len(seekTable))), seekTable...)
	}
	file := bank4(flagBasicHeaders, "abbccc", sample4("a", modeXMA, 1, 512, 1), basic(2, "12345678"), basic(3, ""))
	c := ct.Open(t, Format, file).Contents
	ct.Equal(t, ct.Texts(c), map[string]string{"0": "a", "1": "bb", "2": "ccc"})
	ct.Equal(t, c.Entry("2").Name, "sound 2")
	ct.Equal(t, binary.Size(xmaFormat{}), 52)
}

func TestWhichSamplesLoop(t *testing.T) {
	const short, long = 8000, 20 * 8000
	for _, c := range []struct {
		mode, frames, start int
		loops               bool
	}{
		{0, short, 0, false}, {0, long, 0, true}, {0, short, 5, true},
		{modeLoop, short, 0, true}, {modeOnce, long, 5, false},
	} {
		header := sample4("a", uint32(c.mode), 1, c.frames, 0)
		header[0x28] = byte(c.start)
		if stream, _ := samplesOf(t, bank4(0, "", header))[0].Stream(); (stream.Loop != nil) != c.loops {
			t.Errorf("%+v has the loop %v", c, stream.Loop)
		}
	}
}

func TestIMAOfManyChannels(t *testing.T) {
	noise := ct.Noise(3 * 32)
	var mono [3]string
	var mixed string
	for channel := range mono {
		mono[channel] = string([]byte{0, byte(channel), byte(20 + channel), 0}) + noise[32*channel:][:32]
	}
	for at := 0; at < 36; at += 2 {
		mixed += mono[0][at:at+2] + mono[1][at:at+2] + mono[2][at:at+2]
	}
	all := heard(t, samplesOf(t, bank4(0, mixed, sample4("a", modeIMA, 3, 64, len(mixed))))[0]).Samples
	for channel, block := range mono {
		for at, want := range heard(t, samplesOf(t, bank4(0, block, sample4("a", modeIMA, 1, 64, 36)))[0]).Samples {
			ct.Equal(t, all[3*at+channel], want)
		}
	}
}

func TestMPEGLosesItsPadding(t *testing.T) {
	// At 128 kbit/s and 44,100 Hz a frame has 417 bytes, in either layer.
	layer3 := func(fill string) string { return "\xFF\xFB\x90\x00" + strings.Repeat(fill, 413) }
	layer2 := "\xFF\xFD\x80\x00" + strings.Repeat("2", 413)
	a, b, junk := layer3("a"), layer3("b"), strings.Repeat("\xFF", 15)
	for _, c := range []struct {
		flags    uint32
		channels uint16
		stored   string
		want     []string
	}{
		{0, 2, a + b + "\x00\x00\x00\x00", []string{a + b}},
		{flagPaddedMPEG, 2, a + junk[:1] + b, []string{a + b}},
		{flagAligned, 2, a + junk[:3] + b + junk[:3], []string{a + b}},
		{flagAligned, 2, layer2 + layer2, []string{layer2 + layer2}},
		{0, 4, strings.Repeat(a+junk+b+junk, 2), []string{a + a, b + b}},
	} {
		file := bank4(c.flags, c.stored, sample4("a", modeMPEG, c.channels, 2304, len(c.stored)))
		files, err := samplesOf(t, file)[0].Files()
		same := func(got []byte, want string) bool { return string(got) == want }
		if err != nil || !slices.EqualFunc(files, c.want, same) {
			t.Errorf("flags %X, %d channels: %.8q, %v", c.flags, c.channels, files, err)
		}
	}
}

func FuzzFSB4(f *testing.F) {
	f.Add(aligned)
	for _, mode := range []uint32{modeMPEG, modeIMA, modeVAG, modeXMA, modeDSP} {
		f.Add(bank4(0, "\xFF\xE3\x14\x00"+ct.Noise(140), sample4("a", mode, 4, 10, 144)))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		a, err := Format.Read(archive.FromBytes(file), "test")
		if err != nil {
			return
		}
		a.Blocks()
		for _, s := range samplesOf(t, file) {
			stream, _ := s.Stream()
			_, _ = stream.Decode(t.Context())
			_, _ = s.Files()
		}
	})
}
