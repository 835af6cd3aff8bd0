package clump

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// writtenStamp is library version 3.5, that of Battle for Bikini Bottom.
const writtenStamp = 0x1400FFFF

const (
	drawnAndCollides = 5 // an atomic's flags
	noParent         = math.MaxUint32
)

// stamp writes chunks of one version.
type stamp uint32

func (s stamp) version() uint32 { return chunk.Chunk{Stamp: uint32(s)}.Version() }

func (s stamp) wrap(kind uint32, parts ...[]byte) []byte {
	return chunk.Wrap(kind, uint32(s), parts...)
}

// record returns a chunk that starts with a struct.
func (s stamp) record(kind uint32, body []byte, children ...[]byte) []byte {
	return s.wrap(kind, append([][]byte{s.wrap(chunk.Struct, body)}, children...)...)
}

// Write returns a plain clump, which every platform reads. Of a material it keeps
// the colour, the texture's name and its sampler. An atomic holds at most 65,536 vertices.
func Write(atomics []Atomic) ([]byte, error) {
	const s stamp = writtenStamp
	var frames, framePlugins []byte
	var geometries, pairs [][]byte
	for i, atomic := range atomics {
		flags := hasColors | takesTint
		if anyVertex(atomic.Parts, func(v model.Vertex) bool { return v.Normal != model.Vec3{} }) {
			flags |= hasNormals | takesLight
		}
		geometry, err := s.geometry(atomic.Parts, flags, nil)
		if err != nil {
			return nil, err
		}
		frames = appendFrame(frames, atomic.Matrix, noParent)
		framePlugins = append(framePlugins, s.wrap(chunk.Extension)...)
		geometries = append(geometries, geometry)
		pairs = append(pairs, s.atomic(i, i, nil))
	}
	frameList := s.record(frameListChunk, append(words(uint32(len(atomics))), frames...), framePlugins)
	return s.clump(frameList, geometries, pairs), nil
}

func anyVertex(parts []model.Part, is func(model.Vertex) bool) bool {
	return slices.ContainsFunc(parts, func(p model.Part) bool { return slices.ContainsFunc(p.Vertices, is) })
}

func (s stamp) clump(frames []byte, geometries, atomics [][]byte) []byte {
	const firstWithLights = 0x33001
	counts := words(uint32(len(atomics)), 0, 0)
	if s.version() < firstWithLights {
		counts = counts[:4]
	}
	list := s.record(geometryListChunk, words(uint32(len(geometries))), geometries...)
	return s.record(clumpChunk, counts, frames, list, slices.Concat(atomics...), s.wrap(chunk.Extension))
}

func (s stamp) atomic(frame, geometry int, plugins []byte) []byte {
	header := words(uint32(frame), uint32(geometry), drawnAndCollides, 0)
	return s.record(atomicChunk, header, s.wrap(chunk.Extension, plugins))
}

func appendFrame(out []byte, m model.Matrix, parent uint32) []byte {
	return append(appendVectors(out, m.Right, m.Up, m.At, m.Position), words(parent, 0)...)
}

// geometry always has positions and one set of UVs. plugins follow its list of meshes.
func (s stamp) geometry(parts []model.Part, flags format, plugins []byte) ([]byte, error) {
	var vertices []model.Vertex
	var triangles, meshes, materials []byte
	var indexCount uint32
	slots := words(uint32(len(parts)))
	for n, part := range parts {
		base := uint32(len(vertices))
		vertices = append(vertices, part.Vertices...)
		if len(vertices) > 1<<16 || n >= 1<<16 {
			return nil, fmt.Errorf("a geometry holds at most %d vertices", 1<<16)
		}
		var indices []uint32
		for _, t := range part.Triangles {
			triangles = append(triangles, words((base+t[0])<<16|(base+t[1]), (base+t[2])<<16|uint32(n))...)
			indices = append(indices, t[:]...)
		}
		if flags.has(hasStrips) {
			indices = stripOfTriangles(part.Triangles)
		}
		meshes = append(meshes, words(uint32(len(indices)), uint32(n))...)
		for _, index := range indices {
			meshes = le.AppendUint32(meshes, base+index)
		}
		indexCount += uint32(len(indices))
		material, err := s.material(part.Material)
		if err != nil {
			return nil, err
		}
		slots = le.AppendUint32(slots, nextMaterial)
		materials = append(materials, material...)
	}
	meshList := s.wrap(meshPlugin, words(uint32(flags&hasStrips), uint32(len(parts)), indexCount), meshes)
	return s.record(geometryChunk, s.arrays(vertices, triangles, flags),
		s.record(materialListChunk, slots, materials), s.wrap(chunk.Extension, meshList, plugins)), nil
}

// arrays is the body of a geometry's struct.
func (s stamp) arrays(vertices []model.Vertex, triangles []byte, flags format) []byte {
	const oneUVSet = 1 << 16
	var colors, uvs, positions, normals []byte
	box := model.Part{Vertices: vertices}.Bounds()
	if box.Empty() {
		box = model.Box{}
	}
	var radius float32
	for _, v := range vertices {
		if flags.has(hasColors) {
			colors = appendColor(colors, v.Color)
		}
		if flags.has(hasNormals) {
			normals = appendVectors(normals, v.Normal)
		}
		uvs = appendFloats(uvs, v.UV[:]...)
		positions = appendVectors(positions, v.Position)
		radius = max(radius, v.Position.Sub(box.Center()).Length())
	}
	header := words(uint32(flags|hasPositions|hasUVs|oneUVSet), uint32(len(triangles)/8), uint32(len(vertices)), 1)
	if s.version() < firstWithoutLighting {
		header = appendFloats(header, 1, 1, 1)
	}
	sphere := appendFloats(appendVectors(nil, box.Center()), radius)
	present := words(min(uint32(len(positions)), 1), min(uint32(len(normals)), 1))
	return slices.Concat(header, colors, uvs, triangles, sphere, present, positions, normals)
}

func (s stamp) material(m model.Material) ([]byte, error) {
	var texture []byte
	var textured uint32
	if m.TextureName != "" {
		name, err := archive.EncodeName(m.TextureName)
		if err != nil {
			return nil, err
		}
		textured = 1
		texture = s.record(textureChunk, words(samplerWord(m.Sampler)),
			s.wrap(chunk.String, name, make([]byte, 4-len(name)%4)),
			s.wrap(chunk.String, words(0)), s.wrap(chunk.Extension))
	}
	body := append(appendColor(words(0), m.Color), words(0, textured)...)
	return s.record(materialChunk, appendFloats(body, 1, 1, 1), texture, s.wrap(chunk.Extension)), nil
}

func words(values ...uint32) []byte { return wire.AppendWords(le, nil, values...) }

func appendFloats(out []byte, values ...float32) []byte {
	for _, v := range values {
		out = le.AppendUint32(out, math.Float32bits(v))
	}
	return out
}

func appendVectors(out []byte, vectors ...model.Vec3) []byte {
	for _, v := range vectors {
		out = appendFloats(out, v.X, v.Y, v.Z)
	}
	return out
}

func appendColor(out []byte, c color.NRGBA) []byte { return append(out, c.R, c.G, c.B, c.A) }
