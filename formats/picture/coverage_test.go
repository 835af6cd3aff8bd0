package picture_test

import (
	"image/color"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

func TestHardenTakesTheMostOpaquePixels(t *testing.T) {
	img := pt.Flat(5, 1, color.NRGBA{})
	img.Pix[3], img.Pix[7], img.Pix[11], img.Pix[15] = 60, 255, 20, 90
	pt.Pixels(t, picture.Harden(img, 0.6), "000000FF 000000FF 00000000 000000FF 00000000")
	pt.Pixels(t, picture.Harden(img, 0), "00000000 000000FF 00000000 00000000 00000000")
	pt.Pixels(t, picture.Harden(img, 1), "000000FF 000000FF 000000FF 000000FF 00000000")
}

func TestHardenSpreadsPixelsOfEqualAlpha(t *testing.T) {
	pt.Pixels(t, picture.Harden(pt.Flat(4, 2, color.NRGBA{A: 128}), 0.5),
		"00000000 000000FF 00000000 000000FF / 000000FF 00000000 000000FF 00000000")
}
