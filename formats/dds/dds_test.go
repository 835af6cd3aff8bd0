package dds

import (
	"encoding/hex"
	"slices"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var codec = pt.Codec{Describe: Describe, Decode: Decode, Replace: Replace}

// twoPixels is the header of 2×1 pixels, given the seven words of its pixel format.
func twoPixels(format string) string {
	return "44445320 7C000000 07100000 01000000 02000000" + pt.Zeros(56) + "20000000" + format + pt.Zeros(20)
}

func bigEndian(header string) string {
	data := pt.Hex(header)
	for word := range slices.Chunk(data, 4) {
		slices.Reverse(word)
	}
	return hex.EncodeToString(data)
}

var dxt1 = twoPixels("04000000 44585431" + pt.Zeros(20))

var files = []pt.File{
	{Name: "DXT1", Data: dxt1 + "00F8 1F00 E4000000", Want: "FF0000FF 0000FFFF"},
	{Name: "PlayStation 3", Data: bigEndian(dxt1) + "00F8 1F00 E4000000", Want: "FF0000FF 0000FFFF"},
	{Name: "Direct3D 10", Data: twoPixels("04000000 44583130"+pt.Zeros(20)) + "1C000000" + pt.Zeros(16) + "01020304 05060708", Want: "01020304 05060708"},
	{Name: "DXT5", Data: twoPixels("04000000 44585435"+pt.Zeros(20)) + "2010 080000000000 00F8 1F00 E4000000", Want: "FF000020 0000FF10"},
	{Name: "BC4", Data: twoPixels("04000000 41544931"+pt.Zeros(20)) + "2010 080000000000", Want: "202020FF 101010FF"},
	{Name: "BC5", Data: twoPixels("04000000 41544932"+pt.Zeros(20)) + "2010 080000000000 4030 010000000000", Want: "203000FF 104000FF"},
	{Name: "24 bits", Data: twoPixels("40000000 00000000 18000000 0000FF00 00FF0000 FF000000 00000000") + "010203 040506", Want: "030201FF 060504FF"},
	{Name: "4444", Data: twoPixels("41000000 00000000 10000000 000F0000 F0000000 0F000000 00F00000") + "3412 0FF0", Want: "22334411 0000FFFF"},
	{Name: "10 bits", Data: twoPixels("41000000 00000000 20000000 FF030000 00FC0F00 0000F03F 000000C0") + "FF0300C0 00000860", Want: "FF0000FF 00808055"},
	{Name: "grey with alpha", Data: twoPixels("01000200 00000000 10000000 FF000000"+pt.Zeros(8)+"00FF0000") + "1020 3040", Want: "10101020 30303040"},
}

func TestKnownFiles(t *testing.T) { codec.Test(t, files) }

func FuzzDDS(f *testing.F) { codec.Fuzz(f, files) }

func TestNewSizeGetsItsOwnMips(t *testing.T) {
	img := pt.Scene(20, 12, 1, picture.Blended)
	data := pt.Must(Replace(pt.Must(Encode(pt.Scene(8, 8, 1, picture.Blended))), img))
	if info := pt.Must(Describe(data)); info != (picture.Info{Width: 20, Height: 12, Frames: 1, Mips: 5, Encoding: "DXT5"}) || len(data) != 128+16*(15+6+2+1+1) {
		t.Errorf("%d bytes hold %+v", len(data), info)
	}
	pt.Near(t, pt.Must(Decode(data[:len(data)-1])).Image(), img, 30)
}
