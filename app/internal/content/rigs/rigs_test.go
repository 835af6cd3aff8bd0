package rigs

import (
	"math"
	"slices"
	"strings"
	"testing"

	"rummage/formats/model"
)

func bone(name string, parent int, at model.Vec3) model.Bone {
	return model.Bone{Name: name, Parent: parent, InverseBind: model.Rigid(at.Times(-1), model.Quat{W: 1})}
}

// game is a spine of two bones, with an arm on each side.
func game() model.Skeleton {
	return model.Skeleton{
		bone("bone_00", -1, model.Vec3{}), bone("bone_01", 0, model.Vec3{Y: 1}),
		bone("bone_02", 1, model.Vec3{X: 1, Y: 1}), bone("bone_03", 1, model.Vec3{X: -1, Y: 1}),
	}
}

// reversed has the same bones, last first.
func reversed(s model.Skeleton) model.Skeleton {
	s = slices.Clone(s)
	slices.Reverse(s)
	for i := range s {
		if s[i].Parent >= 0 {
			s[i].Parent = len(s) - 1 - s[i].Parent
		}
	}
	return s
}

func TestBonesAreFoundByNameInAnyOrderOrElseByPlace(t *testing.T) {
	copies, renamed := reversed(game()), game()
	for i := range copies {
		copies[i].Name += ".001"
		renamed[i].Name = "Bone " + string(rune('A'+i))
	}
	for want, file := range map[uint16]model.Skeleton{3: copies, 0: renamed} {
		fit, err := Match(game(), file)
		if err != nil {
			t.Fatal(err)
		}
		part := model.Part{Weights: []model.Weights{{{Bone: 0, Share: 1}}}}
		loose, err := fit.Reweigh(&part)
		if got := part.Weights[0][0].Bone; loose || err != nil || got != want || fit.Moved != nil {
			t.Errorf("%s became bone %d, want %d; moved %v, error %v", file[0].Name, got, want, fit.Moved, err)
		}
	}
}

func TestAnotherSkeletonIsRefusedByName(t *testing.T) {
	rehung, foreign := game(), append(game(), bone("tail", 0, model.Vec3{Z: -1}))
	rehung[3].Parent = 2
	foreign[3].Name = "wing"
	for want, file := range map[string]model.Skeleton{
		"it lacks bone_03": game()[:3], "bone_03 hangs from bone_02": rehung, "too many bones: 5": foreign,
	} {
		if _, err := Match(game(), file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestASpareJointMattersOnlyOnceItHasWeight(t *testing.T) {
	fit, err := Match(game(), append(game(), bone("tail", 0, model.Vec3{Z: -1}), bone(neutralBone, -1, model.Vec3{})))
	if err != nil {
		t.Fatal(err)
	}
	if loose, err := fit.Reweigh(&model.Part{Weights: []model.Weights{{{Bone: 5, Share: 1}}}}); !loose || err != nil {
		t.Errorf("a vertex with no weight: loose %t, error %v", loose, err)
	}
	_, err = fit.Reweigh(&model.Part{Weights: []model.Weights{{{Bone: 4, Share: 1}}}})
	if err == nil || !strings.Contains(err.Error(), "tail has weight") {
		t.Errorf("got %v", err)
	}
}

func TestAClipOnBonesWithOtherAxesGivesTheSamePose(t *testing.T) {
	file := reversed(game())
	for i := range file {
		axes := model.Place(model.Vec3{}, float32(i), math.Pi/2, 0.3, model.Vec3{X: 1, Y: 1, Z: 1})
		file[i].InverseBind = file[i].InverseBind.Then(axes)
	}
	clip := &model.Clip{Duration: 1}
	for i := range file {
		clip.Tracks = append(clip.Tracks, model.Track{
			Turns: []model.Turn{{To: model.Quat{X: 0.2 * float32(i), Y: 0.5, W: 1}.Unit()}},
			Moves: []model.Move{{To: file.Rest(i).Position.Add(model.Vec3{Z: 0.1})}},
		})
	}
	fit, err := Match(game(), file)
	if err != nil || !slices.Equal(fit.Skeleton, game()) {
		t.Fatalf("the game's bones were not kept: %v", err)
	}
	want := file.Skin(file.Pose(clip, 0))
	for i, got := range game().Skin(game().Pose(&model.Clip{Tracks: fit.Tracks(clip)}, 0)) {
		p := model.Vec3{X: 1, Y: 2, Z: 3}
		if apart := got.Point(p).Sub(want[len(want)-1-i].Point(p)).Length(); apart > 1e-4 {
			t.Errorf("bone %d leaves a vertex %g from where the file has it", i, apart)
		}
	}
}

func TestABareSkeletonHangsMirroredLimbsSideBySide(t *testing.T) {
	clip := &model.Clip{}
	for _, at := range []model.Vec3{{}, {Y: 1}, {X: 1}, {Y: -1}, {X: -1}, {Y: -1}, {Y: 0.5}} {
		clip.Tracks = append(clip.Tracks, model.Track{Moves: []model.Move{{To: at}}})
	}
	var parents []int
	for _, b := range Bare(clip) {
		parents = append(parents, b.Parent)
	}
	if want := []int{-1, 0, 1, 2, 1, 4, 1}; !slices.Equal(parents, want) {
		t.Errorf("got %v, want %v", parents, want)
	}
}
