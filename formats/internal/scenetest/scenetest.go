// Package scenetest holds decoded scenes to what package model promises.
package scenetest

import (
	"io"
	"testing"

	"rummage/formats/gltf"
	"rummage/formats/model"
)

// Check fails the test if a part is not whole, or if the scene cannot be written as glTF.
func Check(t *testing.T, scene *model.Scene) {
	t.Helper()
	for _, instance := range scene.Instances {
		for mesh := instance.Mesh; mesh != nil; mesh = mesh.Coarser {
			for _, part := range mesh.Parts {
				checkPart(t, part, len(scene.Skeleton))
			}
		}
	}
	if err := gltf.Write(io.Discard, scene); err != nil {
		t.Fatal(err)
	}
}

func checkPart(t *testing.T, part model.Part, bones int) {
	t.Helper()
	count := len(part.Vertices)
	for _, triangle := range part.Triangles {
		if int(max(triangle[0], triangle[1], triangle[2])) >= count {
			t.Fatalf("a triangle is %v, among %d vertices", triangle, count)
		}
	}
	if part.Weights != nil && len(part.Weights) != count || part.Lightmap != nil && len(part.LightUVs) != count {
		t.Fatalf("%d vertices have %d weights and %d lightmap UVs", count, len(part.Weights), len(part.LightUVs))
	}
	for _, weights := range part.Weights {
		for _, w := range weights {
			if int(w.Bone) >= bones {
				t.Fatalf("a vertex goes with bone %d of %d", w.Bone, bones)
			}
		}
	}
}

// Corners are those of a part's triangle.
func Corners(part model.Part, triangle int) (corners [3]model.Vec3) {
	for i, index := range part.Triangles[triangle] {
		corners[i] = part.Vertices[index].Position
	}
	return corners
}

// Near fails the test unless two points are within a thousandth of each other.
func Near(t *testing.T, what string, got, want model.Vec3) {
	t.Helper()
	if !(got.Sub(want).Length() < 1e-3) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
