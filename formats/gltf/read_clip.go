package gltf

import (
	"errors"
	"math"
	"slices"

	"rummage/formats/model"
)

// sampleRate is how many keys a second stand in for a curve or for steps.
const sampleRate = 30

// ClipNames lists the animations.
func (f *File) ClipNames() (names []string) {
	for _, a := range f.Animations {
		names = append(names, a.Name)
	}
	return names
}

// Clip returns a scene of the skeleton and one animation, by its place in [File.ClipNames]. The
// clip starts at 0, and every bone has a turn and a move. leftOut names what could not be carried.
func (f *File) Clip(number int) (scene *model.Scene, leftOut []string, err error) {
	f.begin(func(name string) bool { return name == meshopt })
	r := f.rig()
	a := item(f, f.Animations, number, "animation")
	if len(r.skeleton) == 0 && f.err == nil {
		return nil, nil, errors.New("it has no skeleton")
	}
	clip := &model.Clip{Name: a.Name, Tracks: make([]model.Track, len(r.skeleton))}
	start, end := float32(math.MaxFloat32), float32(-math.MaxFloat32)
	for _, c := range a.Channels {
		if times := f.addChannel(clip, r, c, item(f, a.Samplers, c.Sampler, "sampler")); len(times) > 0 {
			start = min(start, times[0])
			end = max(end, times[len(times)-1])
		}
	}
	if start > end {
		f.failf("the animation %s moves no bone", a.Name)
	}
	if f.err != nil {
		return nil, nil, f.err
	}
	clip.Duration = end - start
	for bone, joint := range r.joints {
		clip.Tracks[bone] = f.complete(clip.Tracks[bone], r, joint, start)
	}
	return &model.Scene{Skeleton: r.skeleton, Clips: []*model.Clip{clip}}, f.leftOut, nil
}

// addChannel returns the times of the keys that it has added.
func (f *File) addChannel(clip *model.Clip, r rig, c channel, s sampler) []float32 {
	if c.Target.Node == nil {
		return nil
	}
	index := *c.Target.Node
	n := item(f, f.Nodes, index, "node")
	bone, isJoint := r.bones[index]
	switch {
	case f.err != nil:
	case c.Target.Path == "weights":
		f.leaveOut("the morph targets (shape keys) of %s", f.nodeName(index))
	case !isJoint:
		f.leaveOut("the movement of %s, which is not a bone", f.nodeName(index))
	case c.Target.Path == "rotation":
		times, values := f.keys(s, "VEC4")
		clip.Tracks[bone].Turns = nil
		for i, time := range times {
			clip.Tracks[bone].Turns = append(clip.Tracks[bone].Turns, model.Turn{Time: time, To: quatOf(values.row(i))})
		}
		return times
	case c.Target.Path == "translation":
		times, values := f.keys(s, "VEC3")
		clip.Tracks[bone].Moves = nil
		for i, time := range times {
			move := model.Move{Time: time, To: vectorOf(values.row(i))}
			clip.Tracks[bone].Moves = append(clip.Tracks[bone].Moves, move)
		}
		return times
	case c.Target.Path == "scale":
		times, values := f.keys(s, "VEC3")
		rest := vectorOf(or(n.Scale, 1, 1, 1))
		for i := range times {
			if vectorOf(values.row(i)).Sub(rest).Length() > 0.01*rest.Length() {
				f.leaveOut("the scaling of %s", f.nodeName(index))
				break
			}
		}
		return times
	}
	return nil
}

// keys reads a sampler as keys between which it is linear.
func (f *File) keys(s sampler, kind string) ([]float32, table) {
	times := f.table(s.Input, "times of an animation", "SCALAR").values
	values := f.table(s.Output, "keys of an animation", kind)
	perKey := 1
	if s.Interpolation == "CUBICSPLINE" {
		perKey = 3
	}
	switch {
	case len(times) == 0 || values.rows() != perKey*len(times):
		f.failf("an animation has %d times for %d values", len(times), values.rows())
	case !slices.IsSorted(times):
		f.failf("an animation's times do not rise")
	}
	if f.err != nil {
		return nil, table{}
	}
	if perKey == 1 && s.Interpolation != "STEP" {
		return times, values
	}
	first, last := times[0], times[len(times)-1]
	count := int(math.Ceil(float64(last-first)*sampleRate-0.01)) + 1
	if !f.spend(count, values.width+1) {
		return nil, table{}
	}
	var sampled []float32
	out := table{width: values.width}
	at := 0
	for n := range count {
		time := first + float32(n)/sampleRate
		if n == count-1 {
			time = last
		}
		for at+1 < len(times) && times[at+1] <= time+1e-5 {
			at++
		}
		sampled = append(sampled, time)
		switch {
		case perKey == 1:
			out.values = append(out.values, values.row(at)...)
		case at+1 == len(times):
			out.values = append(out.values, values.row(3*at+1)...)
		default:
			out.values = appendCubic(out.values, values, at, time-times[at], times[at+1]-times[at])
		}
	}
	return sampled, out
}

// appendCubic follows a Hermite curve. Each key is three rows: the slope before it, its value, and the slope after.
func appendCubic(out []float32, values table, at int, since, span float32) []float32 {
	u := since / span
	from, leaving, arriving, to := values.row(3*at+1), values.row(3*at+2), values.row(3*at+3), values.row(3*at+4)
	for i := range from {
		out = append(out, from[i]+(3-2*u)*u*u*(to[i]-from[i])+span*u*(1-u)*((1-u)*leaving[i]-u*arriving[i]))
	}
	return out
}

// complete gives a joint its node's own place where it has no channel, takes in any
// other nodes that lie between it and its parent bone, and starts its time at 0.
func (f *File) complete(t model.Track, r rig, joint int, start float32) (out model.Track) {
	rest := f.local(joint)
	if t.Turns == nil {
		turn, _ := rest.Decompose()
		t.Turns = []model.Turn{{Time: start, To: turn}}
	}
	if t.Moves == nil {
		t.Moves = []model.Move{{Time: start, To: rest.Position}}
	}
	between := model.Identity()
	for at := f.parents[joint]; at >= 0; at = f.parents[at] {
		if _, isJoint := r.bones[at]; isJoint {
			break
		}
		between = between.Then(f.local(at))
	}
	for _, turn := range t.Turns {
		turn.Time -= start
		if between != model.Identity() {
			turn.To, _ = model.Rigid(model.Vec3{}, turn.To).Then(between).Decompose()
		}
		if len(out.Turns) == 0 || turn.Time > out.Turns[len(out.Turns)-1].Time {
			out.Turns = append(out.Turns, turn)
		}
	}
	for _, move := range t.Moves {
		move = model.Move{Time: move.Time - start, To: between.Point(move.To)}
		if len(out.Moves) == 0 || move.Time > out.Moves[len(out.Moves)-1].Time {
			out.Moves = append(out.Moves, move)
		}
	}
	return out
}
