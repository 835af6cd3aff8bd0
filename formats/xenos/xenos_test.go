package xenos

import (
	"image"
	"image/color"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

func TestTiledAddresses(t *testing.T) {
	for _, c := range []struct{ unitBytes, x, y, want int }{
		{4, 5, 1, 13}, {4, 27, 10, 339}, {4, 14, 23, 734}, {4, 69, 63, 6125},
		{8, 5, 1, 35}, {8, 27, 10, 589}, {8, 14, 23, 494}, {8, 69, 63, 6131},
		{16, 5, 1, 35}, {16, 27, 10, 598}, {16, 14, 23, 501}, {16, 69, 63, 6123},
	} {
		if got := tiled(c.unitBytes)(70, 70).At(c.x, c.y); got != c.want {
			t.Errorf("%+v is at %d", c, got)
		}
	}
}

func TestSwapModes(t *testing.T) {
	pt.Pixels(t, pt.Must(Decode(pt.Hex("00000000 00000086 00000001"+pt.Zeros(12)), pt.Hex("80102030 FF405060"+pt.Zeros(4088)))).Image(), "10203080 405060FF")
	dxt1 := pt.Hex("00000000 00000052 00000001" + pt.Zeros(12))
	pt.Pixels(t, pt.Must(Decode(dxt1, pt.Hex("F800 001F 00E4"+pt.Zeros(8186)))).Image(), "FF0000FF 0000FFFF")
	_, err := Decode(dxt1, make([]byte, 8))
	pt.Refused(t, err, "truncated")
}

// packed is 32×32 pixels of 8888, with five mips in one more tile.
var packed = pt.Hex("00000000 00000086 0003E01F 00000000 00000140 00000800")

func TestReplacePaintsPackedMips(t *testing.T) {
	img := pt.Flat(32, 32, color.NRGBA{1, 2, 3, 4})
	data := pt.Must(Replace(packed, make([]byte, 8192), img))
	pt.Near(t, pt.Must(Decode(packed, data)).Image(), img, 60)
	tail := pt.Must(Decode(packed, data[4096:])).Image()
	for p, want := range map[image.Point]uint8{{31, 15}: 4, {8, 7}: 4, {4, 3}: 4, {1, 9}: 4, {0, 4}: 4, {0, 0}: 0, {8, 8}: 0, {16, 16}: 0} {
		if got := tail.NRGBAAt(p.X, p.Y).A; got != want {
			t.Errorf("the shared tile has alpha %d at %v, want %d", got, p, want)
		}
	}
}

func FuzzXenos(f *testing.F) {
	pixels := make([]byte, 3*16384)
	pt.Fuzz(f, Describe, func(fetch []byte) (*picture.Picture, error) { return Decode(fetch, pixels) },
		func(fetch []byte, img *image.NRGBA) ([]byte, error) {
			_, err := Replace(fetch, pixels, img)
			return fetch, err
		}, packed)
}
