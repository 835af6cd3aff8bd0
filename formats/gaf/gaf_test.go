package gaf

import (
	"image"
	"image/color"
	"strings"
	"testing"
	"time"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var palette = color.Palette{color.Black, color.White, color.NRGBA{255, 0, 0, 255}}

// sprite is one sequence, "a", whose two frames are at 0x48 and 0x60.
func sprite(rest string) []byte {
	return pt.Hex("00010100 01000000 00000000 10000000  0200 0100 00000000 6100FF" + pt.Zeros(29) + "48000000 03000000 60000000 06000000" + rest)
}

// frameAt is a frame's header, given its size and anchor, then its format and layer count.
func frameAt(geometry, kind, position string) string {
	return geometry + "09" + kind + "FF 00000000" + position + "000000 00000000"
}

var (
	coded = sprite(frameAt("0400 0100 0000 0000", "01 00", "78") + frameAt("0200 0100 0100 FFFF", "00 00", "80") +
		"0600 03 06 01 04 02 02  09 02")
	layered = sprite(frameAt("0900 0900 0000 0000", "00 02", "90") + frameAt("0200 0100 0000 0000", "05 00", "98") +
		frameAt("0100 0100 FFFF 0000", "04 00", "9C") + "60000000 78000000 00FC 00FC 0F80")
)

func TestFramesMeetAtTheirAnchors(t *testing.T) {
	p := pt.Must(Decode(coded, palette))
	pt.Pixels(t, p.Image(), "00000000 00000000 FFFFFFFF FFFFFFFF FF0000FF / 00000000 00000000 00000000 00000000 00000000")
	pt.Pixels(t, p.Frames[1].Mips[0], "00000000 00000000 00000000 00000000 00000000 / 00000000 FF0000FF 00000000 00000000 00000000")
	if f := p.Frames[1]; f.Sequence != "a" || f.Delay.Round(time.Millisecond) != 200*time.Millisecond {
		t.Errorf("the frame is of %q and lasts %v", f.Sequence, f.Delay)
	}
	_, err := Decode(coded[:0x70], palette)
	pt.Refused(t, err, "truncated")
}

func TestADamagedFrameLeavesTheRest(t *testing.T) {
	first := frameAt("0400 0100 0000 0000", "01 00", "78")
	for cause, second := range map[string]string{
		"truncated":     frameAt("FF7F FF7F 0000 0000", "00 00", "80"),
		"not supported": frameAt("0200 0100 0000 0000", "07 00", "80"),
		"limit":         frameAt("0200 0100 0080 0080", "00 00", "80"),
		"loop":          frameAt("0200 0100 0000 0000", "00 01", "82"),
	} {
		p := pt.Must(Decode(sprite(first+second+"0600 03 06 01 04 02 02  09 02  60000000"), palette))
		pt.Pixels(t, p.Image(), "00000000 FFFFFFFF FFFFFFFF FF0000FF")
		pt.Pixels(t, p.Frames[1].Mips[0], "00000000 00000000 00000000 00000000")
		if !strings.Contains(p.Note, `frame 2 of "a"`) || !strings.Contains(p.Note, cause) {
			t.Errorf("%s: the note is %q", cause, p.Note)
		}
	}
}

func TestLayersAreBlended(t *testing.T) {
	pt.Pixels(t, pt.Must(Decode(layered, nil)).Image(), "FF0000FF 770088FF")
}

func TestEncode(t *testing.T) {
	wide := pt.Flat(150, 2, color.NRGBA{255, 0, 0, 255})
	clear(wide.Pix[8:400])
	frames := []picture.Frame{
		{Mips: []*image.NRGBA{wide}, Sequence: "wide", Delay: 2 * tick},
		{Mips: []*image.NRGBA{pt.Flat(1, 1, color.NRGBA{255, 255, 255, 255})}, Sequence: "dot", Delay: tick},
	}
	for i, got := range pt.Must(Decode(pt.Must(Encode(&picture.Picture{Frames: frames}, palette)), palette)).Frames {
		if pt.Near(t, got.Mips[0], frames[i].Mips[0], 60); got.Sequence != frames[i].Sequence || got.Delay != frames[i].Delay {
			t.Errorf("frame %d is of %q and lasts %v", i, got.Sequence, got.Delay)
		}
	}
}

func FuzzGAF(f *testing.F) {
	describe := func(data []byte) (picture.Info, error) {
		Matches(data, int64(len(data)))
		return Describe(data)
	}
	pt.Fuzz(f, describe, func(data []byte) (*picture.Picture, error) { return Decode(data, palette) }, nil, coded, layered)
}
