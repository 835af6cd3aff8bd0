package model

import (
	"image"
	"math"
	"slices"
	"testing"
)

func near(a, b Vec3) bool { return a.Sub(b).Length() < 1e-5 }

func TestPlaceScalesThenRollsPitchesAndYaws(t *testing.T) {
	const quarter = math.Pi / 2
	for _, c := range []struct {
		yaw, pitch, roll float32
		from, want       Vec3
	}{
		{quarter, 0, 0, Vec3{Z: 1}, Vec3{X: 4}},
		{0, quarter, 0, Vec3{Y: 1}, Vec3{Z: 3}},
		{0, 0, quarter, Vec3{X: 1}, Vec3{Y: 2}},
		{quarter, quarter, quarter, Vec3{X: 1}, Vec3{X: 2}},
	} {
		at := Vec3{10, 20, 30}
		if got := Place(at, c.yaw, c.pitch, c.roll, Vec3{2, 3, 4}).Point(c.from).Sub(at); !near(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestMovedKeepsFacesAndNormalsOutward(t *testing.T) {
	normal := Vec3{1, 1, 0}.Unit()
	part := Part{
		Vertices:  []Vertex{{Position: Vec3{X: 1}, Normal: normal}, {Position: Vec3{Y: 1}, Normal: normal}, {Position: Vec3{1, 0, 1}, Normal: normal}},
		Triangles: [][3]uint32{{0, 1, 2}},
	}
	moved := part.Moved(Place(Vec3{}, 0, 0, 0, Vec3{-2, 1, 1}))
	corner := func(i int) Vec3 { return moved.Vertices[moved.Triangles[0][i]].Position }
	face, want := corner(1).Sub(corner(0)).Cross(corner(2).Sub(corner(0))).Unit(), Vec3{-1, 2, 0}.Unit()
	if !near(face, want) || !near(moved.Vertices[0].Normal, want) {
		t.Errorf("face %v and normal %v, want %v", face, moved.Vertices[0].Normal, want)
	}
}

func TestSceneCountsEveryInstanceAndNamesMissingTexturesOnce(t *testing.T) {
	mesh := &Mesh{Parts: []Part{
		{Triangles: make([][3]uint32, 2), Material: Material{TextureName: "wall"}},
		{Triangles: make([][3]uint32, 3), Material: Material{TextureName: "roof", Texture: &image.NRGBA{}}},
		{Material: Material{TextureName: "door"}},
		{},
	}}
	scene := Scene{Instances: []Instance{{Mesh: mesh}, {Mesh: mesh}}}
	if got := scene.Triangles(); got != 10 {
		t.Errorf("%d triangles, want 10", got)
	}
	if got := scene.MissingTextures(); !slices.Equal(got, []string{"door", "wall"}) {
		t.Errorf("missing %v", got)
	}
}
