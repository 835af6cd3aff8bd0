package gltf

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"image/color"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"rummage/formats/model"
)

var roughly = cmpopts.EquateApprox(0, 1e-4)

func glb(t testing.TB, scene *model.Scene) []byte {
	var out bytes.Buffer
	if err := Write(&out, scene); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// numbers is the buffer of the documents below, with the offset of each array.
var numbers = func() (out []byte) {
	for _, array := range []any{
		[]float32{0, 0, 0, 9, 1, 0, 0, 9, 0, 1, 0, 9, 0, 0, 0, 9}, // 0: positions, with a stride of 16
		[]float32{1, 1, 0}, []uint8{3, 0, 0, 0}, // 64, 76: the last position, and its row
		[]uint16{0, 0, 65535, 0, 0, 65535, 65535, 65535},               // 80: UVs
		[]uint8{0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0},        // 96: joints
		[]uint8{255, 0, 0, 0, 255, 0, 0, 0, 51, 204, 0, 0, 0, 0, 0, 0}, // 112: weights
		[]float32{1, 2},                         // 128: times
		[]int16{0, 0, 0, 32767, 0, 0, 32767, 0}, // 136: turns
		[]float32{0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0}, // 152: a cubic curve
	} {
		out, _ = binary.Append(out, le, array)
	}
	return out
}()

// asBlenderWrites has a scaled armature with a tip listed before its foot, a skinned strip, and a mirrored hat on the tip.
const asBlenderWrites = `{"asset": {"version": "2.0"}, "scenes": [{"nodes": [2]}],
"nodes": [{"name": "tip", "translation": [0, 1, 0], "children": [4]}, {"name": "foot", "children": [0]},
  {"name": "Armature", "scale": [2, 2, 2], "translation": [5, 0, 0], "children": [3, 1]},
  {"name": "body", "mesh": 0, "skin": 0, "translation": [99, 0, 0]}, {"name": "hat", "mesh": 0, "scale": [-1, 1, 1]}],
"skins": [{"joints": [0, 1], "inverseBindMatrices": 7}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_1": 1, "JOINTS_0": 2, "WEIGHTS_0": 3}, "mode": 5,
  "material": 0, "targets": [{"POSITION": 0}]}, {"attributes": {"POSITION": 0}, "mode": 1}]}],
"materials": [{"name": "Skin", "pbrMetallicRoughness": {"baseColorFactor": [0.21586, 1, 0, 1],
  "baseColorTexture": {"index": 0, "texCoord": 1, "extensions": {"KHR_texture_transform": {"scale": [2, 1]}}}}}],
"textures": [{"source": 0, "sampler": 0}], "samplers": [{"wrapS": 33071, "magFilter": 9728}],
"images": [{"uri": "textures/old%%20paint.png"}],
"animations": [{"name": "nod", "channels": [{"sampler": 0, "target": {"node": 0, "path": "rotation"}},
  {"sampler": 1, "target": {"node": 1, "path": "translation"}}, {"sampler": 1, "target": {"node": 0, "path": "scale"}}],
  "samplers": [{"input": 4, "output": 5, "interpolation": "STEP"}, {"input": 4, "output": 6, "interpolation": "CUBICSPLINE"}]}],
"accessors": [{"bufferView": 1, "componentType": 5126, "count": 4, "type": "VEC3", "sparse": {"count": 1,
    "indices": {"bufferView": 0, "byteOffset": 76, "componentType": 5121}, "values": {"bufferView": 0, "byteOffset": 64}}},
  {"bufferView": 0, "byteOffset": 80, "componentType": 5123, "normalized": true, "count": 4, "type": "VEC2"},
  {"bufferView": 0, "byteOffset": 96, "componentType": 5121, "count": 4, "type": "VEC4"},
  {"bufferView": 0, "byteOffset": 112, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC4"},
  {"bufferView": 0, "byteOffset": 128, "componentType": 5126, "count": 2, "type": "SCALAR"},
  {"bufferView": 0, "byteOffset": 136, "componentType": 5122, "normalized": true, "count": 2, "type": "VEC4"},
  {"bufferView": 0, "byteOffset": 152, "componentType": 5126, "count": 6, "type": "VEC3"},
  {"bufferView": 2, "componentType": 5126, "count": 2, "type": "MAT4"}],
"bufferViews": [{"buffer": 0, "byteLength": 224}, {"buffer": 0, "byteLength": 64, "byteStride": 16}, {"buffer": 1, "byteLength": 128}],
"buffers": [{"uri": "shape.bin"}, {"uri": "data:application/octet-stream;base64,%s"}]}`

func blenderText() string {
	lowered := model.Rigid(model.Vec3{Y: -1}, model.Quat{W: 1})
	matrices, _ := binary.Append(nil, le, append(columns(lowered), columns(model.Identity())...))
	return fmt.Sprintf(asBlenderWrites, base64.StdEncoding.EncodeToString(matrices))
}

func folder(t testing.TB) func(string) ([]byte, error) {
	data := glb(t, waving())
	files := map[string][]byte{"shape.bin": numbers, "textures/old paint.png": data[bytes.Index(data, []byte("\x89PNG")):]}
	return func(name string) ([]byte, error) {
		if !fs.ValidPath(name) {
			panic(name + " was asked for") // a fuzz target may not use its caller's t
		}
		if files[name] == nil {
			return nil, fs.ErrNotExist
		}
		return files[name], nil
	}
}

func opened(t *testing.T, data []byte) *File {
	t.Helper()
	f, err := Open(data, folder(t))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	want := waving()
	part := &want.Instances[0].Mesh.Parts[0]
	part.Material.Sampler = model.Sampler{U: model.Mirror, V: model.Clamp, Nearest: true}
	part.Material.Color = color.NRGBA{R: 1, G: 99, B: 254, A: 7}
	f := opened(t, glb(t, want))
	got, leftOut, err := f.Model()
	if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(model.Scene{}, "Clips")); err != nil || leftOut != nil || diff != "" {
		t.Errorf("error %v, left out %q, difference:\n%s", err, leftOut, diff)
	}
	got, _, err = f.Clip(0)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want.Skeleton.Pose(want.Clips[0], 1.5), got.Skeleton.Pose(got.Clips[0], 1.5), roughly); diff != "" {
		t.Error(diff)
	}
}

func TestModelIsReadAsItIsSeen(t *testing.T) {
	f := opened(t, []byte(byteOrderMark+blenderText()))
	scene, leftOut, err := f.Model()
	if err != nil {
		t.Fatal(err)
	}
	body, hat := scene.Instances[0].Mesh.Parts[0], scene.Instances[1].Mesh.Parts[0]
	if v := body.Vertices[3]; v.Position != (model.Vec3{X: 7, Y: 2}) || v.UV != [2]float32{2, 1} {
		t.Errorf("the body's last vertex is %+v", v)
	}
	if want := [][3]uint32{{0, 1, 2}, {2, 1, 3}}; !slices.Equal(body.Triangles, want) || hat.Triangles[0] != [3]uint32{1, 0, 2} {
		t.Errorf("triangles %v, and mirrored %v", body.Triangles, hat.Triangles)
	}
	if diff := cmp.Diff(model.Weights{{Bone: 1, Share: 0.8}, {Share: 0.2}}, body.Weights[2], roughly); diff != "" {
		t.Error(diff)
	}
	if hat.Vertices[3].Position != (model.Vec3{X: 3, Y: 4}) || hat.Weights[3] != (model.Weights{{Share: 1}}) {
		t.Errorf("the hat is %+v", hat)
	}
	if tip := scene.Skeleton[0]; tip.Parent != 1 || tip.InverseBind.Inverse().Position != (model.Vec3{X: 5, Y: 2}) {
		t.Errorf("the tip is %+v", tip)
	}
	m := body.Material
	if m.TextureName != "old paint" || m.Texture == nil || m.Color.R != 128 || m.Sampler != (model.Sampler{U: model.Clamp, Nearest: true}) {
		t.Errorf("material %+v", m)
	}
	if len(leftOut) != 4 || !strings.Contains(leftOut[0], "morph targets (shape keys) of body") || !strings.Contains(leftOut[1], "lines") {
		t.Errorf("left out %q", leftOut)
	}
	if got := f.Outside(); !slices.Equal(got, []string{"shape.bin", "textures/old paint.png"}) {
		t.Errorf("outside files %q", got)
	}
}

func TestClipIsResampledAndStartsAtZero(t *testing.T) {
	scene, leftOut, err := opened(t, []byte(blenderText())).Clip(0)
	if err != nil {
		t.Fatal(err)
	}
	clip := scene.Clips[0]
	// Half-way the foot is at (0.5, 0.5) in its armature, and the tip has not yet turned.
	want := model.Compose(model.Vec3{X: 6, Y: 3}, model.Quat{W: 1}, model.Vec3{X: 2, Y: 2, Z: 2})
	if diff := cmp.Diff(want, scene.Skeleton.Pose(clip, 0.5)[0], roughly); diff != "" || clip.Duration != 1 {
		t.Errorf("it lasts %v s; difference:\n%s", clip.Duration, diff)
	}
	if got := clip.Tracks[0].TurnAt(1); got != (model.Quat{Z: 1}) || !slices.Equal(leftOut, []string{"the scaling of tip"}) {
		t.Errorf("the last turn is %v; left out %q", got, leftOut)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range [][3]string{
		{`"scenes"`, `"extensionsRequired": ["KHR_draco_mesh_compression"], "scenes"`, "Draco"},
		{`"scenes"`, `"extensionsRequired": ["KHR_texture_basisu"], "scenes"`, "KHR_texture_basisu"},
		{`"2.0"`, `"1.0"`, "not glTF 2"},
		{`"2.0"},`, `"2.0"}`, "JSON is damaged"},
		{`shape.bin`, `lost.bin`, "lost.bin"},
		{`shape.bin`, `caf%E9.bin`, "café.bin"},
		{`shape.bin`, `../shape.bin`, "outside its own folder"},
		{`shape.bin`, `a/%2e%2e/%2E%2E%2Fshape.bin`, "outside its own folder"},
		{`shape.bin`, `..\\shape.bin`, "outside its own folder"},
		{`shape.bin`, `/shape.bin`, "outside its own folder"},
		{`shape.bin`, `C%3A/shape.bin`, "outside its own folder"},
		{`textures/old`, `file:///old`, "outside its own folder"},
		{`textures/old%20paint.png`, `shape.bin`, "neither a PNG"},
		{`"children": [4]`, `"children": [4, 2]`, "loop"},
		{`"children": [4]`, `"children": [4, 3]`, "two parents"},
		{`"count": 4, "type": "VEC3"`, `"count": 5, "type": "VEC3"`, "truncated"},
		{`"count": 4, "type": "VEC3"`, `"count": 99999999999, "type": "VEC3"`, "limit"},
		{`"count": 4, "type": "VEC2"`, `"count": 3, "type": "VEC2"`, "4 positions, and 3"},
		{`"byteOffset": 76`, `"byteOffset": 112`, "row 255"},
		{`"joints": [0, 1]`, `"joints": [0]`, "joint 1"},
		{`"joints": [0, 1]`, `"joints": []`, "the skin of body has no joints"},
		{`"mode": 5`, `"mode": 5, "indices": 1`, "not SCALAR"},
		{`[2, 2, 2]`, `[2, 2, 1e30]`, "proportion"},
	} {
		f, err := Open([]byte(strings.Replace(blenderText(), c[0], c[1], 1)), folder(t))
		if err == nil {
			_, _, err = f.Model()
		}
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s, want an error with %q, got %v", c[1], c[2], err)
		}
	}
	whole := glb(t, waving())
	for size := 4; size < len(whole); size += 7 {
		if _, err := Open(whole[:size], nil); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add([]byte(blenderText()))
	f.Add(glb(f, waving()))
	beside := folder(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Open(data, beside)
		if err != nil {
			return
		}
		if scene, _, err := file.Model(); err == nil {
			if err := scene.Skeleton.Check(); err != nil {
				t.Fatal(err)
			}
			skin := scene.Skeleton.Skin(scene.Skeleton.Pose(nil, 0))
			for _, instance := range scene.Instances {
				for _, part := range instance.Mesh.Parts {
					posed := part.AppendPosed(nil, skin)
					for _, triangle := range part.Triangles {
						_ = posed[slices.Max(triangle[:])]
					}
				}
			}
		}
		if scene, _, err := file.Clip(0); err == nil {
			scene.Skeleton.Pose(scene.Clips[0], 0.5)
		}
	})
}
