package clump

import (
	"errors"
	"fmt"
	"slices"

	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// What the games take in one geometry.
const (
	maxVertices  = 1<<16 - 1
	maxMaterials = 16
)

// Matches reports whether data is a clump, even a damaged one, from which [WriteModel] can take a version.
func Matches(data []byte) bool {
	kind, children, _ := open(data)
	_, found := chunk.Find(children, chunk.Struct)
	return found && kind == clumpChunk
}

// WriteModel returns a plain clump that can take the place of like: it has that one's version and, if skinned, its
// frames, so the bones must be the same. With nil for like, the version is 3.5 and the bones must come depth first.
// The atomics' matrices are left out, as the game ignores a model's frames.
func WriteModel(m *Model, like []byte) ([]byte, error) {
	w := modelWriter{stamp: writtenStamp, skeleton: m.Skeleton}
	if err := w.follow(like); err != nil {
		return nil, err
	}
	var geometries, atomics [][]byte
	for i, atomic := range m.Atomics {
		geometry, plugins, err := w.piece(tidy(atomic.Parts))
		if err != nil {
			return nil, fmt.Errorf("mesh %d %w", i+1, err)
		}
		geometries = append(geometries, geometry)
		atomics = append(atomics, w.atomic(w.anchors[min(i, len(w.anchors)-1)], i, plugins))
	}
	return w.clump(w.frames, geometries, atomics), nil
}

type modelWriter struct {
	stamp
	skeleton model.Skeleton
	bones    []bone
	frames   []byte // the whole chunk
	anchors  []int  // each atomic's frame; the last serves for any further
	unlit    bool   // no geometry of the old model takes light
}

// follow settles the version and the frames.
func (w *modelWriter) follow(like []byte) error {
	_, old, _ := open(like)
	if Matches(like) {
		header, _ := chunk.Find(old, chunk.Struct)
		w.stamp = stamp(header.Stamp)
		geometries, _ := geometriesOf(old)
		w.unlit = !slices.ContainsFunc(geometries, func(g node) bool { return formatOf(g).has(takesLight) })
	} else if like != nil {
		return errors.New("the old model is not a RenderWare clump, so its version is not known")
	}
	w.anchors = []int{0}
	r, _ := openRig(like)
	switch {
	case w.skeleton == nil:
		w.frames = w.record(frameListChunk, appendFrame(words(1), model.Identity(), noParent), w.wrap(chunk.Extension))
		return nil
	case w.version() >= firstWithGeometrySkins && w.version() < firstWithoutLighting:
		return errors.New("skins of RenderWare 3.2 and 3.3 cannot be written")
	case r == nil:
		r = w.makeFrames()
	default:
		w.keepFrames(old)
	}
	w.bones = r.bones
	r.inverseBinds = make([]model.Matrix, len(r.bones))
	sameParent := func(a, b model.Bone) bool { return a.Parent == b.Parent }
	if len(r.bones) > maxBones || !slices.EqualFunc(r.skeleton(), w.skeleton, sameParent) {
		return errors.New("the bones are not in the order that the clump needs")
	}
	return nil
}

func formatOf(geometry node) format { return format(geometry.fields("geometry").u32()) }

func (w *modelWriter) keepFrames(old node) {
	list, _ := chunk.Find(old, frameListChunk)
	w.frames = chunk.Wrap(list.Type, list.Stamp, list.Body)
	atomics, _ := old.children(atomicChunk)
	for i, atomic := range atomics {
		w.anchors = append(w.anchors[:i], int(atomic.fields("atomic").u32()))
	}
}

// makeFrames gives each bone one, under a frame for the whole.
func (w *modelWriter) makeFrames() *rig {
	const bonesVersion, keySize = 0x100, 36
	r := &rig{}
	var list []byte
	for i, b := range w.skeleton {
		row := bone{id: uint32(i), index: uint32(i)}
		later := w.skeleton[i+1:]
		if slices.ContainsFunc(later, func(other model.Bone) bool { return other.Parent == b.Parent }) {
			row.flags |= hasSibling
		}
		if len(later) == 0 || later[0].Parent != i {
			row.flags |= endsBranch
		}
		r.bones = append(r.bones, row)
		list = append(list, words(row.id, row.index, row.flags)...)
	}
	frames := appendFrame(words(uint32(len(w.skeleton)+1)), model.Identity(), noParent)
	plugins := w.wrap(chunk.Extension)
	for i, b := range w.skeleton {
		frames = appendFrame(frames, w.skeleton.Rest(i), uint32(b.Parent+1))
		body := words(bonesVersion, uint32(i), 0)
		if i == 0 {
			body = append(words(bonesVersion, 0, uint32(len(w.skeleton)), 0, keySize), list...)
		}
		plugins = append(plugins, w.wrap(chunk.Extension, w.wrap(bonesPlugin, body))...)
	}
	w.frames = w.record(frameListChunk, frames, plugins)
	return r
}

// piece returns a geometry, and the plug-ins of its atomic.
func (w *modelWriter) piece(parts []model.Part) (geometry, plugins []byte, err error) {
	var weights []model.Weights
	flags := hasStrips | hasNormals | takesLight
	for _, part := range parts {
		weights = append(weights, part.Weights...)
		if part.Material.Color != white {
			flags |= takesTint
		}
	}
	switch {
	case len(weights) > maxVertices:
		return nil, nil, fmt.Errorf("has %d vertices, and the game takes at most %d in one", len(weights), maxVertices)
	case len(parts) > maxMaterials:
		return nil, nil, fmt.Errorf("has %d materials, and the game takes at most %d in one", len(parts), maxMaterials)
	}
	if anyVertex(parts, func(v model.Vertex) bool { return v.Color != white }) {
		flags |= hasColors
	}
	if w.unlit && flags.has(hasColors) {
		flags &^= takesLight
	}
	var skin []byte
	switch {
	case w.skeleton == nil:
	case w.version() < firstWithGeometrySkins:
		plugins = w.oldSkin(weights)
	default:
		const genericPipeline = 1
		skin = w.skin(weights)
		plugins = w.wrap(rightsPlugin, words(skinPlugin, genericPipeline))
	}
	geometry, err = w.geometry(parts, flags, skin)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot be written: %w", err)
	}
	return geometry, plugins, nil
}

// firstWithGeometrySkins is the version in which the skin moved from the atomic to the geometry.
const firstWithGeometrySkins = 0x32000

func (w *modelWriter) oldSkin(weights []model.Weights) []byte {
	body := appendWeights(words(uint32(len(w.bones)), uint32(len(weights))), weights)
	for i, b := range w.bones {
		body = appendMatrix(append(body, words(b.id, b.index, b.flags)...), w.skeleton[i].InverseBind)
	}
	return w.wrap(skinPlugin, body)
}

func (w *modelWriter) skin(weights []model.Weights) []byte {
	var used []byte
	most := 1
	for _, row := range weights {
		for slot, weight := range row {
			if weight.Share > 0 {
				used = append(used, byte(weight.Bone))
				most = max(most, slot+1)
			}
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	body := appendWeights(append([]byte{byte(len(w.bones)), byte(len(used)), byte(most), 0}, used...), weights)
	for _, b := range w.skeleton {
		body = appendMatrix(body, b.InverseBind)
	}
	return w.wrap(skinPlugin, body, words(0, 0, 0)) // the mesh is not split by bones
}

func appendWeights(out []byte, weights []model.Weights) []byte {
	for _, row := range weights {
		out = append(out, byte(row[0].Bone), byte(row[1].Bone), byte(row[2].Bone), byte(row[3].Bone))
	}
	for _, row := range weights {
		out = appendFloats(out, row[0].Share, row[1].Share, row[2].Share, row[3].Share)
	}
	return out
}

// appendMatrix leaves the flags clear, which promises nothing about the matrix.
func appendMatrix(out []byte, m model.Matrix) []byte {
	for _, row := range []model.Vec3{m.Right, m.Up, m.At, m.Position} {
		out = appendFloats(out, row.X, row.Y, row.Z, 0)
	}
	return out
}

// Extras names what a clump holds that [WriteModel] does not write.
func Extras(data []byte) []string {
	_, clump, _ := open(data)
	geometries, _ := geometriesOf(clump)
	var names []string
	for _, g := range geometries {
		f := g.fields("geometry")
		f.skip(12)
		if f.u32() > 1 {
			names = append(names, "morph targets")
		}
		if formatOf(g).uvSets() > 1 {
			names = append(names, "second set of UVs")
		}
		list, _ := g.child(materialListChunk)
		materials, _ := list.children(materialChunk)
		if slices.ContainsFunc(materials, func(m node) bool { return m.plugin(effectsPlugin) != nil }) {
			names = append(names, "material effects")
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
