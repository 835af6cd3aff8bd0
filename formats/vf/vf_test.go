package vf

import (
	"bytes"
	"image/color"
	"testing"

	pt "rummage/formats/picture/testdata/picturetest"
)

// Each font has A and B, 1 high and 1 wide, with an advance of 3 that is 1 less from A to B.
const (
	counts = "02000000 41000000 01000000 01000000 01000000"
	pair   = "00 01 FF"
	first  = "03000000 01000000 00000000 00000000"
	second = "03000000 01000000 01000000 FFFF0000"
)

var (
	version0 = pt.Hex("56464E54 00000000" + counts + pt.Zeros(8) + "02000000" + pair + first + second + "07 FF")
	words    = pt.Hex("56464E54 01000000 0F0F0F0F" + counts + "04000000" + pair + first +
		"03000000 01000000 02000000 FFFF0000 3412 0FF0")
	paletted = pt.Hex("56464E54 01000000 F0FFFFFF" + counts + "02000000" + pair + first + second + "01 02" +
		"00000000 102030FF 405060C0" + pt.Zeros(4*253))
)

func TestPixelFormatsAndKerning(t *testing.T) {
	pt.Pixels(t, pt.Must(Decode(version0)).Line([]byte("AB")), "FFFFFF7F 00000000 FFFFFFFF")
	pt.Pixels(t, pt.Must(Decode(words)).Line([]byte("AB")), "22334411 00000000 0000FFFF")
	pt.Pixels(t, pt.Must(Decode(paletted)).Line([]byte("BA")), "605040C0 00000000 00000000 302010FF")
	_, err := Decode(paletted[:len(paletted)-1])
	pt.Refused(t, err, "truncated")
}

func TestReplaceTouchesOnlyWhatWasDrawn(t *testing.T) {
	for want, data := range map[string][]byte{"0E FF": version0, "54F6 0FF0": words} {
		sheet := pt.Must(Decode(data)).Sheet()
		sheet.SetNRGBA(5, 2, color.NRGBA{R: 0x66, G: 0x55, B: 0x44, A: 255})
		tail := pt.Hex(want)
		got := pt.Must(Replace(data, sheet))
		if !bytes.Equal(got, append(bytes.Clone(data[:len(data)-len(tail)]), tail...)) {
			t.Errorf("the font is % X, want it to end % X", got, tail)
		}
	}
	sheet := pt.Must(Decode(paletted)).Sheet()
	sheet.SetNRGBA(5, 2, color.NRGBA{R: 0x61, G: 0x52, B: 0x40, A: 0xC4})
	pt.Pixels(t, pt.Must(Decode(pt.Must(Replace(paletted, sheet)))).Glyphs[0].Image, "605040C0")
}

func FuzzVF(f *testing.F) {
	f.Add(version0)
	f.Add(words)
	f.Add(paletted)
	f.Fuzz(func(t *testing.T, data []byte) {
		if decoded, err := Decode(data); err == nil {
			decoded.Line([]byte("ABBA"))
			if same := pt.Must(Replace(data, decoded.Sheet())); !bytes.Equal(same, data) {
				t.Error("an untouched sheet changed the font")
			}
		}
	})
}
