// Package symbols draws the icons of a level's markers.
package symbols

import (
	"bytes"
	"embed"
	"image"
	"image/color"
	"image/draw"

	"github.com/fyne-io/oksvg"
	"github.com/srwiley/rasterx"

	"rummage/formats/model"
)

// Each file is named as its symbol is, and has dark filled shapes on a grid of 16.
//
//go:embed icons
var icons embed.FS

var rim = color.NRGBA{R: 0x16, G: 0x18, B: 0x1c, A: 0xff}

// Badge returns an opaque square with a disc of a colour in it, and a symbol on that.
func Badge(symbol model.Symbol, ground color.NRGBA, side int) *image.NRGBA {
	const discShare, iconShare = 0.87, 0.56
	badge, size := image.NewNRGBA(image.Rect(0, 0, side, side)), float64(side)
	draw.Draw(badge, badge.Rect, image.NewUniform(rim), image.Point{}, draw.Src)
	scanner := rasterx.NewScannerGV(side, side, badge, badge.Rect)

	disc := rasterx.NewFiller(side, side, scanner)
	rasterx.AddCircle(size/2, size/2, size*discShare/2, disc)
	disc.SetColor(ground)
	disc.Draw()
	disc.Clear()

	icon, margin := read(symbol), size*(1-iconShare)/2
	icon.SetTarget(margin, margin, size*iconShare, size*iconShare)
	icon.Draw(rasterx.NewDasher(side, side, scanner), 1)
	return badge
}

func read(symbol model.Symbol) *oksvg.SvgIcon {
	file, err := icons.ReadFile("icons/" + string(symbol) + ".svg")
	if err != nil {
		return read("dot")
	}
	icon, err := oksvg.ReadIconStream(bytes.NewReader(file))
	if err != nil {
		panic(err) // a built-in file is broken
	}
	return icon
}
