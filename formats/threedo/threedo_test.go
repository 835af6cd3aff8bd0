package threedo

import (
	"encoding/binary"
	"image/color"
	"testing"

	"rummage/formats/internal/scenetest"
	"rummage/formats/model"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/internal/samplefile"
)

var palette = color.Palette{color.Black, color.NRGBA{R: 9, G: 8, B: 7, A: 255}}

func tank() []byte {
	square := []model.Vec3{{Z: 1}, {X: 1, Z: 1}, {X: 1, Y: 2, Z: 1}, {Y: 2, Z: 1}}
	turret := samplefile.Piece{
		Name: "turret", Offset: model.Vec3{Y: 4, Z: 0.5}, Plate: true,
		Polygons: []samplefile.Polygon{{Corners: square[:3], Color: 1}},
		Children: []samplefile.Piece{{Name: "flare", Offset: model.Vec3{Z: -8}}},
	}
	return samplefile.ThreeDO(samplefile.Piece{
		Name: "base", Offset: model.Vec3{X: 10}, Plate: true, Children: []samplefile.Piece{turret, turret},
		Polygons: []samplefile.Polygon{
			{Corners: square, Texture: "plate"}, {Corners: square, Texture: "Metal1", Color: 1},
			{Corners: square}, {Corners: square[:2], Color: 1},
		},
	})
}

func TestPieces(t *testing.T) {
	scene := pt.Must(Decode(tank(), palette))
	scenetest.Check(t, scene)
	if len(scene.Instances) != 3 || len(scene.Markers) != 2 || scene.Triangles() != 4 {
		t.Fatalf("%d pieces and %d markers have %d triangles", len(scene.Instances), len(scene.Markers), scene.Triangles())
	}
	base, turret := scene.Instances[0].Mesh.Parts[0], scene.Instances[2]
	if want := [3]model.Vec3{{Z: -1}, {X: 1, Y: 2, Z: -1}, {X: 1, Z: -1}}; scenetest.Corners(base, 0) != want {
		t.Errorf("the first triangle is %v, want %v", scenetest.Corners(base, 0), want)
	}
	if base.Material.TextureName != "Metal1" || base.Material.Color != white || base.Vertices[1].UV != [2]float32{1, 0} {
		t.Errorf("the base is %+v", base)
	}
	if turret.Key != "turret#2" || turret.Mesh.Parts[0].Material.Color != palette[1] || scene.Parents["flare#2"] != turret.Key {
		t.Errorf("the second turret is %+v, and the parents are %v", turret, scene.Parents)
	}
	scenetest.Near(t, "the turret", turret.Matrix.Position, model.Vec3{X: 10, Y: 4, Z: -0.5})
	scenetest.Near(t, "the flare", scene.Markers[0].Position, model.Vec3{X: 10, Y: 4, Z: 7.5})
}

func TestDamage(t *testing.T) {
	data := tank()
	_, err := Decode(data[:len(data)-20], palette)
	pt.Refused(t, err, "truncated")
	child := binary.LittleEndian.Uint32(data[48:])
	binary.LittleEndian.PutUint32(data[child+44:], child)
	_, err = Decode(data, palette)
	pt.Refused(t, err, "loop")
}

func FuzzThreeDO(f *testing.F) {
	f.Add(tank())
	f.Fuzz(func(t *testing.T, data []byte) {
		if scene, err := Decode(data, palette); err == nil {
			scenetest.Check(t, scene)
		}
	})
}
