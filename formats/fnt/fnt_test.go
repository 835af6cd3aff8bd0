package fnt

import (
	"bytes"
	"image/color"
	"testing"

	pt "rummage/formats/picture/testdata/picturetest"
)

// sample is 2 high. A is 5 wide, with the rows 10001 and 01110; B shares it, and C has no width.
var sample = pt.Hex("02000100" + pt.Zeros(2*'A') + "0402 0402 0702" + pt.Zeros(2*(255-'C')) + "05 8B80 00")

func TestRowsAreNotPadded(t *testing.T) {
	f := pt.Must(Decode(sample))
	const o, x = "00000000", "FFFFFFFF"
	if len(f.Glyphs) != 3 || f.Glyphs[0].Code != 'A' || f.Glyphs[0].Advance != 5 {
		t.Fatalf("the glyphs are %+v", f.Glyphs)
	}
	pt.Pixels(t, f.Glyphs[0].Image, x+" "+o+" "+o+" "+o+" "+x+" / "+o+" "+x+" "+x+" "+x+" "+o)
	if width := f.Line([]byte("ACB")).Rect.Dx(); width != 10 {
		t.Errorf("a line is %d wide", width)
	}
	_, err := Decode(sample[:len(sample)-2])
	pt.Refused(t, err, "truncated")
	_, err = Decode(make([]byte, headerSize))
	pt.Refused(t, err, "height")
}

func TestReplace(t *testing.T) {
	sheet := pt.Must(Decode(sample)).Sheet()
	if same := pt.Must(Replace(sample, sheet)); !bytes.Equal(same, sample) {
		t.Error("an untouched sheet changed the font")
	}
	// A is in the second cell of 7 by 4. B's copy of it is left alone, and must not undo the change.
	sheet.SetNRGBA(9, 2, color.NRGBA{})
	sheet.SetNRGBA(10, 2, color.NRGBA{R: 200, A: 255})
	if got := pt.Must(Replace(sample, sheet))[headerSize:]; !bytes.Equal(got, pt.Hex("05 4B80 00")) {
		t.Errorf("the glyphs are % X", got)
	}
	_, err := Replace(sample, pt.Flat(8, 8, ink))
	pt.Refused(t, err, "114×6")
	_, err = Replace(sample, pt.Flat(114, 6, ink))
	pt.Refused(t, err, "flattened")
}

func FuzzFNT(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, data []byte) {
		if decoded, err := Decode(data); err == nil {
			decoded.Line([]byte("ABC"))
			if same := pt.Must(Replace(data, decoded.Sheet())); !bytes.Equal(same, data) {
				t.Error("an untouched sheet changed the font")
			}
		}
	})
}
