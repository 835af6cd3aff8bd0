// Package ferry generates the demo's files for Total Annihilation: a palette, a unit and its textures, and a map.
package ferry

import (
	"image"
	"image/color"
	"math"

	"rummage/app/internal/demo/internal/art"
	"rummage/formats/gaf"
	"rummage/formats/model"
	"rummage/formats/picture"
	"rummage/internal/samplefile"
)

// The palette starts with the unit's paints, and goes on with the ground's colours from the lowest to the highest.
const (
	red = 1 + iota
	white
	navy
	glass
	wood
	darkWood
	firstGround = 16

	seaLevel = 100
)

func palette() color.Palette {
	colors := make(color.Palette, 256)
	paints := [firstGround]uint32{red: 0xE2493F, white: 0xF4F1E8, navy: 0x23405F, glass: 0x7CCBE8, wood: 0xC9A066,
		darkWood: 0xA07A48}
	for i, paint := range paints {
		colors[i] = art.RGB(paint)
	}
	stops := []struct {
		height float64
		color  uint32
	}{{0, 0x12406E}, {80, 0x2A9CB8}, {seaLevel, 0x8FE0D8}, {104, 0xF0DFA8}, {120, 0x78B850}, {170, 0x2F7440},
		{215, 0x9A9488}, {255, 0xFFFFFF}}
	for i := firstGround; i < len(colors); i++ {
		c := art.RGB(stops[0].color)
		for n, stop := range stops[1:] {
			c = art.Blend(c, art.RGB(stop.color), art.Smooth(stops[n].height, stop.height, float64(i)))
		}
		colors[i] = c
	}
	return colors
}

// Palette is a PAL file.
func Palette() (file []byte) {
	for _, entry := range palette() {
		c := entry.(color.NRGBA)
		file = append(file, c.R, c.G, c.B, 0)
	}
	return file
}

// Textures is a GAF of those that the unit uses.
func Textures() ([]byte, error) {
	const side = 32
	colors, textures := palette(), new(picture.Picture)
	paint := func(name string, at func(x, y int) int) {
		img := image.NewNRGBA(image.Rect(0, 0, side, side))
		for i := range side * side {
			img.Set(i%side, i/side, colors[at(i%side, i/side)])
		}
		textures.Frames = append(textures.Frames, picture.Frame{Sequence: name, Mips: []*image.NRGBA{img}})
	}
	paint("deck", func(x, _ int) int { return wood + x%4/3 })
	paint("hull", func(_, y int) int { return []int{white, navy, navy, red}[y/8] })
	paint("windows", func(x, y int) int {
		if y > 8 && y < 20 && x%8 > 1 && x%8 < 6 {
			return glass
		}
		return white
	})
	return gaf.Encode(textures, colors)
}

// prism stands on an outline, and is narrower at its foot by a share. Each surface has a texture or a colour.
func prism(outline [][2]float32, height, foot float32, walls, top samplefile.Polygon) (polygons []samplefile.Polygon) {
	upper := func(i int) model.Vec3 {
		return model.Vec3{X: outline[i%len(outline)][0], Y: height, Z: outline[i%len(outline)][1]}
	}
	lower := func(i int) model.Vec3 { return model.Vec3{X: upper(i).X, Z: upper(i).Z}.Times(foot) }
	for i := range outline {
		walls.Corners = []model.Vec3{upper(i + 1), upper(i), lower(i), lower(i + 1)}
		polygons = append(polygons, walls)
		top.Corners = append(top.Corners, upper(i))
	}
	return append(polygons, top)
}

func oblong(width, length float32) [][2]float32 {
	return [][2]float32{{-width / 2, -length / 2}, {-width / 2, length / 2}, {width / 2, length / 2},
		{width / 2, -length / 2}}
}

// Model is the unit's 3DO.
func Model() []byte {
	type surface = samplefile.Polygon
	hull, windows := surface{Texture: "hull"}, surface{Texture: "windows"}
	funnel := samplefile.Piece{
		Name: "funnel", Offset: model.Vec3{Y: 7, Z: 7},
		Polygons: prism(oblong(4, 5), 8, 1.2, surface{Color: red}, surface{Color: navy}),
		Children: []samplefile.Piece{{Name: "smoke", Offset: model.Vec3{Y: 10}}},
	}
	bridge := samplefile.Piece{
		Name: "bridge", Offset: model.Vec3{Y: 7, Z: -5},
		Polygons: prism(oblong(10, 9), 5, 1, windows, surface{Color: red}),
	}
	cabin := samplefile.Piece{
		Name: "cabin", Offset: model.Vec3{Y: 7, Z: 1},
		Polygons: prism(oblong(14, 24), 7, 1, windows, surface{Color: white}),
		Children: []samplefile.Piece{bridge, funnel},
	}
	bow := samplefile.Piece{
		Name: "bow", Polygons: prism([][2]float32{{-3, -32}, {-10, -18}, {10, -18}, {3, -32}}, 7, 0.8, hull,
			surface{Texture: "deck"}),
	}
	return samplefile.ThreeDO(samplefile.Piece{
		Name: "hull", Polygons: prism(oblong(20, 36), 7, 0.8, hull, surface{Texture: "deck"}),
		Children: []samplefile.Piece{bow, cabin},
	})
}

// Map is a TNT of some islands, so many cells each way.
func Map(cells int) []byte {
	heights := image.NewGray(image.Rect(0, 0, cells, cells))
	for i := range heights.Pix {
		u, v := float64(i%cells)/float64(cells), float64(i/cells)/float64(cells)
		land := 0.6*art.Noise(u, v, 5) + 0.3*art.Noise(u, v, 12) + 0.1*art.Noise(u, v, 24)
		heights.Pix[i] = uint8(min(max(320*land*art.Smooth(0.62, 0.25, math.Hypot(u-0.5, v-0.46))-10, 20), 250))
	}
	height := func(x, y int) int { return int(heights.GrayAt(min(x, cells-1), min(y, cells-1)).Y) }
	ground := image.NewPaletted(image.Rect(0, 0, 16*cells, 16*cells), nil)
	for i := range ground.Pix {
		x, y := i%ground.Stride, i/ground.Stride
		between := func(row int) int { return height(x/16, row)*(16-x%16) + height(x/16+1, row)*(x%16) }
		grain := int(4 * art.Random(x%32, y%32))
		ground.Pix[i] = uint8((between(y/16)*(16-y%16)+between(y/16+1)*(y%16))/256 + grain)
	}
	return samplefile.TNT(ground, heights, seaLevel)
}
