// Package model is the value that models and levels decode to.
//
// Space is right-handed with Y up, and characters face +Z. Front faces run
// counter-clockwise. Texture coordinates start at the top left, and wrap.
// A scene is never changed once it is built, so it may be shared freely.
package model

import (
	"image"
	"image/color"
	"slices"
)

// Scene is one model, or a level with the objects in it.
type Scene struct {
	Instances []Instance
	Markers   []Marker
	Objects   []Object // what a level knows of its instances and markers
	Level     bool     // a place to look down on, not a thing to turn round
	Skeleton  Skeleton // what the parts' weights and the clips' tracks refer to
	Clips     []*Clip
	// Parents gives, by key, the instance or marker that another hangs from. Each is still placed in the scene's space.
	Parents map[string]string
}

// Instance is a mesh at a place.
type Instance struct {
	Key    string // the asset that it stands for; several may share one
	Name   string
	Mesh   *Mesh
	Matrix Matrix
	Sky    bool // it surrounds the viewer, behind all else
}

// Marker shows where an object without a visible model is.
type Marker struct {
	Key      string
	Name     string
	Position Vec3
	Color    color.NRGBA
	Symbol   Symbol
}

// Mesh is a shape, which instances may share.
type Mesh struct {
	Name    string
	Parts   []Part
	Coarser *Mesh // the next level of detail, if there is one
}

// Part is the triangles of one material.
type Part struct {
	Vertices  []Vertex
	Triangles [][3]uint32 // indices into Vertices
	Material  Material
	// Weights is nil, or ties each vertex to the scene's skeleton. Then the
	// other parts of the mesh have them too, and its instance has the identity matrix.
	Weights []Weights
	// Lightmap is nil, or the light that falls on the part, at half its strength.
	// LightUVs then has each vertex's place on it.
	Lightmap *image.NRGBA
	LightUVs [][2]float32
}

// Vertex is a corner. All its numbers are finite.
type Vertex struct {
	Position Vec3
	Normal   Vec3 // of length 1, or zero if there is none
	UV       [2]float32
	Color    color.NRGBA // white if there is none
}

// Material is how a part looks: texture times Color times the vertex colour.
type Material struct {
	Color       color.NRGBA
	TextureName string
	Texture     *image.NRGBA // nil beside a TextureName: the texture is missing
	Sampler     Sampler
	Blend       Blend
	Lit         bool // shaded by its normals; otherwise the light is in the vertex colours
	OneSided    bool // not drawn from behind
}

// Sampler is how the game reads a texture. The zero value repeats it, and blends between texels.
type Sampler struct {
	U, V    Wrap
	Nearest bool
}

// Wrap is what lies beyond a texture's edge.
type Wrap uint8

// The ways to wrap.
const (
	Repeat Wrap = iota
	Mirror
	Clamp
)

// Blend is how a surface combines with what lies behind it.
type Blend uint8

// The ways to blend.
const (
	Opaque   Blend = iota // alpha is ignored
	CutOut                // drawn where alpha is at least a half
	Blended               // mixed by alpha
	Additive              // added, as light is
)

// Triangles counts those of all the parts.
func (m *Mesh) Triangles() (count int) {
	for _, part := range m.Parts {
		count += len(part.Triangles)
	}
	return count
}

// Triangles counts those of every instance.
func (s *Scene) Triangles() (count int) {
	for _, instance := range s.Instances {
		count += instance.Mesh.Triangles()
	}
	return count
}

// MissingTextures names, in order and once each, the textures that were not found.
func (s *Scene) MissingTextures() []string {
	var names []string
	for _, instance := range s.Instances {
		for _, part := range instance.Mesh.Parts {
			if m := part.Material; m.TextureName != "" && m.Texture == nil {
				names = append(names, m.TextureName)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
