// Package rigs fits a skeleton from a modelling program to one that a game has.
package rigs

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"rummage/formats/model"
)

// Fit ties a file's joints to a game's bones.
type Fit struct {
	// Skeleton has the game's bones, bound where the file has them.
	Skeleton model.Skeleton
	// Moved names the bones that are not where they were.
	Moved []string

	file   model.Skeleton
	joints []int // by bone
}

// copyNumber is what Blender adds to a name that is taken.
var copyNumber = regexp.MustCompile(`\.\d{3}$`)

// Plain is a name without the number that a modelling program has given to a copy.
func Plain(name string) string { return copyNumber.ReplaceAllString(name, "") }

// Match finds each bone by its name or, if the file has none of the names, by its place. It refuses a skeleton of
// another shape. Joints that are left over do no harm until they have weight.
func Match(game, file model.Skeleton) (*Fit, error) {
	f := &Fit{file: file}
	var missing []string
	for _, bone := range game {
		at := slices.IndexFunc(file, func(joint model.Bone) bool { return strings.EqualFold(joint.Name, bone.Name) })
		if at < 0 {
			at = slices.IndexFunc(file, func(joint model.Bone) bool { return Plain(joint.Name) == bone.Name })
		}
		if at < 0 {
			missing = append(missing, bone.Name)
		}
		f.joints = append(f.joints, at)
	}
	switch {
	case missing == nil:
	case len(file) == len(game):
		f.matchTheRest()
	case len(file) > len(game):
		return nil, fmt.Errorf("it has too many bones: %d, where the game's skeleton has %d", len(file), len(game))
	default:
		const words = "it has %d bones, where the game's skeleton has %d: it lacks %s"
		return nil, fmt.Errorf(words, len(file), len(game), Some(missing))
	}
	for i, bone := range game {
		if joint := file[f.joints[i]]; slices.Index(f.joints, joint.Parent) != bone.Parent {
			const words = "its skeleton is of another shape: %s hangs from %s, where the game's %s hangs from %s"
			return nil, fmt.Errorf(words, nameOf(file, f.joints[i]), nameOf(file, joint.Parent), bone.Name,
				nameOf(game, bone.Parent))
		}
	}
	f.bind(game)
	return f, nil
}

// matchTheRest pairs the bones and the joints that no name has matched, in order.
func (f *Fit) matchTheRest() {
	for joint := range f.file {
		if !slices.Contains(f.joints, joint) {
			f.joints[slices.Index(f.joints, -1)] = joint
		}
	}
}

func nameOf(skeleton model.Skeleton, bone int) string {
	switch {
	case bone < 0:
		return "nothing"
	case skeleton[bone].Name == "":
		return fmt.Sprint("joint ", bone)
	}
	return skeleton[bone].Name
}

// Some lists the first few names.
func Some(names []string) string {
	const most = 4
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// bind settles the inverse bind matrices. The game's animations turn each bone about its own axes, and
// Blender gives bones other axes as it imports them. So the file's count only where it has kept the game's.
func (f *Fit) bind(game model.Skeleton) {
	box := model.EmptyBox()
	for _, bone := range game {
		box = box.With(bone.InverseBind.Inverse().Position)
	}
	tolerance := 1e-3 * max(box.Radius(), 1)
	f.Skeleton = slices.Clone(game)
	for i, bone := range game {
		place := bone.InverseBind.Inverse()
		moved := f.file[f.joints[i]].InverseBind.Inverse().Position
		if moved.Sub(place.Position).Length() > tolerance {
			f.Moved = append(f.Moved, bone.Name)
			place.Position = moved
			f.Skeleton[i].InverseBind = place.Inverse()
		}
	}
	if f.Moved != nil && f.keepsAxes(game, tolerance) {
		for i, joint := range f.joints {
			f.Skeleton[i].InverseBind = f.file[joint].InverseBind
		}
	}
}

// keepsAxes reports whether every bone lies in about the same direction from its parent, by that parent's axes.
func (f *Fit) keepsAxes(game model.Skeleton, tolerance float32) bool {
	const cos25 = 0.9
	for i, bone := range game {
		was, now := game.Rest(i).Position, f.file.Rest(f.joints[i]).Position
		if bone.Parent >= 0 && was.Length() > tolerance && was.Unit().Dot(now.Unit()) < cos25 {
			return false
		}
	}
	return true
}

// neutralBone is the joint to which Blender gives the vertices that have no weight.
const neutralBone = "neutral_bone"

// Reweigh numbers a part's weights by the game's bones. It reports whether any were bound to none.
func (f *Fit) Reweigh(part *model.Part) (loose bool, err error) {
	part.Weights = slices.Clone(part.Weights)
	for i, weights := range part.Weights {
		for slot, w := range weights {
			bone := slices.Index(f.joints, int(w.Bone))
			switch {
			case w.Share == 0:
				continue
			case bone < 0 && f.file[w.Bone].Name != neutralBone:
				const words = "it has too many bones: %s has weight, and is not one of the game's %d"
				return false, fmt.Errorf(words, nameOf(f.file, int(w.Bone)), len(f.joints))
			}
			loose = loose || bone < 0
			weights[slot].Bone = uint16(max(bone, 0))
		}
		part.Weights[i] = model.Weigh(weights[:]...)
	}
	return loose || part.Weights == nil, nil
}

// Tracks gives a clip of the file's the game's order of bones, and their axes.
func (f *Fit) Tracks(clip *model.Clip) []model.Track {
	tracks := make([]model.Track, len(f.joints))
	for i, joint := range f.joints {
		inner, outer := f.axes(i), model.Identity()
		if parent := f.Skeleton[i].Parent; parent >= 0 {
			outer = f.axes(parent).Inverse()
		}
		_, scale := f.file.Rest(joint).Decompose()
		for _, turn := range clip.Tracks[joint].Turns {
			turn.To, _ = inner.Then(model.Compose(model.Vec3{}, turn.To, scale)).Then(outer).Decompose()
			tracks[i].Turns = append(tracks[i].Turns, turn)
		}
		for _, move := range clip.Tracks[joint].Moves {
			tracks[i].Moves = append(tracks[i].Moves, model.Move{Time: move.Time, To: outer.Direction(move.To)})
		}
	}
	return tracks
}

// axes maps a bone's space to its joint's. They have the same origin.
func (f *Fit) axes(bone int) model.Matrix {
	m := f.Skeleton[bone].InverseBind.Inverse().Then(f.file[f.joints[bone]].InverseBind)
	m.Position = model.Vec3{}
	return m
}

// InOrderOfNames sorts a skeleton that has every numbered name, and otherwise leaves it as it is.
func InOrderOfNames(file model.Skeleton) model.Skeleton {
	joints := make([]int, len(file))
	for i := range joints {
		joints[i] = slices.IndexFunc(file, func(joint model.Bone) bool { return joint.Name == model.BoneName(i) })
		if joints[i] < 0 {
			return file
		}
	}
	var sorted model.Skeleton
	for _, joint := range joints {
		bone := file[joint]
		bone.Parent = slices.Index(joints, bone.Parent)
		sorted = append(sorted, bone)
	}
	return sorted
}
