package tpl

import (
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var codec = pt.Codec{Describe: Describe, Decode: Decode, Replace: Replace}

var files = []pt.File{
	{Name: "a palette", Want: "FF0000FF 0000FFFF", Data: "0020AF30 00000001 0000000C 00000014 00000038" +
		"0001 0002 00000009 00000048" + pt.Zeros(24) + "0002 0000 00000001 00000044 001F F800 0100" + pt.Zeros(30)},
	{Name: "a mask", Want: "FF000088 0000FFFF", Data: "0020AF30 00000002 0000000C 0000001C 00000000 00000040 00000000" +
		"0001 0002 0000000E 00000064" + pt.Zeros(24) + "0001 0002 00000000 00000084" + pt.Zeros(24) + "F800 001F 10" + pt.Zeros(27) + "8F" + pt.Zeros(31)},
}

func TestKnownFiles(t *testing.T) { codec.Test(t, files) }

func FuzzTPL(f *testing.F) { codec.Fuzz(f, files) }

func TestEncode(t *testing.T) {
	for alpha, want := range map[picture.Alpha]string{picture.Opaque: "CMPR", picture.Blended: "CMPR + I4 mask"} {
		img := pt.Scene(44, 36, 1, alpha)
		p := pt.Must(Decode(pt.Must(Encode(img))))
		if pt.Near(t, p.Image(), img, 30); p.Encoding != want {
			t.Errorf("the encoding is %s, want %s", p.Encoding, want)
		}
	}
}
