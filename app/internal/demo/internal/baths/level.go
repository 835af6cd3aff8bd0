// Package baths generates the demo's files for Red Faction: a tiled hall, and what is in it.
package baths

import (
	"image"
	"image/color"

	"rummage/formats/model"
	"rummage/internal/samplefile"
)

// The names of the files that the level and the meshes use.
const (
	WallTexture  = "tiles.tga"
	FloorTexture = "bricks.tga"
	WaterTexture = "water.tga"
	SkinTexture  = "stripes.tga"
	Sound        = "ripple.wav"
)

const (
	lightmapSide = 128
	patchSide    = 16 // of a face's part of a lightmap
	patchesInRow = lightmapSide / patchSide
)

type lamp struct{ position, color model.Vec3 }

var lamps = []lamp{
	{model.Vec3{X: -6, Y: 3, Z: -2}, model.Vec3{X: 1, Y: 0.6, Z: 0.3}},
	{model.Vec3{X: 6, Y: 3, Z: 2}, model.Vec3{X: 1, Y: 0.8, Z: 0.5}},
	{model.Vec3{Y: 1.5}, model.Vec3{X: 0.1, Y: 0.6, Z: 0.9}},
}

// hall collects faces, and lights them.
type hall struct {
	faces    []samplefile.Face
	lightmap *image.NRGBA
}

// Level is the hall, with each of its surfaces cut into so many faces each way.
func Level(cuts int) []byte {
	h := &hall{}
	for _, side := range sides(model.Vec3{X: -9, Z: -6}, model.Vec3{X: 18, Y: 4.5, Z: 12}) {
		texture := WallTexture
		if side.across.Y == 0 && side.up.Y == 0 {
			texture = FloorTexture
		}
		h.add(texture, rectangle{side.corner, side.up, side.across}, cuts) // facing inwards
	}
	h.add(WaterTexture, rectangle{model.Vec3{X: -4, Y: 0.3, Z: -2}, model.Vec3{Z: 4}, model.Vec3{X: 8}}, cuts)
	block := func(texture string, corner, size model.Vec3) {
		for _, side := range sides(corner, size) {
			h.add(texture, side, cuts)
		}
	}
	for _, z := range []float32{-1, 1} {
		block(WallTexture, model.Vec3{X: -4.4, Z: 2.2*z - 0.2}, model.Vec3{X: 8.8, Y: 0.45, Z: 0.4})
		block(WallTexture, model.Vec3{X: 4.2*z - 0.2, Z: -2}, model.Vec3{X: 0.4, Y: 0.45, Z: 4})
		for _, x := range []float32{-4.5, 0, 4.5} {
			block(FloorTexture, model.Vec3{X: x - 0.3, Z: 4*z - 0.3}, model.Vec3{X: 0.6, Y: 4.4, Z: 0.6})
		}
	}
	at := func(x, y, z float32) model.Matrix { return model.Rigid(model.Vec3{X: x, Y: y, Z: z}, model.Quat{W: 1}) }
	return samplefile.RFL(samplefile.Level{
		Version: 200, Name: "The Lagoon Baths", Author: "Rummage", Faces: h.faces,
		Start:  model.Vec3{X: 7.5, Y: 1},
		Items:  []samplefile.Thing{{Name: "Lifebuoy", Place: at(-7, 1, 3)}, {Name: "Lifebuoy", Place: at(6, 1, -4)}},
		Sounds: []samplefile.Thing{{Name: Sound, Place: at(0, 1, 0)}},
		Meshes: []string{"lifebuoy.v3d"},
	})
}

// rectangle faces the way of across × up.
type rectangle struct{ corner, across, up model.Vec3 }

func (r rectangle) at(u, v float32) model.Vec3 {
	return r.corner.Add(r.across.Times(u)).Add(r.up.Times(v))
}

// sides are those of a box, facing outwards.
func sides(corner, size model.Vec3) []rectangle {
	x, y, z := model.Vec3{X: size.X}, model.Vec3{Y: size.Y}, model.Vec3{Z: size.Z}
	return []rectangle{
		{corner, y, x}, {corner.Add(z), x, y},
		{corner, z, y}, {corner.Add(x), y, z},
		{corner, x, z}, {corner.Add(y), z, x},
	}
}

func (h *hall) add(texture string, r rectangle, cuts int) {
	const textureMetres = 3
	patch := h.light(r, len(h.faces)/(cuts*cuts)%(patchesInRow*patchesInRow))
	for i := range cuts * cuts {
		face := samplefile.Face{Texture: texture, Lightmap: h.lightmap}
		for _, step := range []image.Point{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
			u, v := float32(i%cuts+step.X)/float32(cuts), float32(i/cuts+step.Y)/float32(cuts)
			texel := func(start int, share float32) float32 {
				return (float32(start) + 0.5 + share*(patchSide-1)) / lightmapSide
			}
			face.Corners = append(face.Corners, samplefile.Corner{
				Position: r.at(u, v),
				UV:       [2]float32{u * r.across.Length() / textureMetres, v * r.up.Length() / textureMetres},
				LightUV:  [2]float32{texel(patch.X, u), texel(patch.Y, v)},
			})
		}
		h.faces = append(h.faces, face)
	}
}

// light paints a rectangle's patch of the lightmap, and returns its corner.
func (h *hall) light(r rectangle, number int) image.Point {
	if number == 0 {
		h.lightmap = image.NewNRGBA(image.Rect(0, 0, lightmapSide, lightmapSide))
	}
	patch := image.Pt(number%patchesInRow, number/patchesInRow).Mul(patchSide)
	normal := r.across.Cross(r.up).Unit()
	for i := range patchSide * patchSide {
		point := r.at(float32(i%patchSide)/(patchSide-1), float32(i/patchSide)/(patchSide-1))
		sum := model.Vec3{X: 0.14, Y: 0.15, Z: 0.2}
		for _, l := range lamps {
			to := l.position.Sub(point)
			sum = sum.Add(l.color.Times(max(to.Unit().Dot(normal), 0) * 9 / (7 + to.Dot(to))))
		}
		level := func(v float32) uint8 { return uint8(255 * min(v, 1)) }
		h.lightmap.SetNRGBA(patch.X+i%patchSide, patch.Y+i/patchSide,
			color.NRGBA{level(sum.X), level(sum.Y), level(sum.Z), 255})
	}
	return patch
}
