package clump

import (
	"bytes"
	"image/color"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// The fixtures' skeleton is a root with two children. Bone n is bound n units up.
var (
	boneRows    = words(7, 0, 0, 9, 1, hasSibling|endsBranch|8, 8, 2, endsBranch)
	squareBones = []byte{0, 9, 9, 9, 1, 0, 0, 0, 1, 2, 0, 0, 2, 0, 0, 0}
	squareShare = []float32{1, 0, 0, 0, 1, 0, 0, 0, 0.25, 0.75, 0, 0, 1, 0, 0, 0}
)

func storedMatrix(bone float32) []float32 {
	return []float32{1, 0, 0, 3, 0, 1, 0, 99, 0, 0, 1, 99, 0, -bone, 0, 99}
}

func wantSkeleton() (skeleton model.Skeleton) {
	for i, parent := range []int{-1, 0, 0} {
		bind := model.Rigid(model.Vec3{Y: -float32(i)}, model.Quat{W: 1})
		skeleton = append(skeleton, model.Bone{Name: model.BoneName(i), Parent: parent, InverseBind: bind})
	}
	return skeleton
}

func wantWeights() []model.Weights {
	return []model.Weights{
		{{Share: 1}}, {{Bone: 1, Share: 1}}, {{Bone: 2, Share: 0.75}, {Bone: 1, Share: 0.25}}, {{Bone: 2, Share: 1}},
	}
}

// rigged gives a fixture its list of bones, and its atomic some plug-ins.
func rigged(s stamp, data []byte, plugins ...[]byte) []byte {
	_, children, _ := open(data)
	frames, _ := chunk.Find(children, frameListChunk)
	geometries, _ := chunk.Find(children, geometryListChunk)
	bones := wrap(chunk.Extension, wrap(bonesPlugin, words(0x100, 7, 3, 0, 36), boneRows))
	return s.record(clumpChunk, words(1), wrap(frameListChunk, frames.Body, wrap(chunk.Extension), bones),
		wrap(geometryListChunk, geometries.Body), record(atomicChunk, words(1, 0, 5, 0), wrap(chunk.Extension, plugins...)))
}

func skinnedSquares() map[string][]byte {
	matrices := slices.Concat(storedMatrix(0), storedMatrix(1), storedMatrix(2))
	weights := appendFloats(bytes.Clone(squareBones), squareShare...)
	plain := wrap(skinPlugin, []byte{3, 3, 2, 0, 0, 1, 2}, weights, appendFloats(nil, matrices...), make([]byte, 12))
	old := append(words(3, 4), weights...)
	for bone := range 3 {
		old = appendFloats(append(old, boneRows[12*bone:][:12]...), storedMatrix(float32(bone))...)
	}
	native := func(body ...byte) []byte {
		return record(skinPlugin, slices.Concat(words(gameCube), body, bigEndian(matrices), make([]byte, 12)))
	}
	return map[string][]byte{
		"plain":  rigged(writtenStamp, clumpOf(plainHeader(writtenStamp, nil), stripOf(0, 1, 2, 3), plain)),
		"Scooby": rigged(0x310, scoobySquare(), wrap(skinPlugin, old)),
		"GameCube": rigged(writtenStamp,
			gameCubeSquareWith(false, native(3, 3, 2, 0, 0, 1, 2, 0, 0, 1, 0, 1, 2, 2, 0, 128, 0, 128, 0, 32, 96, 128, 0))),
		"GameCube, one bone": rigged(writtenStamp, gameCubeSquareWith(true, native(3, 4, 1, 0, 0, 1, 2, 2))),
	}
}

func TestEverySkinGivesTheSameBonesAndWeights(t *testing.T) {
	for name, data := range skinnedSquares() {
		want := &Model{Atomics: []Atomic{{model.Identity(), wantSquare()}}, Skeleton: wantSkeleton()}
		want.Atomics[0].Matrix.Position = model.Vec3{X: 5, Y: 2}
		want.Atomics[0].Parts[0].Weights = wantWeights()
		if strings.HasSuffix(name, "one bone") {
			want.Atomics[0].Parts[0].Weights[2] = model.Weights{{Bone: 2, Share: 1}}
		}
		got, err := ReadModel(data)
		if diff := cmp.Diff(want, got); err != nil || diff != "" || Bones(data) != 3 {
			t.Errorf("%s: error %v, %d bones, difference:\n%s", name, err, Bones(data), diff)
		}
	}
}

func TestUnreadableSkinLeavesTheBindPose(t *testing.T) {
	for word, data := range map[string][]byte{
		"bone 5":    bytes.Replace(skinnedSquares()["plain"], squareBones[:4], []byte{5, 9, 9, 9}, 1),
		"GameCube":  rigged(writtenStamp, gameCubeSquareWith(false, record(skinPlugin, words(xbox, 0, 0)))),
		"truncated": rigged(0x310, scoobySquare(), wrap(skinPlugin, words(3, 4))),
	} {
		m, err := ReadModel(data)
		if err != nil || m.SkinErr == nil || !strings.Contains(m.SkinErr.Error(), word) {
			t.Fatalf("want a skin's error with %q, got %+v and %v", word, m, err)
		}
		if diff := cmp.Diff(wantSquare(), m.Atomics[0].Parts); diff != "" || m.Skeleton[0].InverseBind.Position.X != -5 {
			t.Errorf("%s: skeleton %v, difference:\n%s", word, m.Skeleton, diff)
		}
	}
	if m, err := ReadModel(rigged(writtenStamp, plainSquare())); err != nil || m.Skeleton != nil || m.SkinErr != nil {
		t.Errorf("bones with no skin give %+v and %v", m, err)
	}
}

// faces lists the triangles whatever their order, each from the same corner.
func faces(parts []model.Part) (all [][3]corner) {
	order := func(a, b corner) int { return int(a.Color.R) - int(b.Color.R) }
	for _, part := range parts {
		for _, t := range part.Triangles {
			var face [3]corner
			for i, index := range t {
				face[i] = corner{part.Vertices[index], part.Weights[index]}
			}
			for face[0] != slices.MinFunc(face[:], order) {
				face = [3]corner{face[1], face[2], face[0]}
			}
			all = append(all, face)
		}
	}
	slices.SortFunc(all, func(a, b [3]corner) int { return slices.CompareFunc(a[:], b[:], order) })
	return all
}

func TestWrittenModelKeepsVersionFramesAndSkin(t *testing.T) {
	likes := skinnedSquares()
	likes["nothing"] = nil
	for name, like := range likes {
		want := &Model{Atomics: []Atomic{{Parts: wantSquare()}}, Skeleton: wantSkeleton()}
		want.Atomics[0].Parts[0].Weights = wantWeights()
		want.Atomics[0].Parts[0].Material.Sampler = model.Sampler{U: model.Clamp, V: model.Mirror, Nearest: true}
		data, err := WriteModel(want, like)
		if err != nil {
			t.Fatal(name, err)
		}
		got, err := ReadModel(data)
		if err != nil || !slices.Equal(got.Skeleton, want.Skeleton) {
			t.Fatalf("%s: %+v, error %v", name, got, err)
		}
		parts, wanted := got.Atomics[0].Parts, want.Atomics[0].Parts
		if !slices.Equal(faces(parts), faces(wanted)) || parts[0].Material != wanted[0].Material {
			t.Errorf("%s: %+v", name, parts)
		}
		if like != nil && (!bytes.Equal(data[8:12], like[8:12]) || got.Atomics[0].Matrix.Position.X != 5) {
			t.Errorf("%s: stamp % X, frame %v", name, data[8:12], got.Atomics[0].Matrix)
		}
	}
}

func TestWriteModelRefusesWhatTheGameCannotTake(t *testing.T) {
	var colourful []model.Part
	for i := range maxMaterials + 1 {
		colourful = append(colourful, wantSquare()[0])
		colourful[i].Material.Color = color.NRGBA{R: uint8(i)}
	}
	var dense model.Part
	for i := range uint32(maxVertices + 3) {
		dense.Vertices = append(dense.Vertices, model.Vertex{Position: model.Vec3{X: float32(i)}})
		dense.Triangles = append(dense.Triangles, [3]uint32{0, 1, i})
	}
	chain := wantSkeleton()
	chain[2].Parent = 1
	for word, m := range map[string]*Model{
		"17 materials":   {Atomics: []Atomic{{Parts: colourful}}},
		"65538 vertices": {Atomics: []Atomic{{Parts: []model.Part{dense}}}},
		"order":          {Skeleton: chain},
	} {
		if _, err := WriteModel(m, skinnedSquares()["plain"]); err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("want an error with %q, got %v", word, err)
		}
	}
}

func TestStripDrawsTheSameTriangles(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	count := func(triangles [][3]uint32) map[[3]uint32]int {
		counts := map[[3]uint32]int{}
		for _, t := range triangles {
			at := slices.Index(t[:], slices.Min(t[:]))
			counts[[3]uint32{t[at], t[(at+1)%3], t[(at+2)%3]}]++
		}
		return counts
	}
	for range 100 {
		var triangles [][3]uint32
		for range 1 + random.IntN(30) {
			corners := random.Perm(7)
			triangles = append(triangles, [3]uint32{uint32(corners[0]), uint32(corners[1]), uint32(corners[2])})
		}
		var b batch
		strip := stripOfTriangles(triangles)
		b.add(strip, strip, true)
		if diff := cmp.Diff(count(triangles), count(b.triangles)); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestExtrasAreNamed(t *testing.T) {
	header := plainHeader(writtenStamp, nil)
	le.PutUint32(header[chunk.HeaderSize+12:], 2)
	if got := Extras(clumpOf(header)); !slices.Equal(got, []string{"morph targets"}) || Extras(plainSquare()) != nil {
		t.Errorf("got %q", got)
	}
}

func FuzzReadModel(f *testing.F) {
	for _, data := range skinnedSquares() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = Extras(data)
		m, err := ReadModel(data)
		if err != nil {
			return
		}
		if err := m.Skeleton.Check(); err != nil {
			t.Fatal(err)
		}
		skin := m.Skeleton.Skin(m.Skeleton.Pose(nil, 0))
		for _, atomic := range m.Atomics {
			for _, part := range atomic.Parts {
				part.AppendPosed(nil, skin)
			}
		}
		_, _ = WriteModel(m, data)
	})
}
