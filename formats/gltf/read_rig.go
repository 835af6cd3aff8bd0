package gltf

import (
	"slices"

	"rummage/formats/model"
)

// rig is the joints of all the file's skins, as one skeleton.
type rig struct {
	skeleton model.Skeleton
	joints   []int       // each bone's node
	bones    map[int]int // the reverse
	above    map[int]int // for a node that is a joint or hangs from one, the nearest such bone
	skins    []binding
}

// binding is how a skin's meshes join the skeleton.
type binding struct {
	bones []int        // by the skin's own numbers
	place model.Matrix // takes its vertices to where they are seen at rest
}

func (f *File) rig() rig {
	r := rig{bones: map[int]int{}, above: map[int]int{}}
	for _, s := range f.Skins {
		r.skins = append(r.skins, f.bind(&r, s))
	}
	if len(f.Skins) == 0 && len(f.Meshes) == 0 {
		f.bind(&r, skin{Joints: f.animatedNodes()})
		for bone, joint := range r.joints {
			r.skeleton[bone].InverseBind = f.places[joint].Inverse()
		}
	}
	for _, index := range f.descend(f.roots()) {
		parent, hangs := r.above[f.parents[index]]
		if bone, isJoint := r.bones[index]; isJoint {
			r.above[index] = bone
			if hangs {
				r.skeleton[bone].Parent = parent
			}
		} else if hangs {
			r.above[index] = parent
		}
	}
	return r
}

// animatedNodes stand in for the joints where a skeleton was exported with no mesh, and so with no skin.
func (f *File) animatedNodes() (nodes []int) {
	for _, a := range f.Animations {
		for _, c := range a.Channels {
			if c.Target.Node != nil {
				nodes = append(nodes, *c.Target.Node)
			}
		}
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// bind adds a skin's joints to the rig.
func (f *File) bind(r *rig, s skin) binding {
	b := binding{place: model.Identity()}
	inverses := f.inverseBinds(s)
	if len(inverses) == 0 {
		return b
	}
	// At rest every joint gives the mesh the same place: that of the whole, which may have been moved or scaled.
	// Where they differ, the file was saved in a pose, and the mesh stays as it is stored.
	whole := inverses[0].Then(f.places[s.Joints[0]])
	atRest := !alike(whole, model.Identity()) && inProportion(whole) && inProportion(whole.Inverse())
	for i, joint := range s.Joints {
		atRest = atRest && alike(inverses[i].Then(f.places[joint]), whole)
	}
	if atRest {
		b.place = whole
	}
	for i, joint := range s.Joints {
		if _, known := r.bones[joint]; !known {
			bone := model.Bone{Name: f.Nodes[joint].Name, Parent: -1, InverseBind: b.place.Inverse().Then(inverses[i])}
			r.bones[joint] = push(&r.joints, joint)
			r.skeleton = append(r.skeleton, bone)
		}
		b.bones = append(b.bones, r.bones[joint])
	}
	if len(r.joints) > maxJoints {
		f.failf("it has too many bones: %d, and at most %d can be read", len(r.joints), maxJoints)
	}
	return b
}

// inverseBinds has one for each joint, or none after a fault.
func (f *File) inverseBinds(s skin) []model.Matrix {
	if !f.spend(len(s.Joints), 16) {
		return nil
	}
	inverses := slices.Repeat([]model.Matrix{model.Identity()}, len(s.Joints))
	for _, joint := range s.Joints {
		item(f, f.Nodes, joint, "node")
	}
	if s.InverseBinds != nil {
		t := f.table(*s.InverseBinds, "inverse bind matrices", "MAT4")
		if t.rows() < len(s.Joints) {
			f.failf("a skin has %d joints, and %d inverse bind matrices", len(s.Joints), t.rows())
			return nil
		}
		for i := range inverses {
			inverses[i] = matrixOf(t.row(i))
			if !inProportion(inverses[i]) || !inProportion(inverses[i].Inverse()) {
				f.failf("the inverse bind matrix of joint %d is out of all proportion", i)
			}
		}
	}
	if f.err != nil {
		return nil
	}
	return inverses
}

// alike allows for the rounding in a long chain of bones.
func alike(a, b model.Matrix) bool {
	apart := a.Right.Sub(b.Right).Length() + a.Up.Sub(b.Up).Length() + a.At.Sub(b.At).Length()
	return apart < 3e-3*a.Right.Length() && a.Position.Sub(b.Position).Length() < 3e-3
}
