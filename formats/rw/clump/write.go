package clump

import (
	"fmt"
	"image/color"
	"math"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// writtenStamp is library version 3.5, that of Battle for Bikini Bottom.
const writtenStamp = 0x1400FFFF

// Write returns a plain clump, which every platform reads. Of a material it keeps
// the colour and the texture's name. An atomic holds at most 65,536 vertices.
func Write(atomics []Atomic) ([]byte, error) {
	count := uint32(len(atomics))
	frames := words(count)
	var framePlugins, geometries, pairs []byte
	for i, atomic := range atomics {
		geometry, err := writeGeometry(atomic.Parts)
		if err != nil {
			return nil, err
		}
		m := atomic.Matrix
		frames = append(appendVectors(frames, m.Right, m.Up, m.At, m.Position), words(math.MaxUint32, 0)...)
		framePlugins = append(framePlugins, wrap(chunk.Extension)...)
		geometries = append(geometries, geometry...)
		const drawnAndCollides = 5
		pairs = append(pairs, record(atomicChunk, words(uint32(i), uint32(i), drawnAndCollides, 0), wrap(chunk.Extension))...)
	}
	return record(clumpChunk, words(count, 0, 0),
		record(frameListChunk, frames, framePlugins),
		record(geometryListChunk, words(count), geometries),
		pairs, wrap(chunk.Extension)), nil
}

func writeGeometry(parts []model.Part) ([]byte, error) {
	var colors, uvs, triangles, positions, normals, meshes, materials []byte
	flags, box := hasPositions|hasUVs|hasColors|takesTint|1<<16, model.EmptyBox()
	slots := words(uint32(len(parts)))
	for n, part := range parts {
		base := uint32(len(colors) / 4)
		if int(base)+len(part.Vertices) > 1<<16 || n >= 1<<16 {
			return nil, fmt.Errorf("a geometry holds at most %d vertices", 1<<16)
		}
		for _, v := range part.Vertices {
			colors, uvs = appendColor(colors, v.Color), appendFloats(uvs, v.UV[:]...)
			positions, normals = appendVectors(positions, v.Position), appendVectors(normals, v.Normal)
			if box = box.With(v.Position); v.Normal != (model.Vec3{}) {
				flags |= hasNormals | takesLight
			}
		}
		meshes = append(meshes, words(uint32(3*len(part.Triangles)), uint32(n))...)
		for _, t := range part.Triangles {
			a, b, c := base+t[0], base+t[1], base+t[2]
			triangles = append(triangles, words(a<<16|b, c<<16|uint32(n))...)
			meshes = append(meshes, words(a, b, c)...)
		}
		material, err := writeMaterial(part.Material)
		if err != nil {
			return nil, err
		}
		slots, materials = le.AppendUint32(slots, nextMaterial), append(materials, material...)
	}
	target := append(appendFloats(appendVectors(nil, box.Center()), box.Radius()), words(1)...)
	if flags.has(hasNormals) {
		target = append(append(le.AppendUint32(target, 1), positions...), normals...)
	} else {
		target = append(le.AppendUint32(target, 0), positions...)
	}
	count := uint32(len(triangles) / 8)
	return wrap(geometryChunk,
		wrap(chunk.Struct, words(uint32(flags), count, uint32(len(colors)/4), 1), colors, uvs, triangles, target),
		record(materialListChunk, slots, materials),
		wrap(chunk.Extension, wrap(meshPlugin, words(0, uint32(len(parts)), 3*count), meshes))), nil
}

func writeMaterial(m model.Material) ([]byte, error) {
	const trilinearAndWrapping = 0x1106
	var texture []byte
	var textured uint32
	if m.TextureName != "" {
		name, err := archive.EncodeName(m.TextureName)
		if err != nil {
			return nil, err
		}
		textured = 1
		texture = record(textureChunk, words(trilinearAndWrapping),
			wrap(chunk.String, name, make([]byte, 4-len(name)%4)), wrap(chunk.String, words(0)), wrap(chunk.Extension))
	}
	body := append(appendColor(words(0), m.Color), words(0, textured)...)
	return record(materialChunk, appendFloats(body, 1, 1, 1), texture, wrap(chunk.Extension)), nil
}

func wrap(kind uint32, parts ...[]byte) []byte { return chunk.Wrap(kind, writtenStamp, parts...) }

// record returns a chunk that starts with a struct.
func record(kind uint32, body []byte, children ...[]byte) []byte {
	return wrap(kind, append([][]byte{wrap(chunk.Struct, body)}, children...)...)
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
