package gltf

import (
	"fmt"

	"rummage/formats/model"
)

// weights returns the accessors of the joints and of their shares.
func (b *builder) weights(all []model.Weights) (joints, shares int) {
	var bones []byte
	var values []float32
	for _, weights := range all {
		for _, w := range weights {
			bones = le.AppendUint16(bones, w.Bone)
			values = append(values, w.Share)
		}
	}
	a := accessor{BufferView: b.view(bones, glVertices), ComponentType: glUint16, Count: len(all), Type: "VEC4"}
	return push(&b.Accessors, a), b.attribute(values, accessor{Count: len(all), Type: "VEC4"})
}

// addSkeleton writes a node for each bone, the skin that lists them in order, and the clips.
func (b *builder) addSkeleton(skeleton model.Skeleton, clips []*model.Clip) {
	var joints, roots []int
	var inverses []float32
	for i, bone := range skeleton {
		joints = append(joints, push(&b.Nodes, jointNode(bone.Name, skeleton.Rest(i))))
		inverses = append(inverses, columns(bone.InverseBind)...)
	}
	for i, bone := range skeleton {
		if bone.Parent < 0 {
			roots = append(roots, joints[i])
		} else {
			push(&b.Nodes[joints[bone.Parent]].Children, joints[i])
		}
	}
	if len(roots) == 1 {
		push(&b.Scenes[0].Nodes, roots[0])
	} else {
		b.addNode(node{Name: "skeleton", Children: roots}) // a skin's joints must have a root in common
	}
	matrices := b.numbers(inverses, accessor{Count: len(skeleton), Type: "MAT4"}, 0)
	b.Skins = []skin{{Joints: joints, InverseBinds: &matrices}}
	timelines := map[string]int{}
	for _, clip := range clips {
		b.addClip(clip, joints, timelines)
	}
}

// jointNode has no matrix, which an animated node may not have.
func jointNode(name string, rest model.Matrix) node {
	q, scale := rest.Decompose()
	n := node{Name: name, Translation: floats(rest.Position), Rotation: []float32{q.X, q.Y, q.Z, q.W}}
	if scale.Sub(model.Vec3{X: 1, Y: 1, Z: 1}).Length() > 1e-3 {
		n.Scale = floats(scale)
	}
	return n
}

// addClip shares the accessors in timelines, since most tracks have their keys at the same times as another.
func (b *builder) addClip(clip *model.Clip, joints []int, timelines map[string]int) {
	out := animation{Name: clip.Name}
	add := func(joint int, path, kind string, times, values []float32) {
		if len(times) == 0 {
			return
		}
		key := fmt.Sprint(times)
		if _, done := timelines[key]; !done {
			input := accessor{Count: len(times), Type: "SCALAR", Min: times[:1], Max: times[len(times)-1:]}
			timelines[key] = b.numbers(times, input, 0)
		}
		output := b.numbers(values, accessor{Count: len(times), Type: kind}, 0)
		s := push(&out.Samplers, sampler{Input: timelines[key], Output: output, Interpolation: "LINEAR"})
		push(&out.Channels, channel{Sampler: s, Target: target{Node: &joint, Path: path}})
	}
	for bone, track := range clip.Tracks[:min(len(clip.Tracks), len(joints))] {
		times, values := turnKeys(track.Turns)
		add(joints[bone], "rotation", "VEC4", times, values)
		times, values = moveKeys(track.Moves)
		add(joints[bone], "translation", "VEC3", times, values)
	}
	if len(out.Channels) > 0 {
		push(&b.Animations, out)
	}
}

// turnKeys keeps each key near the last, for programs that mix quaternions number by number.
func turnKeys(turns []model.Turn) (times, values []float32) {
	var q model.Quat
	for _, turn := range turns {
		q = turn.To.Near(q)
		times = append(times, turn.Time)
		values = append(values, q.X, q.Y, q.Z, q.W)
	}
	return times, values
}

func moveKeys(moves []model.Move) (times, values []float32) {
	for _, move := range moves {
		times = append(times, move.Time)
		values = append(values, floats(move.To)...)
	}
	return times, values
}
