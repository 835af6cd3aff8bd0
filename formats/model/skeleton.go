package model

import (
	"cmp"
	"fmt"
	"slices"
)

// Skeleton is bones, by number. A parent may come after its child.
type Skeleton []Bone

// Bone is a joint, and the space that turns with it.
type Bone struct {
	Name        string
	Parent      int    // -1 for a root
	InverseBind Matrix // from the model as it is stored to the bone's space
}

// BoneName is for a game that only numbers its bones. Modelling programs keep names, and may not keep order.
func BoneName(number int) string { return fmt.Sprintf("bone_%02d", number) }

// Check refuses a skeleton in which a bone does not lead up to a root. A decoder calls it before the skeleton is used.
func (s Skeleton) Check() error {
	rooted := make([]bool, len(s))
	for bone := range s {
		for at, steps := bone, 0; at != -1; at, steps = s[at].Parent, steps+1 {
			if at < 0 || at >= len(s) {
				return fmt.Errorf("bone %d hangs from bone %d, and there are %d", bone, at, len(s))
			}
			if steps > len(s) {
				return fmt.Errorf("the parents of bone %d go round in a loop", bone)
			}
			if rooted[at] {
				break
			}
		}
		rooted[bone] = true
	}
	return nil
}

// Rest is a bone's place in its parent when nothing moves it.
func (s Skeleton) Rest(bone int) Matrix {
	place := s[bone].InverseBind.Inverse()
	if parent := s[bone].Parent; parent >= 0 {
		return place.Then(s[parent].InverseBind)
	}
	return place
}

// Pose returns each bone's place in the model, at a time in a clip. With no clip it is the stored pose.
func (s Skeleton) Pose(clip *Clip, seconds float32) []Matrix {
	places, done := make([]Matrix, len(s)), make([]bool, len(s))
	var place func(bone int) Matrix
	place = func(bone int) Matrix {
		if !done[bone] {
			done[bone] = true
			places[bone] = s.local(bone, clip, seconds)
			if parent := s[bone].Parent; parent >= 0 {
				places[bone] = places[bone].Then(place(parent))
			}
		}
		return places[bone]
	}
	for bone := range s {
		place(bone)
	}
	return places
}

func (s Skeleton) local(bone int, clip *Clip, seconds float32) Matrix {
	rest := s.Rest(bone)
	if clip == nil || bone >= len(clip.Tracks) || clip.InPlace && s[bone].Parent < 0 {
		return rest
	}
	return clip.Tracks[bone].At(seconds, rest)
}

// Skin returns, for each bone of a pose, the map that takes a stored vertex along with it.
func (s Skeleton) Skin(pose []Matrix) []Matrix {
	skin := make([]Matrix, len(s))
	for i, bone := range s {
		skin[i] = bone.InverseBind.Then(pose[i])
	}
	return skin
}

// Weights is the bones that move a vertex, heaviest first. The shares add up to 1, and unused slots are zero.
type Weights [4]Weight

// Weight is one bone's share in a vertex.
type Weight struct {
	Bone  uint16
	Share float32
}

// Weigh makes [Weights] of shares on any scale. It joins those of the same bone and keeps the
// heaviest four. With none above zero, the vertex goes with bone 0.
func Weigh(shares ...Weight) Weights {
	const most = 1e30 // beyond it a share is junk, and the sum could overflow
	joined := make([]Weight, 0, 8)
	for _, w := range shares {
		usable := w.Share > 0 && w.Share < most
		at := slices.IndexFunc(joined, func(known Weight) bool { return known.Bone == w.Bone })
		switch {
		case usable && at >= 0:
			joined[at].Share += w.Share
		case usable:
			joined = append(joined, w)
		}
	}
	if len(joined) == 0 {
		return Weights{{Share: 1}}
	}
	slices.SortStableFunc(joined, func(a, b Weight) int { return cmp.Compare(b.Share, a.Share) })
	var kept Weights
	copy(kept[:], joined)
	sum := kept[0].Share + kept[1].Share + kept[2].Share + kept[3].Share
	for i := range kept {
		kept[i].Share /= sum
	}
	return kept
}

// AppendPosed appends the part's vertices as a [Skeleton.Skin] moves them.
func (p Part) AppendPosed(posed []Vertex, skin []Matrix) []Vertex {
	if p.Weights == nil {
		return append(posed, p.Vertices...)
	}
	posed = slices.Grow(posed, len(p.Vertices))
	for i, v := range p.Vertices {
		var position, normal Vec3
		for _, w := range p.Weights[i] {
			if w.Share == 0 {
				break
			}
			m := &skin[w.Bone]
			position = position.Add(m.Point(v.Position).Times(w.Share))
			normal = normal.Add(m.Direction(v.Normal).Times(w.Share))
		}
		v.Position, v.Normal = position, normal.Unit()
		posed = append(posed, v)
	}
	return posed
}
