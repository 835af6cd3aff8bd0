package tnt

import (
	"image/color"
	"testing"

	"rummage/formats/archive"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var palette = color.Palette{color.Black, color.White}

var (
	annihilationMap = pt.Hex("00200000 42000000 28000000" + pt.Zeros(28) + "34000000" + pt.Zeros(8) + "02000000 02000000 0100 6464")
	kingdomsMap     = pt.Hex("00400000" + pt.Zeros(40) + "34000000 3D000000 01000000 01000000 00 01000000 02000000 0001")
)

func TestMinimaps(t *testing.T) {
	pt.Pixels(t, pt.Must(Decode(annihilationMap, palette)).Image(), "FFFFFFFF 000000FF")
	pt.Pixels(t, pt.Must(Decode(kingdomsMap, palette)).Image(), "000000FF / FFFFFFFF")
	_, err := Decode(kingdomsMap[:len(kingdomsMap)-1], palette)
	pt.Refused(t, err, "truncated")
	_, err = Decode(make([]byte, 64), palette)
	pt.Refused(t, err, "version")
}

func FuzzTNT(f *testing.F) {
	pt.Fuzz(f, func(data []byte) (picture.Info, error) { return Describe(archive.FromBytes(data)) },
		func(data []byte) (*picture.Picture, error) { return Decode(data, palette) }, nil, annihilationMap, kingdomsMap)
}
