package tga

import (
	"bytes"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var codec = pt.Codec{Describe: Describe, Decode: Decode, Replace: Replace}

var files = []pt.File{
	{Name: "24 bits from the bottom", Data: "000002 0000000000 00000000 0100 0200 18 00 010203 040506", Want: "060504FF / 030201FF"},
	{Name: "from the top right, after a comment", Data: "010002 0000000000 00000000 0200 0100 18 30 41 010203 040506", Want: "060504FF 030201FF"},
	{Name: "undeclared alpha", Data: "000002 0000000000 00000000 0100 0100 20 00 01020380", Want: "03020180"},
	{Name: "unused fourth byte", Data: "000002 0000000000 00000000 0100 0100 20 00 01020300", Want: "030201FF"},
	{Name: "a run across rows", Data: "00000B 0000000000 00000000 0200 0200 08 20 82 11 00 22", Want: "111111FF 111111FF / 111111FF 222222FF"},
	{Name: "16 bits", Data: "000002 0000000000 00000000 0200 0100 10 01 00FC 1F00", Want: "FF0000FF 0000FF00"},
	{Name: "a palette from 5", Data: "000101 0500 0200 18 00000000 0200 0100 08 00 010203 040506 06 05", Want: "060504FF 030201FF"},
}

func TestKnownFiles(t *testing.T) { codec.Test(t, files) }

func FuzzTGA(f *testing.F) { codec.Fuzz(f, files) }

func TestRunsAreLossless(t *testing.T) {
	img := pt.Scene(300, 3, 1, picture.Blended)
	clear(img.Pix[40:1000])
	data := pt.Must(Replace(pt.Hex("00000A 0000000000 00000000 0100 0100 20 08"), img))
	if !bytes.Equal(pt.Must(Decode(data)).Image().Pix, img.Pix) || len(data) >= len(pt.Must(Encode(img))) {
		t.Errorf("%d bytes of runs are wrong, or no shorter than plain pixels", len(data))
	}
}

func TestMatches(t *testing.T) {
	data := pt.Hex(files[0].Data)
	if !Matches(data, int64(len(data))) || Matches(data, int64(len(data)-1)) || Matches(make([]byte, 128), 1000) || Matches([]byte("an ordinary line of text"), 1<<30) {
		t.Error("only a whole TGA should match")
	}
}

// A TGA has no signature, so any file is asked whether it is one.
func FuzzMatches(f *testing.F) {
	for _, file := range files {
		f.Add(pt.Hex(file.Data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if Matches(data, int64(len(data))) {
			_, err := Describe(data)
			pt.Check(t, err)
		}
	})
}

func TestTheFooterSaysWhatAlphaMeans(t *testing.T) {
	for meaning, want := range []string{"102040FF", "102040FF", "102040FF", "10204080", "20408080"} {
		data := pt.Hex("000002" + pt.Zeros(9) + "0100 0100 20 08  40201080  EF01" + pt.Zeros(492))
		data = append(append(data, byte(meaning), 22, 0, 0, 0, 0, 0, 0, 0), "TRUEVISION-XFILE.\x00"...)
		p := pt.Must(Decode(data))
		pt.Pixels(t, p.Image(), want)
		disowns := DisownsAlpha(archive.FromBytes(data))
		if (p.Note != "") != (meaning < usefulAlpha) || disowns != (meaning < usefulAlpha) {
			t.Errorf("%d: the note is %q, and DisownsAlpha %v", meaning, p.Note, disowns)
		}
		copy(p.Image().Pix, "\x01\x02\x03\x04")
		pt.Pixels(t, pt.Must(Decode(pt.Must(Replace(data, p.Image())))).Image(), "01020304")
	}
}
