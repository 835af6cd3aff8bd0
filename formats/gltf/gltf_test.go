package gltf

import (
	"bytes"
	"encoding/json"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"testing"

	"rummage/formats/model"
)

type file struct {
	document
	buffer []byte
}

func written(t *testing.T, scene *model.Scene) (f file) {
	t.Helper()
	var out bytes.Buffer
	if err := Write(&out, scene); err != nil {
		t.Fatal(err)
	}
	data := out.Bytes()
	end := 20 + le.Uint32(data[12:])
	if string(data[:8]) != "glTF\x02\x00\x00\x00" || int(le.Uint32(data[8:])) != len(data) || string(data[16:20]) != "JSON" || end%4 != 0 || len(data)%4 != 0 {
		t.Fatalf("bad header % X on %d bytes", data[:20], len(data))
	}
	if err := json.Unmarshal(data[20:end], &f.document); err != nil {
		t.Fatal(err)
	}
	f.buffer = data[min(int(end)+8, len(data)):]
	return f
}

func (f file) view(n *int) []byte {
	return f.buffer[f.BufferViews[*n].Offset:][:f.BufferViews[*n].Length]
}

func (f file) attribute(mesh int, name string) []float32 {
	return f.numbers(f.Meshes[mesh].Primitives[0].Attributes[name])
}

func leaf() *model.Mesh {
	grey := color.NRGBA{R: 128, G: 255, A: 51}
	return &model.Mesh{Parts: []model.Part{{
		Vertices:  []model.Vertex{{Color: grey}, {Position: model.Vec3{X: 2}}, {Position: model.Vec3{Y: -3}}},
		Triangles: [][3]uint32{{0, 1, 2}},
		Material: model.Material{TextureName: "leaf", Blend: model.CutOut, Texture: &image.NRGBA{
			Pix: []byte{1, 2, 3, 0}, Stride: 4, Rect: image.Rect(0, 0, 1, 1),
		}},
	}, {}}}
}

func TestModelKeepsItsShapeColoursAndTexture(t *testing.T) {
	f := written(t, &model.Scene{Instances: []model.Instance{{Mesh: leaf(), Matrix: model.Identity()}}})
	if got := f.attribute(0, "POSITION"); !slices.Equal(got, []float32{0, 0, 0, 2, 0, 0, 0, -3, 0}) {
		t.Errorf("positions %v", got)
	}
	if a := f.Accessors[0]; !slices.Equal(a.Min, []float32{0, -3, 0}) || !slices.Equal(a.Max, []float32{2, 0, 0}) {
		t.Errorf("bounds %v to %v", a.Min, a.Max)
	}
	if got := f.attribute(0, "COLOR_0"); math.Abs(float64(got[0])-0.21586) > 1e-4 || got[1] != 1 || got[3] != 0.2 {
		t.Errorf("colour %v is not in linear light", got[:4])
	}
	if _, has := f.Meshes[0].Primitives[0].Attributes["NORMAL"]; has || len(f.Meshes[0].Primitives) != 1 {
		t.Errorf("zero normals or an empty part were written: %+v", f.Meshes)
	}
	if m := f.Materials[0]; m.AlphaMode != "MASK" || !m.DoubleSided || len(m.Extensions) != 1 || len(f.ExtensionsUsed) != 1 {
		t.Errorf("material %+v", m)
	}
	picture, err := png.Decode(bytes.NewReader(f.view(f.Images[0].BufferView)))
	if err != nil || picture.At(0, 0) != (color.NRGBA{R: 1, G: 2, B: 3}) {
		t.Errorf("texture %v, error %v", picture, err)
	}
}

func TestInstancesShareAMeshUnlessSheared(t *testing.T) {
	mesh, moved, sheared := leaf(), model.Identity(), model.Identity()
	moved.Position.X, sheared.Up.X = 7, 1
	f := written(t, &model.Scene{
		Instances: []model.Instance{{Mesh: mesh, Matrix: model.Identity()}, {Mesh: mesh, Matrix: moved}, {Mesh: mesh, Matrix: sheared}},
		Markers:   []model.Marker{{Name: "start", Position: model.Vec3{Z: 4}}},
	})
	if len(f.Scenes[0].Nodes) != 4 || len(f.Meshes) != 2 || len(f.Images) != 1 {
		t.Fatalf("%d nodes, %d meshes, %d images", len(f.Scenes[0].Nodes), len(f.Meshes), len(f.Images))
	}
	if got := f.Nodes[1].Matrix; !slices.Equal(got, []float32{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 7, 0, 0, 1}) {
		t.Errorf("matrix %v", got)
	}
	if got := f.attribute(1, "POSITION"); f.Nodes[2].Matrix != nil || got[6] != -3 {
		t.Errorf("the shear is not in the vertices: %v", got)
	}
	if n := f.Nodes[3]; n.Name != "start" || n.Translation[2] != 4 {
		t.Errorf("marker %+v", n)
	}
}

func TestEmptySceneHasNoBuffer(t *testing.T) {
	if f := written(t, &model.Scene{}); len(f.Buffers)+len(f.buffer) > 0 {
		t.Errorf("buffers %v", f.Buffers)
	}
}
