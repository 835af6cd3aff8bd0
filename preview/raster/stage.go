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
	guides    guides
	skeleton  model.Skeleton
	textures  map[*image.NRGBA]*texture
	bounds    map[*model.Part]model.Box

	selected map[string]bool
	lines    []Line
}

// piece is one part of an instance, or a marker.
type piece struct {
	*model.Part
	key      string
	matrix   model.Matrix
	bounds   model.Box // before the matrix
	texture  *texture
	lightmap *texture
	tint     color.NRGBA
	before   int // the triangles of all earlier pieces
	sky      bool
	marker   bool
}

// missingTint stands in for a texture that was not found.
var missingTint = color.NRGBA{R: 205, G: 200, B: 210, A: 255}

// NewStage builds the mips and bounds of a scene.
func NewStage(scene *model.Scene) *Stage { return new(Stage).Next(scene) }

// Next returns the stage of another scene. The textures and parts that it shares with this one cost nothing more.
func (s *Stage) Next(scene *model.Scene) *Stage {
	next := &Stage{
		level: scene.Level, pieces: make([]piece, 0, len(s.pieces)), guides: newGuides(scene), skeleton: scene.Skeleton,
		textures: map[*image.NRGBA]*texture{}, bounds: map[*model.Part]model.Box{},
	}
	for _, instance := range scene.Instances {
		for i := range instance.Mesh.Parts {
			part := &instance.Mesh.Parts[i]
			tint := part.Material.Color
			if part.Material.TextureName != "" && part.Material.Texture == nil {
				tint = unpack(modulate(pack(tint), spread(pack(missingTint))))
			}
			next.add(piece{Part: part, key: instance.Key, matrix: instance.Matrix, sky: instance.Sky, tint: tint}, s)
		}
	}
	for _, marker := range scene.Markers {
		pin, matrix := pinOf(marker), model.Identity()
		matrix.Position = marker.Position
		next.add(piece{Part: pin, key: marker.Key, matrix: matrix, marker: true, tint: pin.Material.Color}, s)
	}
	return next
}

func (s *Stage) add(p piece, last *Stage) {
	if len(p.Triangles) == 0 {
		return
	}
	var known bool
	if p.bounds, known = s.bounds[p.Part]; !known {
		if p.bounds, known = last.bounds[p.Part]; !known {
			p.bounds = p.Bounds()
		}
		s.bounds[p.Part] = p.bounds
	}
	p.texture, p.before = s.textureOf(p.Material.Texture, last), s.triangles
	p.lightmap = s.textureOf(p.Lightmap, last)
	s.pieces = append(s.pieces, p)
	s.triangles += len(p.Triangles)
}

// textureOf is nil for no pixels.
func (s *Stage) textureOf(pixels *image.NRGBA, last *Stage) *texture {
	if pixels == nil || pixels.Rect.Empty() {
		return nil
	}
	t := s.textures[pixels]
	if t == nil {
		if t = last.textures[pixels]; t == nil {
			t = newTexture(pixels)
		}
		s.textures[pixels] = t
	}
	return t
}

// Marked returns the stage with more keys selected than a [View] can name, and with lines drawn over it.
func (s *Stage) Marked(selected []string, lines []Line) *Stage {
	marked := *s
	marked.selected, marked.lines = map[string]bool{}, lines
	for _, key := range selected {
		marked.selected[key] = true
	}
	return &marked
}

func (f *frame) isSelected(key string) bool {
	return key != "" && (key == f.Selected || f.stage.selected[key])
}

// placed returns the piece's matrix as a lens sees it: a marker faces the eye, and the sky follows it.
func (p *piece) placed(l *lens) model.Matrix {
	const skyDistance = 1000 // in near distances
	m := p.matrix
	switch {
	case p.marker:
		return facingEye(m.Position, l)
	case p.sky:
		m = scaled(m, skyDistance*l.near/(p.bounds.Radius()*stretch(m)))
		m.Position = l.eye
	}
	return m
}

func scaled(m model.Matrix, k float32) model.Matrix {
	return model.Matrix{Right: m.Right.Times(k), Up: m.Up.Times(k), At: m.At.Times(k), Position: m.Position}
}

// stretch is how much m enlarges its longest axis.
func stretch(m model.Matrix) float32 { return max(m.Right.Length(), m.Up.Length(), m.At.Length()) }
