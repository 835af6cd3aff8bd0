package clump

import (
	"slices"

	"rummage/formats/model"
)

// tidy gives one part for each material that can be told apart once stored. Its vertices are
// all used and all differ, and each has a normal and weights, if only to bone 0.
func tidy(parts []model.Part) []model.Part {
	var materials []model.Material
	groups := map[model.Material][]model.Part{}
	for _, part := range parts {
		m := model.Material{
			Color: part.Material.Color, TextureName: part.Material.TextureName, Sampler: part.Material.Sampler,
		}
		if groups[m] == nil {
			materials = append(materials, m)
		}
		groups[m] = append(groups[m], part)
	}
	var tidied []model.Part
	for _, m := range materials {
		if part := weld(groups[m]); len(part.Triangles) > 0 {
			part.Material = m
			tidied = append(tidied, part)
		}
	}
	return tidied
}

func weld(parts []model.Part) model.Part {
	var s shape
	var b batch
	seen := vertexSet{}
	for _, part := range parts {
		vertices := withNormals(part)
		for _, t := range part.Triangles {
			var indices [3]uint32
			for i, index := range t {
				c := corner{vertices[index], model.Weigh()}
				if part.Weights != nil {
					c.weights = part.Weights[index]
				}
				indices[i] = seen.index(&s, c)
			}
			b.add(indices[:], indices[:], false)
		}
	}
	return model.Part{Vertices: s.vertices, Weights: s.weights, Triangles: b.triangles}
}

// withNormals gives a vertex that has none the mean of its faces', by their areas.
func withNormals(part model.Part) []model.Vertex {
	vertices := slices.Clone(part.Vertices)
	sums := make([]model.Vec3, len(vertices))
	for _, t := range part.Triangles {
		a, b, c := vertices[t[0]].Position, vertices[t[1]].Position, vertices[t[2]].Position
		for _, index := range t {
			sums[index] = sums[index].Add(b.Sub(a).Cross(c.Sub(a)))
		}
	}
	for i := range vertices {
		for _, instead := range []model.Vec3{sums[i].Unit(), {Y: 1}} {
			if vertices[i].Normal == (model.Vec3{}) {
				vertices[i].Normal = instead
			}
		}
	}
	return vertices
}
