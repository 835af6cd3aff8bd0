package clump

import (
	"encoding/binary"
	"errors"
	"slices"

	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// Model is a clump with its skin.
type Model struct {
	Atomics  []Atomic
	Skeleton model.Skeleton // nil for a rigid model. Its bones are named by number, and parents come first.
	// SkinErr says why the skin cannot be read. The parts then have no weights, and the skeleton is that of the frames.
	SkinErr error
}

// ReadModel is [Read] with the skeleton and the weights. A clump that has only one of the two is rigid.
func ReadModel(data []byte) (*Model, error) {
	r, children := openRig(data)
	if r == nil {
		atomics, err := Read(data)
		return &Model{Atomics: atomics}, err
	}
	atomics, skinErr := readClump(children, r)
	if skinErr == nil && r.inverseBinds != nil {
		return &Model{Atomics: atomics, Skeleton: r.skeleton()}, nil
	}
	atomics, err := Read(data)
	if err != nil || skinErr == nil {
		return &Model{Atomics: atomics}, err
	}
	r.bindToFrames(children)
	return &Model{Atomics: atomics, Skeleton: r.skeleton(), SkinErr: skinErr}, nil
}

// Bones counts those of a skinned clump, without reading any vertex. It is 0 for anything else.
func Bones(data []byte) int {
	if r, _ := openRig(data); r != nil {
		return len(r.bones)
	}
	return 0
}

// rig is a clump's list of bones, and what its skins have added so far.
type rig struct {
	bones        []bone
	frames       map[uint32]int // by bone ID
	inverseBinds []model.Matrix
}

// bone is a row of the list, which runs depth first.
type bone struct{ id, index, flags uint32 }

// A bone's flags.
const (
	endsBranch = 1 // it has no child
	hasSibling = 2 // that is still to come
)

// openRig returns nil for all but a whole clump with a list of bones and a skin.
func openRig(data []byte) (*rig, node) {
	kind, children, err := open(data)
	if err != nil || kind != clumpChunk {
		return nil, nil
	}
	geometries, _ := geometriesOf(children)
	atomics, _ := children.children(atomicChunk)
	if !slices.ContainsFunc(append(geometries, atomics...), func(n node) bool { return n.plugin(skinPlugin) != nil }) {
		return nil, nil
	}
	list, _ := children.child(frameListChunk)
	extensions, _ := list.children(chunk.Extension)
	r := &rig{frames: map[uint32]int{}}
	for frame, plugins := range extensions {
		if c, found := chunk.Find(plugins, bonesPlugin); found {
			r.readBones(frame, c.Body)
		}
	}
	if len(r.bones) == 0 {
		return nil, nil
	}
	return r, children
}

// plugin is the body of one in the node's extension, or nil.
func (n node) plugin(kind uint32) []byte {
	plugins, _ := n.child(chunk.Extension)
	c, _ := chunk.Find(plugins, kind)
	return c.Body
}

// maxBones is as many as a skin's bytes can name.
const maxBones = 255

func (r *rig) readBones(frame int, body []byte) {
	f := fields{rest: body, order: le}
	f.skip(4)
	r.frames[f.u32()] = frame
	count := f.count(12)
	f.skip(8)
	if len(r.bones) > 0 || count > maxBones {
		return
	}
	for range count {
		r.bones = append(r.bones, bone{f.u32(), f.u32(), f.u32()})
	}
}

func (r *rig) skeleton() model.Skeleton {
	skeleton := make(model.Skeleton, len(r.bones))
	parent := -1
	var waiting []int
	for i, b := range r.bones {
		skeleton[i] = model.Bone{Name: model.BoneName(i), Parent: parent, InverseBind: r.inverseBinds[i]}
		if b.flags&hasSibling != 0 {
			waiting = append(waiting, parent)
		}
		switch last := len(waiting) - 1; {
		case b.flags&endsBranch == 0:
			parent = i
		case last >= 0:
			parent = waiting[last]
			waiting = waiting[:last]
		default:
			parent = -1
		}
	}
	return skeleton
}

// bindToFrames is second best: in some real models the frames disagree with the skin.
func (r *rig) bindToFrames(clump node) {
	frames, _ := readFrames(clump)
	r.inverseBinds = slices.Repeat([]model.Matrix{model.Identity()}, len(r.bones))
	for i, b := range r.bones {
		if frame, known := r.frames[b.id]; known && frame < len(frames) {
			r.inverseBinds[i] = frames[frame].Inverse()
		}
	}
}

// readSkin returns the rows of weights of one piece, or nil if it has no skin.
func (r *rig) readSkin(geometry, atomic node, form format, vertices uint32) ([]model.Weights, error) {
	f := &fields{what: "skin", rest: geometry.plugin(skinPlugin), order: le}
	var rows []model.Weights
	switch {
	case f.rest == nil && atomic.plugin(skinPlugin) == nil:
		return nil, nil
	case f.rest == nil && form.has(isNative):
		return nil, errors.New("the skin of this native geometry is unsupported")
	case f.rest == nil:
		f.rest = atomic.plugin(skinPlugin)
		bones := f.u32()
		f.skip(4) // the count of vertices again
		rows = readWeights(f, vertices, 4, 4)
		r.readMatrices(f, bones, 12)
	case form.has(isNative):
		rows = r.readNativeSkin(f, vertices)
	default:
		bones, used, _ := readSkinHeader(f)
		if len(used) == 0 {
			f.failf("the skin is of an unsupported version")
		}
		rows = readWeights(f, vertices, 4, 4)
		r.readMatrices(f, bones, 0)
	}
	for _, row := range rows {
		for _, w := range row {
			if int(w.Bone) >= len(r.bones) {
				f.failf("the skin asks for bone %d, and there are %d", w.Bone, len(r.bones))
			}
		}
	}
	return rows, f.err
}

func readSkinHeader(f *fields) (bones uint32, used []byte, perVertex uint32) {
	bones = f.u8()
	usedCount := f.u8()
	perVertex = f.u8()
	f.skip(1)
	return bones, f.take(uint64(usedCount)), perVertex
}

func (r *rig) readNativeSkin(f *fields, vertices uint32) []model.Weights {
	f.skip(chunk.HeaderSize)
	if f.u32() != gameCube {
		f.failf("only the GameCube's native skins can be read")
	}
	bones, used, perVertex := readSkinHeader(f)
	rows := []model.Weights{}
	if perVertex == 1 {
		for _, bone := range used {
			rows = append(rows, model.Weights{{Bone: uint16(bone), Share: 1}})
		}
	} else {
		rows = readWeights(f, vertices, perVertex, 1)
	}
	f.order = binary.BigEndian
	r.readMatrices(f, bones, 0)
	return rows
}

// readWeights reads every vertex's bones, then their shares: floats, or bytes if shareSize is 1.
func readWeights(f *fields, vertices, perVertex uint32, shareSize uint64) []model.Weights {
	if perVertex < 1 || perVertex > 4 {
		f.failf("the skin has %d weights for each vertex", perVertex)
	}
	bones := f.take(uint64(vertices) * uint64(perVertex))
	if !f.holds(uint64(len(bones)) * shareSize) {
		return nil
	}
	rows := make([]model.Weights, 0, vertices)
	for row := range slices.Chunk(bones, int(perVertex)) {
		var weights model.Weights
		for i, bone := range row {
			weights[i].Bone = uint16(bone)
			if shareSize == 1 {
				weights[i].Share = float32(f.u8())
			} else {
				weights[i].Share = f.f32()
			}
		}
		rows = append(rows, model.Weigh(weights[:]...))
	}
	return rows
}

// readMatrices passes over the fourth word of each row, which holds flags and junk.
func (r *rig) readMatrices(f *fields, count uint32, gap uint64) {
	const smallest, largest = 1e-6, 1e6
	if int64(count) != int64(len(r.bones)) {
		f.failf("the skin has %d bones, and the skeleton %d", count, len(r.bones))
	}
	row := func() model.Vec3 {
		v := f.vec3()
		f.skip(4)
		return v
	}
	r.inverseBinds = make([]model.Matrix, len(r.bones))
	for i := range r.inverseBinds {
		f.skip(gap)
		m := model.Matrix{Right: row(), Up: row(), At: row(), Position: row()}
		volume := m.Right.Cross(m.Up).Dot(m.At)
		if size := max(volume, -volume); size < smallest || size > largest {
			f.failf("the matrix of bone %d is out of all proportion", i)
		}
		r.inverseBinds[i] = m
	}
}
