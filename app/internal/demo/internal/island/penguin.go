package island

import (
	"encoding/binary"
	"math"

	"rummage/formats/hip"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
	"rummage/formats/skb"
)

// penguinMoves names the list of its animations.
const penguinMoves = "penguin_moves"

// The penguin's bones, depth first. Those at the ends only give the others a length.
const (
	root = iota
	hips
	chest
	head
	crown
	leftFlipper
	leftTip
	rightFlipper
	rightTip
	leftFoot
	leftToe
	rightFoot
	rightToe
)

var joints = [...]struct {
	parent int
	at     model.Vec3
}{
	root: {-1, vec(0, 0, 0)}, hips: {root, vec(0, 0.25, 0)}, chest: {hips, vec(0, 0.6, 0)},
	head: {chest, vec(0, 0.88, 0)}, crown: {head, vec(0, 1.4, 0)},
	leftFlipper: {chest, vec(0.37, 0.73, 0)}, leftTip: {leftFlipper, vec(0.71, 0.28, 0)},
	rightFlipper: {chest, vec(-0.37, 0.73, 0)}, rightTip: {rightFlipper, vec(-0.71, 0.28, 0)},
	leftFoot: {root, vec(0.19, 0.05, 0.05)}, leftToe: {leftFoot, vec(0.19, 0.05, 0.44)},
	rightFoot: {root, vec(-0.19, 0.05, 0.05)}, rightToe: {rightFoot, vec(-0.19, 0.05, 0.44)},
}

// weigh ties a vertex of the penguin to its bones: the limbs by their paint, and the body by height.
func weigh(m model.Material, p model.Vec3) model.Weights {
	limb := func(left, right uint16) model.Weights {
		if p.X > 0 {
			return model.Weigh(model.Weight{Bone: left, Share: 1})
		}
		return model.Weigh(model.Weight{Bone: right, Share: 1})
	}
	switch {
	case m == paint(amber) && p.Y < 0.5:
		return limb(leftFoot, rightFoot)
	case m == paint(slate) && p.Y < 1:
		return limb(leftFlipper, rightFlipper)
	}
	above := func(from, to float32) float32 { return min(max((p.Y-from)/(to-from), 0), 1) }
	upper, top := above(0.3, 0.6), above(0.75, 0.9)
	return model.Weigh(
		model.Weight{Bone: hips, Share: 1 - upper}, model.Weight{Bone: chest, Share: upper - top},
		model.Weight{Bone: head, Share: top})
}

// gesture is how a bone differs from its rest place.
type gesture struct {
	yaw, pitch, roll float64
	move             model.Vec3
}

// moves each give the gestures at an angle, which goes once round in their time.
var moves = []struct {
	name    string
	seconds float32
	at      func(angle float64) map[int]gesture
}{
	{"penguin_idle.anm", 4, func(a float64) map[int]gesture {
		breath := math.Sin(2 * a)
		return map[int]gesture{
			chest: {move: vec(0, 0.015*breath, 0)}, head: {yaw: 0.55 * math.Sin(a), roll: 0.05 * breath},
			leftFlipper: {roll: 0.08 * breath}, rightFlipper: {roll: -0.08 * breath},
		}
	}},
	{"penguin_waddle.anm", 0.8, func(a float64) map[int]gesture {
		sway, stride := math.Sincos(a)
		foot := func(side float64) gesture {
			lift := max(side*sway, 0)
			return gesture{pitch: -0.5 * lift, move: vec(0, 0.12*lift, -0.13*side*stride)}
		}
		return map[int]gesture{
			hips: {roll: 0.17 * sway, yaw: 0.18 * stride, move: vec(0, 0.05*sway*sway, 0)}, head: {roll: -0.14 * sway},
			leftFlipper: {roll: 0.3 + 0.25*sway}, rightFlipper: {roll: -0.3 + 0.25*sway},
			leftFoot: foot(1), rightFoot: foot(-1),
		}
	}},
	{"penguin_wave.anm", 2, func(a float64) map[int]gesture {
		raised := min(1-math.Cos(a), 1)
		return map[int]gesture{
			chest: {roll: -0.12 * raised}, head: {roll: -0.12 * raised, pitch: -0.1 * raised},
			rightFlipper: {roll: -raised * (1.55 + 0.35*math.Sin(4*a))},
		}
	}},
	{"penguin_jump.anm", 1, func(a float64) map[int]gesture {
		air, crouch := max(math.Sin(a), 0), max(-math.Sin(a), 0)
		flap := air * (1 + 0.4*math.Sin(6*a))
		foot := gesture{pitch: 0.7 * air, move: vec(0, 0.5*air, 0)}
		return map[int]gesture{
			hips:  {pitch: 0.15 * crouch, move: vec(0, 0.5*air-0.03*crouch, 0)},
			chest: {move: vec(0, -0.1*crouch, 0)}, head: {pitch: -0.2 * air},
			leftFlipper: {roll: flap}, rightFlipper: {roll: -flap}, leftFoot: foot, rightFoot: foot,
		}
	}},
}

// addPenguin adds the skinned model, its animations, and the list that ties them to the keeper.
func addPenguin(platform string, add func(name, typeCode string, data []byte, err error) error) error {
	m := &clump.Model{Atomics: []clump.Atomic{{Parts: penguin().parts}}}
	for _, joint := range joints {
		bind := model.Rigid(joint.at.Times(-1), model.Quat{W: 1})
		m.Skeleton = append(m.Skeleton, model.Bone{Parent: joint.parent, InverseBind: bind})
	}
	for i := range m.Atomics[0].Parts {
		part := &m.Atomics[0].Parts[i]
		for _, v := range part.Vertices {
			part.Weights = append(part.Weights, weigh(part.Material, v.Position))
		}
	}
	data, err := clump.WriteModel(m, nil)
	if err := add("penguin", "MODL", data, err); err != nil {
		return err
	}
	const slots = 10
	list := make([]uint32, slots)
	for i, move := range moves {
		list[i] = hip.NameID(move.name)
		data, err := skb.Encode(clipOf(m.Skeleton, move.seconds, move.at), nil)
		if err := add(move.name, "ANIM", data, err); err != nil {
			return err
		}
	}
	data, err = binary.Append(nil, hip.ByteOrder(platform), list)
	return add(penguinMoves, "ALST", data, err)
}

func clipOf(skeleton model.Skeleton, seconds float32, at func(angle float64) map[int]gesture) *model.Clip {
	clip, frames := &model.Clip{Duration: seconds, Tracks: make([]model.Track, len(skeleton))}, int(30*seconds)
	for frame := range frames + 1 {
		share := float32(frame) / float32(frames)
		gestures := at(2 * math.Pi * float64(share))
		for bone := range clip.Tracks {
			g, track := gestures[bone], &clip.Tracks[bone]
			place := model.Place(g.move, float32(g.yaw), float32(g.pitch), float32(g.roll), vec(1, 1, 1))
			turn, _ := place.Decompose()
			to := skeleton.Rest(bone).Position.Add(place.Position)
			track.Turns = append(track.Turns, model.Turn{Time: share * seconds, To: turn})
			track.Moves = append(track.Moves, model.Move{Time: share * seconds, To: to})
		}
	}
	return clip
}
