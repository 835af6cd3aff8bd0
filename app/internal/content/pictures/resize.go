package pictures

import (
	"image"
	"slices"

	"golang.org/x/image/draw"

	"rummage/formats/picture"
)

// resize weighs colour by alpha, so that what is hidden does not seep into what shows.
// Fully transparent pixels still get a colour, as a game's filtering blends it into edges.
func resize(img *image.NRGBA, size image.Point) *image.NRGBA {
	bounds := image.Rectangle{Max: size}
	solid := &image.RGBA{Pix: slices.Clone(img.Pix), Stride: img.Stride, Rect: img.Rect}
	for at := 3; at < len(solid.Pix); at += 4 {
		solid.Pix[at] = 255
	}
	out := image.NewNRGBA(bounds)
	draw.CatmullRom.Scale((*image.RGBA)(out), bounds, solid, solid.Rect, draw.Src, nil)
	if picture.AlphaOf(img) == picture.Opaque {
		return out
	}
	weighed := image.NewRGBA64(bounds)
	draw.CatmullRom.Scale(weighed, bounds, img, img.Rect, draw.Src, nil)
	for y := range size.Y {
		for x := range size.X {
			c, pixel := weighed.RGBA64At(x, y), out.Pix[out.PixOffset(x, y):]
			if pixel[3] = uint8((uint32(c.A) + 128) / 257); pixel[3] == 0 {
				continue
			}
			for i, v := range []uint16{c.R, c.G, c.B} {
				pixel[i] = uint8(min(255, (255*uint32(v)+uint32(c.A)/2)/uint32(c.A)))
			}
		}
	}
	return out
}
