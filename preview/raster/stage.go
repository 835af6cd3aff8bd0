package raster

import (
	"image"
	"image/color"

	"rummage/formats/model"
)

// Stage is a scene made ready to draw. It never changes, so it is safe for concurrent use.
type Stage struct {
	level     bool
	pieces    []piece
	triangles int
}

// piece is one part of an instance, or a marker.
type piece struct {
	*model.Part
	key     string
	matrix  model.Matrix
	bounds  model.Box // before the matrix
	texture *texture
	tint    color.NRGBA
	before  int // the triangles of all earlier pieces
	sky     bool
	marker  bool
}

// missingTint stands in for a texture that was not found.
var missingTint = color.NRGBA{R: 205, G: 200, B: 210, A: 255}

// NewStage builds the mips and bounds of a scene.
func NewStage(scene *model.Scene) *Stage {
	s := &Stage{level: scene.Level}
	textures, bounds := map[*image.NRGBA]*texture{}, map[*model.Part]model.Box{}
	add := func(p piece) {
		if _, known := bounds[p.Part]; !known {
			bounds[p.Part] = p.Bounds()
		}
		if pixels := p.Material.Texture; pixels != nil && !pixels.Rect.Empty() && textures[pixels] == nil {
			textures[pixels] = newTexture(pixels)
		}
		p.bounds, p.texture, p.before = bounds[p.Part], textures[p.Material.Texture], s.triangles
		if len(p.Triangles) > 0 {
			s.pieces, s.triangles = append(s.pieces, p), s.triangles+len(p.Triangles)
		}
	}
	for _, instance := range scene.Instances {
		for i := range instance.Mesh.Parts {
			part := &instance.Mesh.Parts[i]
			tint := part.Material.Color
			if part.Material.TextureName != "" && part.Material.Texture == nil {
				tint = unpack(modulate(pack(tint), spread(pack(missingTint))))
			}
			add(piece{Part: part, key: instance.Key, matrix: instance.Matrix, sky: instance.Sky, tint: tint})
		}
	}
	pin := newPin()
	for _, marker := range scene.Markers {
		matrix := model.Identity()
		matrix.Position = marker.Position
		add(piece{Part: pin, key: marker.Key, matrix: matrix, marker: true, tint: marker.Color})
	}
	return s
}

// newPin returns a marker's shape: a gem of height 1 that stands on its point.
func newPin() *model.Part {
	const waist, reach = 0.62, 0.33
	pin := &model.Part{Material: model.Material{Lit: true, OneSided: true}}
	corners := []model.Vec3{{X: reach, Y: waist}, {Z: -reach, Y: waist}, {X: -reach, Y: waist}, {Z: reach, Y: waist}, {}, {Y: 1}}
	for _, corner := range corners {
		pin.Vertices = append(pin.Vertices, model.Vertex{Position: corner, Color: unpack(opaqueWhite)})
	}
	for i := range uint32(4) {
		pin.Triangles = append(pin.Triangles, [3]uint32{i, (i + 1) % 4, 5}, [3]uint32{(i + 1) % 4, i, 4})
	}
	return pin
}

// placed returns the piece's matrix as a lens sees it: a marker keeps its size on screen, and the sky follows the eye.
func (p *piece) placed(l *lens) model.Matrix {
	const markerHeight, skyDistance = 0.026, 1000 // of the picture's height; in near distances
	m := p.matrix
	scale := func(k float32) { m.Right, m.Up, m.At = m.Right.Times(k), m.Up.Times(k), m.At.Times(k) }
	switch {
	case p.marker:
		scale(markerHeight * 2 * halfView * max(l.matrix.Point(m.Position).Z, 0))
	case p.sky:
		scale(skyDistance * l.near / (p.bounds.Radius() * stretch(m)))
		m.Position = l.eye
	}
	return m
}

// stretch is how much m enlarges its longest axis.
func stretch(m model.Matrix) float32 { return max(m.Right.Length(), m.Up.Length(), m.At.Length()) }
