package paint

import (
	"bytes"
	"image"
	"image/draw"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

func TestAMosaicDrawsAsTheWholePictureWould(t *testing.T) {
	mosaic := &picture.Mosaic{Columns: 2, Grid: []uint16{0, 1, 1, 0}, Tiles: pt.Scene(32, 64, 1, picture.Opaque).Pix}
	whole := image.NewNRGBA(mosaic.Bounds())
	draw.Draw(whole, whole.Rect, mosaic, image.Point{}, draw.Src)
	for _, side := range []int{32, 64, 100, 256} {
		place := image.Rect(0, 0, side, side).Add(image.Pt(-9, 5))
		got, want := image.NewRGBA(image.Rect(0, 0, 70, 50)), image.NewRGBA(image.Rect(0, 0, 70, 50))
		Mosaic(got, place, mosaic)
		Picture(want, place, whole, Backdrop{Square: 1}, false)
		if !bytes.Equal(got.Pix, want.Pix) {
			t.Errorf("at a side of %d the two differ", side)
		}
	}
}
