package vbm

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"slices"
	"testing"
	"time"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

func file(h header, pixels string) []byte {
	copy(h.Magic[:], Magic)
	return append(pt.Must(binary.Append(nil, binary.LittleEndian, h)), pt.Hex(pixels)...)
}

func TestKnownWords(t *testing.T) {
	for _, c := range []struct {
		version, format uint32
		frames          int32
		want            string
	}{
		{1, 0, 1, "218CA5FF 00000000"}, {2, 0, 2, "218CA5FF 00000000"}, {2, 0, 1, "218CA500 000000FF"},
		{1, 1, 1, "22334411 00000088"}, {1, 2, 1, "1045A5FF 840000FF"}, {1, 7, 1, "1045A5FF 840000FF"},
	} {
		p := pt.Must(Decode(file(header{Version: c.version, Width: 2, Height: 1, Format: c.format, Frames: c.frames}, "3412 0080 0000 0000 0A")))
		pt.Pixels(t, p.Image(), c.want)
	}
}

func TestMipsOfOddSizes(t *testing.T) {
	for h, want := range map[header]int{{Width: 8, Height: 2, ExtraMips: 3}: 46, {Width: 5, Height: 3, ExtraMips: 1}: 34, {Width: 1, Height: 1, ExtraMips: 2}: 6} {
		h.Frames = 1
		if _, size, err := h.frame(); size != want {
			t.Errorf("%+v takes %d bytes (%v), want %d", h, size, err, want)
		}
	}
}

func TestHugeClaimIsTruncated(t *testing.T) {
	_, err := Decode(file(header{Width: 60000, Height: 60000, Frames: 1}, "0000"))
	pt.Refused(t, err, "truncated")
}

func TestReplaceKeepsFormRateAndUntouchedFrames(t *testing.T) {
	h := header{Version: 1, Width: 2, Height: 1, Format: format565, Rate: 7, Frames: 2, ExtraMips: 1}
	old := file(h, "3412 3412 ABCD  0000 0000 0000")
	p := pt.Must(Decode(old))
	p.Frames[1].Mips = []*image.NRGBA{pt.Flat(2, 1, color.NRGBA{255, 0, 0, 255})}
	if got := pt.Must(Replace(old, p)); !bytes.Equal(got, file(h, "3412 3412 ABCD  00F8 00F8 00F8")) {
		t.Errorf("the file is % X", got)
	}
}

func TestVersion2StillBecomesAVersion1Animation(t *testing.T) {
	frame := picture.Frame{Mips: []*image.NRGBA{pt.Flat(1, 1, color.NRGBA{})}, Delay: 50 * time.Millisecond}
	got := pt.Must(Replace(file(header{Version: 2, Width: 1, Height: 1, Rate: 1, Frames: 1}, "FFFF"), &picture.Picture{Frames: []picture.Frame{frame, frame}}))
	if !bytes.Equal(got, file(header{Version: 1, Width: 1, Height: 1, Rate: 20, Frames: 2}, "0080 0080")) {
		t.Errorf("the file is % X", got)
	}
	_, err := Encode(&picture.Picture{Frames: slices.Repeat([]picture.Frame{frame}, 256)})
	pt.Refused(t, err, "255")
}

func TestEncodePicksTheFormat(t *testing.T) {
	for alpha, want := range map[picture.Alpha]string{picture.Opaque: "565", picture.CutOut: "1555", picture.Blended: "4444"} {
		if got := pt.Must(Describe(pt.Must(Encode(picture.Still("", pt.Scene(9, 5, 1, alpha)))))).Encoding; got != want {
			t.Errorf("degree %d gives %s, want %s", alpha, got, want)
		}
	}
}

func FuzzVBM(f *testing.F) {
	replace := func(old []byte, img *image.NRGBA) ([]byte, error) { return Replace(old, picture.Still("", img)) }
	pt.Fuzz(f, Describe, Decode, replace, file(header{Width: 2, Height: 1, Frames: 2, ExtraMips: 1}, "3412 3412 ABCD 0000 0000 0000"))
}
