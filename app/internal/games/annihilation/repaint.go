package annihilation

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
	"rummage/formats/tnt"
)

func replaceMap(
	_ context.Context, draft *asset.View, e *archive.Entry, files []asset.File, _ asset.ImportOptions,
) (notes asset.Notes, err error) {
	old, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	img, err := loadForMap(files[0].Data, tnt.Size(old))
	if err != nil {
		return nil, err
	}
	data, err := repaintMap(draft, e, old, img, &notes)
	if err != nil || slices.Equal(data, old) {
		return nil, err
	}
	_, err = draft.SetData(e.Key, archive.FromBytes(data))
	return notes, err
}

// loadForMap takes a PNG of just the terrain's size, though that is over the limit for other pictures.
func loadForMap(file *archive.Data, terrain image.Point) (image.Image, error) {
	const most = 1 << 28
	head, _ := file.Head(1 << 16) // a fault shows when the file is read
	config, err := png.DecodeConfig(bytes.NewReader(head))
	if err == nil && image.Pt(config.Width, config.Height) == terrain && int64(terrain.X)*int64(terrain.Y) <= most {
		r, err := file.Open()
		if err != nil {
			return nil, err
		}
		return png.Decode(bufio.NewReader(r))
	}
	decoded, err := pictures.Load(file)
	if err != nil {
		return nil, err
	}
	return decoded.Image(), nil
}

// repaintMap tells by a picture's size which part of the map it is for.
func repaintMap(v *asset.View, e *archive.Entry, old []byte, img image.Image, notes *asset.Notes) ([]byte, error) {
	size, terrain := img.Bounds().Size(), tnt.Size(old)
	info, _ := tnt.Describe(archive.FromBytes(old)) // with no minimap, nothing has its size
	minimap, heights := image.Pt(info.Width, info.Height), terrain.Div(16)
	if size != minimap && size != terrain {
		if size.Div(2) == heights.Div(2) {
			return tnt.ReplaceHeights(old, img)
		}
		const sizes = "it is %d×%d, and the map's terrain is %d×%d, its heights %d×%d and its minimap %d×%d"
		return nil, fmt.Errorf(sizes, size.X, size.Y, terrain.X, terrain.Y, heights.X, heights.Y, minimap.X, minimap.Y)
	}
	palette, _ := findPalette(v, e)
	switch {
	case isGrey(img): // it was exported with no palette, so its greys are colour numbers
		palette = greys
	case slices.Equal(palette, greys):
		return nil, asset.ErrNoPalette
	}
	if size == minimap {
		return tnt.ReplaceMinimap(old, img, palette)
	}
	notes.Tell("minimap-kept", "The minimap was left as it is.")
	return tnt.ReplaceTerrain(old, img, palette)
}

// greys shows each colour number as that brightness.
var greys, _ = pictures.Greys(nil, nil)

func isGrey(img image.Image) bool {
	isColour := func(c color.Color) bool {
		r, g, b, _ := c.RGBA()
		return r != g || g != b
	}
	if paletted, is := img.(*image.Paletted); is && !slices.ContainsFunc(paletted.Palette, isColour) {
		return true
	}
	size := img.Bounds().Size()
	for i := range size.X * size.Y {
		if isColour(img.At(i%size.X, i/size.X)) {
			return false
		}
	}
	return true
}
