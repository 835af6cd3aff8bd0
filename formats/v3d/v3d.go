// Package v3d reads Red Faction's meshes: V3M, which is static, and V3C, a character with a skeleton.
//
// A header of 40 bytes is followed by little-endian sections, each a tag and a size. A submesh section holds up
// to three levels of detail. Each of those is a block of arrays, which can be read only with the batch records
// that come after it. The layout is from rafalh's rf-reversed and rf-tools.
package v3d

import (
	"errors"
	"fmt"

	"rummage/formats/internal/keys"
	"rummage/formats/internal/volition"
	"rummage/formats/model"
)

const (
	staticSignature    = "D3FR"
	characterSignature = "MCFR"
	version            = 0x40000

	maxBones   = 256 // a vertex names one in a byte
	maxDetails = 8
)

// Decode reads a mesh. Each submesh is an instance of its finest level of detail, with the others as
// [model.Mesh.Coarser]. Materials name their textures, which the caller finds; one that is
// [model.Blended] blends only if its texture has alpha.
func Decode(data []byte) (*model.Scene, error) {
	r := volition.NewReader(data, 0)
	signature := r.Text("signature", 4)
	if signature != staticSignature && signature != characterSignature {
		return nil, errors.New("not a Red Faction mesh: it starts with neither D3FR nor MCFR")
	}
	if got := r.U32("version"); got != version {
		r.Fail("mesh version 0x%X is not supported", got)
	}
	r.Skip("header", 32)
	scene, names := &model.Scene{}, keys.Taken{}
	for r.Err() == nil && len(r.Rest()) > 0 {
		tag := r.Text("section's tag", 4)
		if tag == "" {
			break
		}
		// The size is wrong in real submeshes and spheres.
		size := r.Int("section's size")
		switch tag {
		case "MBUS":
			if mesh := readSubmesh(r, signature == characterSignature); mesh != nil {
				instance := model.Instance{Key: names.Next(mesh.Name), Name: mesh.Name, Mesh: mesh,
					Matrix: model.Identity()}
				scene.Instances = append(scene.Instances, instance)
			}
		case "HPSC":
			r.Skip("collision sphere", 44)
		case "ENOB":
			scene.Skeleton = readBones(r.Part("skeleton", size), r)
		default:
			r.Skip("section", size)
		}
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	if err := scene.Skeleton.Check(); err != nil {
		return nil, fmt.Errorf("the skeleton is broken: %w", err)
	}
	settleWeights(scene)
	return scene, nil
}

func readBones(r, file *volition.Reader) model.Skeleton {
	count := r.Count("bones", 56)
	if count > maxBones {
		file.Fail("the mesh's %d bones are over the limit of %d", count, maxBones)
		return nil
	}
	var bones model.Skeleton
	for range count {
		name := r.Text("bone", 24)
		turn := volition.Turn(r.Float("bone"), r.Float("bone"), r.Float("bone"), r.Float("bone"))
		inverseBind := model.Rigid(r.Vector("bone"), turn)
		bones = append(bones, model.Bone{Name: name, Parent: r.Int("bone"), InverseBind: inverseBind})
	}
	if err := r.Err(); err != nil {
		file.Fail("%w", err)
	}
	return bones
}

// settleWeights drops the links to bones that there are not, which is known only once the whole file is read.
func settleWeights(scene *model.Scene) {
	for _, instance := range scene.Instances {
		for mesh := instance.Mesh; mesh != nil; mesh = mesh.Coarser {
			for i := range mesh.Parts {
				settle(&mesh.Parts[i], len(scene.Skeleton))
			}
		}
	}
}

func settle(part *model.Part, bones int) {
	if bones == 0 {
		part.Weights = nil
	}
	for i, weights := range part.Weights {
		for link := range weights {
			if int(weights[link].Bone) >= bones {
				weights[link].Share = 0
			}
		}
		part.Weights[i] = model.Weigh(weights[:]...)
	}
}
