package clump

import (
	"errors"
	"fmt"

	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// format is the flags of a geometry or a world.
type format uint32

const (
	hasStrips    format = 0x01
	hasPositions format = 0x02
	hasUVs       format = 0x04
	hasColors    format = 0x08
	hasNormals   format = 0x10
	takesLight   format = 0x20
	takesTint    format = 0x40 // from its material's colour
	hasTwoUVs    format = 0x80
	isNative     format = 0x01000000
)

func (f format) has(flag format) bool { return f&flag != 0 }

func (f format) uvSets() uint64 {
	switch sets := uint64(f >> 16 & 0xFF); {
	case sets > 0:
		return sets
	case f.has(hasTwoUVs):
		return 2
	case f.has(hasUVs):
		return 1
	}
	return 0
}

// shape is a geometry, or a leaf of a world, on its way to being parts.
type shape struct {
	format    format
	vertices  []model.Vertex
	materials []model.Material
	strips    bool
	batches   []batch
	weights   []model.Weights // nil, or those of each vertex
	skinRows  []model.Weights // as the skin lists them
}

// batch is the triangles of one material, as indices into the shape's vertices.
type batch struct {
	material  int
	triangles [][3]uint32
}

// add appends the triangles of a strip or a list. places tells, for each index, which
// corner it is: a triangle that repeats a corner only joins strips, and is dropped.
func (b *batch) add(indices, places []uint32, strip bool) {
	step := 3
	if strip {
		step = 1
	}
	for at := 0; at+3 <= len(indices); at += step {
		t := [3]uint32(indices[at:])
		if strip && at%2 == 1 {
			t[0], t[1] = t[1], t[0]
		}
		if p := places[at:]; p[0] != p[1] && p[1] != p[2] && p[0] != p[2] {
			b.triangles = append(b.triangles, t)
		}
	}
}

// firstWithoutLighting is the version from which a geometry's struct no longer says how it takes light.
const firstWithoutLighting = 0x34000

func readGeometry(geometry, atomic node, r *rig) ([]model.Part, error) {
	materials, err := readMaterials(geometry)
	if err != nil {
		return nil, err
	}
	f := geometry.fields("geometry")
	s := shape{format: format(f.u32()), materials: materials}
	triangles, vertices := f.u32(), f.u32()
	f.skip(4) // the count of morph targets, which some tools leave at 0 although they write one
	if header, _ := chunk.Find(geometry, chunk.Struct); header.Version() < firstWithoutLighting {
		f.skip(12)
	}
	if !s.format.has(isNative) {
		s.readPlain(f, triangles, vertices)
	}
	if f.err != nil {
		return nil, f.err
	}
	if r != nil {
		if s.skinRows, err = r.readSkin(geometry, atomic, s.format, vertices); err != nil {
			return nil, err
		}
		if !s.format.has(isNative) {
			s.weights = s.skinRows
		}
	}
	return s.finish(geometry)
}

func (s *shape) readPlain(f *fields, triangles, vertices uint32) {
	if vertices == 0 {
		return
	}
	s.makeVertices(f, vertices)
	s.readColorsAndUVs(f)
	list := fields{rest: f.take(8 * uint64(triangles)), order: le}
	for len(list.rest) > 0 {
		b, a, material, c := list.u16(), list.u16(), int(list.u16()), list.u16()
		if last := len(s.batches) - 1; last < 0 || s.batches[last].material != material {
			s.batches = append(s.batches, batch{material: material})
		}
		corners := []uint32{a, b, c}
		s.batches[len(s.batches)-1].add(corners, corners, false)
	}
	f.skip(16) // the bounding sphere
	positions, normals := f.u32() != 0, f.u32() != 0
	for i := 0; positions && i < len(s.vertices); i++ {
		s.vertices[i].Position = f.vec3()
	}
	for i := 0; normals && i < len(s.vertices); i++ {
		s.vertices[i].Normal = f.vec3().Unit()
	}
}

func (s *shape) makeVertices(f *fields, count uint32) {
	if f.holds(12 * uint64(count)) {
		s.vertices = make([]model.Vertex, count)
	}
}

func (s *shape) readColorsAndUVs(f *fields) {
	for i := range s.vertices {
		s.vertices[i].Color = white
		if s.format.has(hasColors) {
			s.vertices[i].Color = f.rgba()
		}
	}
	if sets := s.format.uvSets(); sets > 0 {
		for i := range s.vertices {
			s.vertices[i].UV = f.uv()
		}
		f.skip(8 * (sets - 1) * uint64(len(s.vertices)))
	}
}

// finish reads the plug-ins of the shape's chunk, and returns its parts.
func (s *shape) finish(owner node) ([]model.Part, error) {
	plugins, err := owner.child(chunk.Extension)
	if meshes, found := chunk.Find(plugins, meshPlugin); found {
		err = s.readMeshes(meshes.Body)
	}
	if err == nil && s.format.has(isNative) && len(s.batches) > 0 {
		err = s.readNative(plugins)
	}
	if err != nil {
		return nil, err
	}
	return s.parts()
}

// readMeshes reads what is really drawn, in place of the triangles of the struct.
func (s *shape) readMeshes(body []byte) error {
	f := fields{what: "mesh list", rest: body, order: le}
	s.strips = f.u32()&1 != 0
	s.batches = make([]batch, f.count(8))
	f.skip(4)
	for i := range s.batches {
		count, b := f.u32(), &s.batches[i]
		b.material = f.index("material", len(s.materials))
		if count > 3*maxTriangles {
			return errTooLarge
		}
		if !s.format.has(isNative) && f.holds(4*uint64(count)) {
			indices := make([]uint32, count)
			for at := range indices {
				indices[at] = f.u32()
			}
			b.add(indices, indices, s.strips)
		}
	}
	return f.err
}

// The platforms of native data.
const ps2, xbox, gameCube = 4, 5, 6

func (s *shape) readNative(plugins node) error {
	native, found := chunk.Find(plugins, nativePlugin)
	if !found {
		return errors.New("its native vertex data is missing")
	}
	f := &fields{what: "native data", rest: native.Body, order: le}
	f.skip(chunk.HeaderSize)
	switch platform := f.u32(); platform {
	case gameCube:
		skin, _ := chunk.Find(plugins, skinPlugin)
		return s.readGameCube(f, skin.Body)
	case ps2:
		return s.readPS2(f)
	case xbox:
		f.failf("Xbox native geometry is unsupported")
	default:
		f.failf("native geometry of platform %d is unsupported", platform)
	}
	return f.err
}

// parts gives each batch the vertices that it uses.
func (s *shape) parts() ([]model.Part, error) {
	type use struct{ batch, index uint32 }
	var parts []model.Part
	uses := make([]use, len(s.vertices))
	for n, b := range s.batches {
		if len(b.triangles) == 0 {
			continue
		}
		if b.material >= len(s.materials) {
			return nil, fmt.Errorf("a triangle asks for material %d, and there are %d", b.material, len(s.materials))
		}
		part := model.Part{Material: s.materials[b.material], Triangles: b.triangles}
		if !s.format.has(takesTint) && part.Material.TextureName != "" {
			part.Material.Color = white
		}
		for t := range b.triangles {
			for corner, index := range b.triangles[t] {
				if uint64(index) >= uint64(len(uses)) {
					return nil, fmt.Errorf("a triangle asks for vertex %d, and there are %d", index, len(uses))
				}
				if uses[index].batch != uint32(n+1) {
					uses[index] = use{uint32(n + 1), uint32(len(part.Vertices))}
					part.Vertices = append(part.Vertices, s.vertices[index])
					if s.weights != nil {
						part.Weights = append(part.Weights, s.weights[index])
					}
				}
				b.triangles[t][corner] = uses[index].index
			}
		}
		parts = append(parts, part)
	}
	return parts, nil
}

// corner is a vertex with its weights, which are zero if it has none.
type corner struct {
	model.Vertex
	weights model.Weights
}

// vertexSet gathers vertices that come with repeats.
type vertexSet map[corner]uint32

func (set vertexSet) index(s *shape, v corner) uint32 {
	index, known := set[v]
	if !known {
		index = uint32(len(s.vertices))
		set[v] = index
		s.vertices = append(s.vertices, v.Vertex)
		if v.weights != (model.Weights{}) {
			s.weights = append(s.weights, v.weights)
		}
	}
	return index
}
