package texture_test

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"

	"rummage/formats/rw/texture"
)

// The bytes of an RWTX asset decode to a picture, whatever console they are for.
func ExampleDecode() {
	decoded, err := texture.Decode(redTexture())
	if err != nil {
		log.Fatal(err)
	}
	img := decoded.Image() // an *image.NRGBA, which image/png can write
	fmt.Println(img.Bounds().Size(), img.NRGBAAt(0, 0))
	// Output: (16,8) {255 0 0 255}
}

func redTexture() []byte {
	img := image.NewNRGBA(image.Rect(0, 0, 16, 8))
	draw.Draw(img, img.Bounds(), image.NewUniform(color.NRGBA{R: 255, A: 255}), image.Point{}, draw.Src)
	raw, err := texture.New(texture.Spec{Platform: texture.GameCube, Stamp: texture.Stamp33}, img)
	if err != nil {
		log.Fatal(err)
	}
	return raw
}
