package samplefile

import (
	"image"

	"rummage/formats/model"
)

// Piece is part of a 3DO.
type Piece struct {
	Name     string
	Offset   model.Vec3
	Polygons []Polygon
	Plate    bool // its first polygon is the selection plate
	Children []Piece
}

// Polygon has a texture, or a colour other than 0, or neither.
type Polygon struct {
	Corners []model.Vec3
	Texture string
	Color   int
}

// ThreeDO is a Total Annihilation model.
func ThreeDO(root Piece) []byte {
	var out file
	out.piece(root)
	return out
}

func fixed(v model.Vec3) [3]int32 {
	return [3]int32{int32(v.X * 65536), int32(v.Y * 65536), int32(v.Z * 65536)}
}

func (f *file) piece(p Piece) {
	var vertices [][3]int32
	corners := make([][]uint16, len(p.Polygons))
	for i, polygon := range p.Polygons {
		for _, corner := range polygon.Corners {
			corners[i] = append(corners[i], uint16(place(&vertices, fixed(corner))))
		}
	}
	start, plate := len(*f), -1
	if p.Plate {
		plate = 0
	}
	f.put(1, len(vertices), len(p.Polygons), plate, fixed(p.Offset), [6]int32{})
	f.point(start + 28)
	f.name(p.Name, len(p.Name)+1)
	f.point(start + 36)
	f.put(vertices)
	f.point(start + 40)
	list := len(*f)
	for _, polygon := range p.Polygons {
		f.put(polygon.Color, len(polygon.Corners), [5]int32{}, min(polygon.Color, 1))
	}
	for i, polygon := range p.Polygons {
		f.point(list + 32*i + 12)
		f.put(corners[i])
		if polygon.Texture != "" {
			f.point(list + 32*i + 16)
			f.name(polygon.Texture, len(polygon.Texture)+1)
		}
	}
	link := start + 48
	for _, child := range p.Children {
		f.point(link)
		link = len(*f) + 44
		f.piece(child)
	}
}

// TNT is a Total Annihilation map. The ground has 16 pixels each way for each of the heights.
func TNT(ground *image.Paletted, heights *image.Gray, seaLevel int, features ...string) []byte {
	const side, minimapSide = 32, 252
	size := heights.Rect.Size()
	numbers := map[[side * side]byte]uint16{}
	var grid, tiles file
	for square := range size.X / 2 * (size.Y / 2) {
		var tile [side * side]byte
		for y := range side {
			copy(tile[y*side:][:side], ground.Pix[ground.PixOffset(square%(size.X/2)*side, square/(size.X/2)*side+y):])
		}
		if _, known := numbers[tile]; !known {
			numbers[tile] = uint16(len(numbers))
			tiles = append(tiles, tile[:]...)
		}
		grid.put(numbers[tile])
	}
	var out file
	out.put(0x2000, size.X, size.Y, 0, 0, 0, len(numbers), len(features), 0, seaLevel, 0, 1, [4]int32{})
	out.point(12)
	out = append(out, grid...)
	out.point(16)
	for _, height := range heights.Pix {
		out = append(out, height, 0xFF, 0xFF, 0)
	}
	out.point(20)
	out = append(out, tiles...)
	out.point(32)
	for number, name := range features {
		out.put(number)
		out.name(name, 128)
	}
	out.point(40)
	out.put(minimapSide, minimapSide)
	longest := max(ground.Rect.Dx()-32, ground.Rect.Dy()-128)
	for i := range minimapSide * minimapSide {
		out = append(out, ground.ColorIndexAt(i%minimapSide*longest/minimapSide, i/minimapSide*longest/minimapSide))
	}
	return out
}
