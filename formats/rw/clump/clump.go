// Package clump reads RenderWare's models and level meshes, and writes plain models.
//
// A clump holds a list of frames (matrices), a list of geometries, and atomics that
// each pair a frame with a geometry. A world, which the oldest games use for
// levels, is a tree of planes with a geometry in each leaf and one list of materials.
//
// A geometry's "mesh" plug-in says what is drawn with each material, as strips or
// lists of indices. A plain geometry keeps its vertices in arrays beside that. A native
// one keeps them as the console is fed them: display lists on the GameCube, DMA
// chains on the PlayStation 2. Of the morph targets only the first is read.
//
// A character's bones are listed in a plug-in of one of its frames. Each atomic then has a "skin"
// plug-in, with its vertices' weights and every bone's inverse bind matrix.
package clump

import (
	"errors"
	"fmt"
	"slices"

	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// Chunk types.
const (
	textureChunk      = 0x06
	materialChunk     = 0x07
	materialListChunk = 0x08
	sectorChunk       = 0x09
	planeChunk        = 0x0A
	worldChunk        = 0x0B
	frameListChunk    = 0x0E
	geometryChunk     = 0x0F
	clumpChunk        = 0x10
	atomicChunk       = 0x14
	geometryListChunk = 0x1A
	rightsPlugin      = 0x1F
	skinPlugin        = 0x116
	bonesPlugin       = 0x11E
	effectsPlugin     = 0x120
	meshPlugin        = 0x50E
	nativePlugin      = 0x510
	levelInfoChunk    = 0xBEEF01
)

// maxTriangles bounds one asset, in which atomics may repeat a geometry without end.
// The largest real one seen has 19,045.
const maxTriangles = 2_000_000

var errTooLarge = fmt.Errorf("the model is over the limit of %d triangles", maxTriangles)

// Atomic is one piece of a model or level. Its materials name their textures and hold no images.
type Atomic struct {
	Matrix model.Matrix
	Parts  []model.Part
}

// Read returns the pieces of a clump or a world, without their skins. An empty asset,
// or one that holds only a level's collision data, has none.
func Read(data []byte) ([]Atomic, error) {
	kind, children, err := open(data)
	switch {
	case err != nil:
		return nil, err
	case kind == clumpChunk:
		return readClump(children, nil)
	case kind == worldChunk:
		return readWorld(children)
	}
	return nil, nil
}

// TextureNames lists the textures that a clump or a world asks for, once each, without reading any vertex.
func TextureNames(data []byte) ([]string, error) {
	kind, children, err := open(data)
	if err != nil {
		return nil, err
	}
	owners := []node{children}
	if kind == clumpChunk {
		if owners, err = geometriesOf(children); err != nil {
			return nil, err
		}
	}
	var names []string
	for _, owner := range owners {
		materials, err := readMaterials(owner)
		if err != nil {
			return nil, err
		}
		for _, m := range materials {
			if m.TextureName != "" {
				names = append(names, m.TextureName)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// open finds the clump or world in data, and returns its type and children.
func open(data []byte) (kind uint32, children node, err error) {
	if len(data) == 0 {
		return 0, nil, nil
	}
	for rest := data; len(rest) >= chunk.HeaderSize; {
		kind = le.Uint32(rest)
		top, after, err := chunk.Cut(rest)
		switch {
		case kind == levelInfoChunk:
			return kind, nil, nil
		case kind == clumpChunk:
			// Scooby-Doo's clumps understate their length, so the asset's end bounds the
			// children, and what follows the last of them may be anything.
			children, _ = chunk.Split(rest[chunk.HeaderSize:])
			return kind, children, err
		case kind == worldChunk && err == nil:
			children, err = split(top)
			return kind, children, err
		case kind == worldChunk:
			return kind, nil, err
		}
		rest = after
	}
	return 0, nil, errors.New("not a RenderWare model: it holds neither a clump nor a world")
}

func geometriesOf(clump node) ([]node, error) {
	list, err := clump.child(geometryListChunk)
	if err != nil {
		return nil, err
	}
	return list.children(geometryChunk)
}

// readClump gives the parts their weights too, unless r is nil.
func readClump(clump node, r *rig) ([]Atomic, error) {
	frames, err := readFrames(clump)
	if err != nil {
		return nil, err
	}
	geometries, err := geometriesOf(clump)
	if err != nil {
		return nil, err
	}
	atomics, err := clump.children(atomicChunk)
	if err != nil {
		return nil, err
	}
	promised := clump.fields("clump").u32()
	if uint64(promised) > uint64(len(atomics)) {
		return nil, fmt.Errorf("truncated: the model promises %d pieces and holds %d", promised, len(atomics))
	}
	var all []Atomic
	shapes, triangles := map[int]*model.Mesh{}, 0
	for _, atomic := range atomics[:promised] {
		f := atomic.fields("atomic")
		frame, geometry := f.index("frame", len(frames)), f.index("geometry", len(geometries))
		if f.err != nil {
			return nil, f.err
		}
		if shapes[geometry] == nil {
			parts, err := readGeometry(geometries[geometry], atomic, r)
			if err != nil {
				return nil, fmt.Errorf("geometry %d: %w", geometry, err)
			}
			shapes[geometry] = &model.Mesh{Parts: parts}
		}
		if triangles += shapes[geometry].Triangles(); triangles > maxTriangles {
			return nil, errTooLarge
		}
		all = append(all, Atomic{frames[frame], shapes[geometry].Parts})
	}
	return all, nil
}

// readFrames returns each frame's matrix with those of its parents applied.
func readFrames(clump node) ([]model.Matrix, error) {
	const frameSize = 56
	list, err := clump.child(frameListChunk)
	if err != nil {
		return nil, err
	}
	f := list.fields("frame list")
	frames := make([]model.Matrix, f.count(frameSize))
	for i := range frames {
		frames[i] = model.Matrix{Right: f.vec3(), Up: f.vec3(), At: f.vec3(), Position: f.vec3()}
		if parent := f.u32(); uint64(parent) < uint64(i) {
			frames[i] = frames[i].Then(frames[parent])
		}
		if m := frames[i]; max(m.Right.Length(), m.Up.Length(), m.At.Length(), m.Position.Length()) > maxNumber {
			f.failf("frame %d is out of all proportion", i)
		}
		f.skip(4)
	}
	return frames, f.err
}
