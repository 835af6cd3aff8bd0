package tnt

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// ReplaceHeights returns the map with the brightness of an image, a pixel for each cell, as its heights.
func ReplaceHeights(data []byte, img image.Image) ([]byte, error) {
	m, err := Read(data)
	if err != nil {
		return nil, err
	}
	if err := checkSize("heights", img, m.Heights.Rect.Size()); err != nil {
		return nil, err
	}
	out := bytes.Clone(data)
	cells, width := out[m.field(m.layout.heights):], m.Heights.Rect.Dx()
	for i := range m.Heights.Pix {
		cells[i*m.layout.cellBytes] = color.GrayModel.Convert(img.At(i%width, i/width)).(color.Gray).Y
	}
	return out, nil
}

// ReplaceMinimap returns the map with an image in place of what [Decode] gives.
func ReplaceMinimap(data []byte, img image.Image, palette color.Palette) ([]byte, error) {
	m, err := locate(archive.FromBytes(data))
	if err != nil {
		return nil, err
	}
	if err := checkSize("minimap", img, m.shown); err != nil {
		return nil, err
	}
	out, colors := bytes.Clone(data), newMatcher(palette)
	for y := range m.shown.Y {
		colors.repaint(out[int(m.at)+y*m.stored.X:][:m.shown.X], img, 0, y)
	}
	return out, nil
}

// ReplaceTerrain returns a Total Annihilation map with an image in place of what [Map.Terrain] gives.
// The image is cut into tiles, and those that are alike are stored once.
func ReplaceTerrain(data []byte, img image.Image, palette color.Palette) ([]byte, error) {
	m, err := Read(data)
	if err != nil {
		return nil, err
	}
	old, err := m.Terrain(palette, func(uint32) (image.Image, error) {
		return nil, errors.New("a Kingdoms map holds no tiles: edit the game's terrain pictures")
	})
	if err != nil {
		return nil, err
	}
	if err := checkSize("terrain", img, old.Bounds().Size()); err != nil {
		return nil, err
	}
	grid, tiles, err := retile(old, img)
	if err != nil {
		return nil, err
	}
	start, end := m.field(tilesField), m.field(tilesField)+len(old.Tiles)
	out := bytes.Clone(data)
	copy(out[m.field(gridField):], grid)
	out = slices.Replace(out, start, end, tiles...)
	binary.LittleEndian.PutUint32(out[tileCountField:], uint32(len(tiles)/tilePixels))
	for _, field := range []int{gridField, m.layout.heights, m.layout.features, pointers[annihilation][0]} {
		if at := m.field(field); at >= end {
			binary.LittleEndian.PutUint32(out[field:], uint32(at+len(tiles)-len(old.Tiles)))
		}
	}
	return out, nil
}

// retile keeps the number of each tile that still shows somewhere, and gives new tiles the numbers that fall free.
func retile(old *picture.Mosaic, img image.Image) (grid, tiles []byte, err error) {
	const maxTiles = 1 << 16
	type tile = [tilePixels]byte
	colors := newMatcher(old.Palette)
	kept := make([]bool, max(len(old.Tiles)/tilePixels, maxTiles))
	squares := map[tile][]int{} // where each new tile goes
	var fresh []tile
	grid = make([]byte, 2*len(old.Grid))
	for square, number := range old.Grid {
		was := tile(old.Tiles[int(number)*tilePixels:])
		now, corner := was, image.Pt(square%old.Columns, square/old.Columns).Mul(picture.TileSide)
		for y := range picture.TileSide {
			colors.repaint(now[y*picture.TileSide:][:picture.TileSide], img, corner.X, corner.Y+y)
		}
		if now == was {
			kept[number] = true
			binary.LittleEndian.PutUint16(grid[2*square:], number)
			continue
		}
		if squares[now] == nil {
			fresh = append(fresh, now)
		}
		squares[now] = append(squares[now], square)
		if len(fresh) > maxTiles {
			break
		}
	}
	tiles = bytes.Clone(old.Tiles)
	number := 0
	for _, now := range fresh {
		for number < maxTiles && kept[number] {
			number++
		}
		if number == maxTiles {
			return nil, nil, fmt.Errorf("the picture has more different tiles than the %d that a map can hold", maxTiles)
		}
		if number*tilePixels == len(tiles) {
			tiles = append(tiles, now[:]...)
		}
		copy(tiles[number*tilePixels:], now[:])
		for _, square := range squares[now] {
			binary.LittleEndian.PutUint16(grid[2*square:], uint16(number))
		}
		number++
	}
	return grid, tiles, nil
}

func checkSize(part string, img image.Image, want image.Point) error {
	if got := img.Bounds(); got != (image.Rectangle{Max: want}) {
		return fmt.Errorf("the picture is %d×%d, and the map's %s must stay %d×%d",
			got.Dx(), got.Dy(), part, want.X, want.Y)
	}
	return nil
}

// matcher finds colours in a palette.
type matcher struct {
	colors  *[256]color.NRGBA
	nearest *pixel.Quantizer
}

func newMatcher(palette color.Palette) matcher {
	return matcher{pixel.Table(palette), pixel.QuantizerOf(palette)}
}

// repaint makes indices show a row of an image. A palette repeats colours, so an index that is right stays.
func (m matcher) repaint(indices []byte, img image.Image, x, y int) {
	for i, index := range indices {
		c := pixel.Solid(color.NRGBAModel.Convert(img.At(x+i, y)).(color.NRGBA))
		if c != pixel.Solid(m.colors[index]) {
			one := image.NRGBA{Pix: []byte{c.R, c.G, c.B, c.A}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}
			indices[i] = m.nearest.Indices(&one)[0]
		}
	}
}
