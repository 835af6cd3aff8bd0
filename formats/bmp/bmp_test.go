package bmp

import (
	"bytes"
	"image"
	"image/draw"
	"testing"

	"golang.org/x/image/bmp"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var codec = pt.Codec{Describe: Describe, Decode: Decode, Replace: Replace}

func start(pixelsAt, size, depth, compression string) string {
	return "424D" + pt.Zeros(8) + pixelsAt + "000000 28000000" + size + "0100" + depth + "00" + compression + "000000" + pt.Zeros(20)
}

const twoColors = "01020300 04050600"

var files = []pt.File{
	{Name: "padded rows", Data: start("36", "01000000 02000000", "18", "00") + "010203 00 040506 00", Want: "060504FF / 030201FF"},
	{Name: "from the top, spare byte", Data: start("36", "01000000 FEFFFFFF", "20", "00") + twoColors, Want: "030201FF / 060504FF"},
	{Name: "565", Data: start("42", "02000000 01000000", "10", "03") + "00F80000 E0070000 1F000000 00F8 E007", Want: "FF0000FF 00FF00FF"},
	{Name: "1 bit", Data: start("3E", "02000000 01000000", "01", "00") + twoColors + "80000000", Want: "060504FF 030201FF"},
	{Name: "8-bit runs", Data: start("3E", "03000000 02000000", "08", "01") + twoColors + "0301 0000 0003 00010000 0001",
		Want: "030201FF 060504FF 030201FF / 060504FF 060504FF 060504FF"},
	{Name: "4-bit runs", Data: start("3E", "04000000 01000000", "04", "02") + twoColors + "0002 0100 0310 0001", Want: "030201FF 060504FF 030201FF 060504FF"},
	{Name: "OS/2", Data: "424D" + pt.Zeros(8) + "20000000 0C000000 0100 0100 0100 0800 010203 040506 01000000", Want: "060504FF"},
}

func TestKnownFiles(t *testing.T) { codec.Test(t, files) }

func FuzzBMP(f *testing.F) { codec.Fuzz(f, files) }

func TestAnotherReaderAgrees(t *testing.T) {
	for _, alpha := range []picture.Alpha{picture.Opaque, picture.Blended} {
		img := pt.Scene(7, 5, 1, alpha)
		got := image.NewNRGBA(img.Rect)
		draw.Draw(got, got.Rect, pt.Must(bmp.Decode(bytes.NewReader(pt.Must(Encode(img))))), image.Point{}, draw.Src)
		pt.Near(t, got, img, 60)
	}
}
