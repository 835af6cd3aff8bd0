package imagefile

import (
	"image"
	"testing"

	pt "rummage/formats/picture/testdata/picturetest"
)

func TestOrientations(t *testing.T) {
	stored := &image.NRGBA{Pix: pt.Hex("01000000 02000000 03000000 04000000"), Stride: 8, Rect: image.Rect(0, 0, 2, 2)}
	for o, want := range []string{1: "1234", 2: "2143", 3: "4321", 4: "3412", 5: "1324", 6: "3142", 7: "4231", 8: "2413"}[1:] {
		p := orientation(o + 1).apply(stored).Pix
		if got := string([]byte{'0' + p[0], '0' + p[4], '0' + p[8], '0' + p[12]}); got != want {
			t.Errorf("orientation %d gives %s, want %s", o+1, got, want)
		}
	}
}
