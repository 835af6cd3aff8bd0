package pcx

import (
	"image/color"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var codec = pt.Codec{Describe: Describe, Decode: Decode, Replace: Replace}

// threePixels is the header of 3×1 pixels.
func threePixels(bits, planes, lineSize string) string {
	return "0A0501" + bits + "0100 0100 0300 0100" + pt.Zeros(4) + "010203 040506 070809 0A0B0C" + pt.Zeros(37) + planes + lineSize + pt.Zeros(61)
}

var files = []pt.File{
	{Name: "long rows and spare bytes", Data: threePixels("08", "01", "04") + "C201 C1FF 00 7777 0C 000000 102030" + pt.Zeros(759) + "405060", Want: "102030FF 102030FF 405060FF"},
	{Name: "true colour", Data: threePixels("08", "03", "03") + "C401 02 03 C304", Want: "010104FF 010204FF 010304FF"},
	{Name: "two planes", Data: threePixels("01", "02", "01") + "A0 60", Want: "040506FF 070809FF 0A0B0CFF"},
}

func TestKnownFiles(t *testing.T) { codec.Test(t, files) }

func FuzzPCX(f *testing.F) { codec.Fuzz(f, files) }

func TestEncode(t *testing.T) {
	img := pt.Scene(71, 9, 1, picture.Opaque)
	pt.Near(t, pt.Must(Decode(pt.Must(Encode(img, nil)))).Image(), img, 40)
	data := pt.Must(Encode(pt.Flat(1, 1, color.NRGBA{200, 200, 220, 255}), color.Palette{color.Black, color.White}))
	pt.Pixels(t, pt.Must(Decode(data)).Image(), "FFFFFFFF")
	if first := pt.Must(Palette(data))[0]; first != (color.NRGBA{A: 255}) {
		t.Errorf("the given palette now starts with %v", first)
	}
}
