package gltf

import (
	"maps"
	"slices"

	"rummage/formats/model"
)

// piece is a node that others may hang from, and where it is in the model.
type piece struct {
	node     int
	position model.Vec3
}

// hangPieces moves nodes from the top of the scene to under their parents. It must follow the adding of the
// instances and markers, and nothing else. Only pieces that are moved and not turned are taken.
func (b *builder) hangPieces(scene *model.Scene) {
	pieces, node := map[string]piece{}, 0
	for _, instance := range scene.Instances {
		if instance.Mesh.Triangles() == 0 {
			continue
		}
		if m := instance.Matrix; m == model.Rigid(m.Position, model.Quat{W: 1}) {
			pieces[instance.Key] = piece{node, m.Position}
		}
		node++
	}
	for i, marker := range scene.Markers {
		pieces[marker.Key] = piece{node + i, marker.Position}
	}
	hung := map[int]bool{}
	for _, key := range slices.Sorted(maps.Keys(scene.Parents)) {
		child, isPiece := pieces[key]
		parent, hasParent := pieces[scene.Parents[key]]
		if isPiece && hasParent {
			hung[child.node] = true
			b.Nodes[parent.node].Children = append(b.Nodes[parent.node].Children, child.node)
			b.Nodes[child.node].Matrix = nil
			b.Nodes[child.node].Translation = floats(child.position.Sub(parent.position))
		}
	}
	b.Scenes[0].Nodes = slices.DeleteFunc(b.Scenes[0].Nodes, func(node int) bool { return hung[node] })
}
