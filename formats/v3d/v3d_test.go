package v3d

import (
	"math"
	"slices"
	"testing"

	"rummage/formats/internal/scenetest"
	"rummage/formats/model"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/internal/samplefile"
)

func sample(bones ...samplefile.Bone) []byte {
	nan := float32(math.NaN())
	part := model.Part{
		Material:  model.Material{TextureName: "skin.tga", Blend: model.Blended},
		Triangles: [][3]uint32{{0, 1, 2}},
		Vertices: []model.Vertex{
			{Normal: model.Vec3{X: 2}}, {Position: model.Vec3{X: 1}, Normal: model.Vec3{X: nan, Y: nan, Z: nan}},
			{Position: model.Vec3{Y: 1}, UV: [2]float32{0.25, 3}},
		},
		Weights: []model.Weights{{{Bone: 1, Share: 0.6}, {Share: 0.2}, {Bone: 255}}, {{Bone: 9, Share: 1}}, {}},
	}
	coarse := part
	coarse.Material = model.Material{TextureName: "far.tga", OneSided: true}
	mesh := &model.Mesh{Name: "body", Parts: []model.Part{part, part}, Coarser: &model.Mesh{Parts: []model.Part{coarse}}}
	return samplefile.V3D(mesh, model.Vec3{X: 10}, bones...)
}

var bones = []samplefile.Bone{{Name: "hand", Parent: 1, Position: model.Vec3{X: 3}}, {Name: "root", Parent: -1}}

func TestStaticMesh(t *testing.T) {
	scene := pt.Must(Decode(sample()))
	scenetest.Check(t, scene)
	part := scene.Instances[0].Mesh.Parts[1]
	if want := [3]model.Vec3{{X: -10}, {X: -10, Y: 1}, {X: -11}}; scenetest.Corners(part, 0) != want {
		t.Errorf("the triangle is %v, want %v", scenetest.Corners(part, 0), want)
	}
	scenetest.Near(t, "a stored normal", part.Vertices[0].Normal, model.Vec3{X: -1})
	scenetest.Near(t, "a normal that was NaN", part.Vertices[2].Normal, model.Vec3{Z: 1})
	if m := part.Material; m.TextureName != "skin.tga" || m.OneSided || m.Blend != model.Blended || part.Weights != nil {
		t.Errorf("the part is %+v", part)
	}
	far := scene.AtDetail(5).Instances[0].Mesh.Parts[0].Material
	if scene.Details() != 2 || far.TextureName != "far.tga" || !far.OneSided || scene.Triangles() != 2 {
		t.Errorf("of %d levels of detail, the last has %+v", scene.Details(), far)
	}
}

func TestCharacter(t *testing.T) {
	scene := pt.Must(Decode(sample(bones...)))
	scenetest.Check(t, scene)
	scenetest.Near(t, "the hand", scene.Skeleton.Rest(0).Position, model.Vec3{X: -3})
	want := []model.Weights{{{Bone: 1, Share: 0.75}, {Share: 0.25}}, {{Share: 1}}, {{Share: 1}}}
	if got := scene.Instances[0].Mesh.Parts[0].Weights; !slices.Equal(got, want) {
		t.Errorf("the weights are %v, want %v", got, want)
	}
	_, err := Decode(sample(samplefile.Bone{}))
	pt.Refused(t, err, "loop")
}

func TestASphereIs44BytesWhateverItSays(t *testing.T) {
	data := sample()
	data = slices.Insert(data, 40, pt.Hex("48505343 04000000 00000000 FFFFFFFF"+pt.Zeros(36))...)
	if scene := pt.Must(Decode(data)); scene.Triangles() != 2 {
		t.Errorf("there are %d triangles", scene.Triangles())
	}
	_, err := Decode(data[:300])
	pt.Refused(t, err, "truncated")
}

func FuzzV3D(f *testing.F) {
	f.Add(sample())
	f.Add(sample(bones...))
	f.Fuzz(func(t *testing.T, data []byte) {
		if scene, err := Decode(data); err == nil {
			scenetest.Check(t, scene)
		}
	})
}
