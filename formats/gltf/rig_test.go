package gltf

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"rummage/formats/model"
)

// waving is a leaf on a stalk of two bones, whose tip makes a turn with a key of either sign.
func waving() *model.Scene {
	shape := leaf()
	shape.Parts = shape.Parts[:1]
	shape.Parts[0].Weights = []model.Weights{{{Share: 1}}, {{Bone: 1, Share: 1}}, {{Bone: 1, Share: 0.75}, {Share: 0.25}}}
	tip := model.Track{
		Turns: []model.Turn{{To: model.Quat{W: 1}}, {Time: 2, To: model.Quat{Z: -0.6, W: -0.8}}},
		Moves: []model.Move{{To: model.Vec3{X: 1}}, {Time: 2, To: model.Vec3{X: 3}}},
	}
	return &model.Scene{
		Instances: []model.Instance{{Name: "leaf", Mesh: shape, Matrix: model.Identity()}},
		Skeleton: model.Skeleton{
			{Name: "foot", Parent: -1, InverseBind: model.Identity()},
			{Name: "tip", InverseBind: model.Rigid(model.Vec3{X: -1}, model.Quat{W: 1})},
		},
		Clips: []*model.Clip{{Name: "wave", Duration: 2, Tracks: []model.Track{{}, tip, tip}}, {Name: "still"}},
	}
}

func (f file) numbers(accessor int) []float32 {
	raw := f.view(f.Accessors[accessor].BufferView)
	values := make([]float32, len(raw)/4)
	_, _ = binary.Decode(raw, le, values)
	return values
}

func TestSkinAndClipsAreWritten(t *testing.T) {
	f := written(t, waving())
	joints := f.Skins[0].Joints
	tip := f.Nodes[joints[1]]
	if f.Nodes[0].Skin == nil || !slices.Equal(f.Nodes[joints[0]].Children, joints[1:]) || len(f.Scenes[0].Nodes) != 2 {
		t.Errorf("nodes %+v", f.Nodes)
	}
	if tip.Name != "tip" || tip.Translation[0] != 1 || tip.Matrix != nil || f.numbers(*f.Skins[0].InverseBinds)[28] != -1 {
		t.Errorf("tip %+v", tip)
	}
	if got := f.attribute(0, "WEIGHTS_0")[8:]; !slices.Equal(got, []float32{0.75, 0.25, 0, 0}) {
		t.Errorf("weights %v", got)
	}
	if len(f.Animations) != 1 || len(f.Animations[0].Channels) != 2 {
		t.Fatalf("an empty clip, or an empty or spare track, was written: %+v", f.Animations)
	}
	turn, move := f.Animations[0].Samplers[0], f.Animations[0].Samplers[1]
	if got := f.numbers(turn.Output); !slices.Equal(got, []float32{0, 0, 0, 1, 0, 0, 0.6, 0.8}) {
		t.Errorf("turns %v", got)
	}
	if input := f.Accessors[turn.Input]; turn.Input != move.Input || input.Max[0] != 2 {
		t.Errorf("times %+v", input)
	}
}

func TestSeveralRootsGetOneParent(t *testing.T) {
	scene := waving()
	scene.Skeleton[1].Parent = -1
	f := written(t, scene)
	if top := f.Nodes[f.Scenes[0].Nodes[1]]; !slices.Equal(top.Children, f.Skins[0].Joints) {
		t.Errorf("the top node is %+v", top)
	}
}

func TestAnyEditBreaksTheSeal(t *testing.T) {
	data := glb(t, waving())
	if !Unedited(data) || Unedited(data[:len(data)-4]) || Unedited(data[:60]) || Unedited(nil) {
		t.Error("only the whole file is unedited")
	}
	const released = "glTF\x02\x00\x00\x00sizesizeJSON" + `{"asset":{"version":"2.0","generator":"Rummage"},"scene":0}`
	if !Unedited([]byte(released)) || Unedited([]byte(strings.Replace(released, "Rummage", "Blender", 1))) {
		t.Error("a file with no checksum is unedited only if no other program has saved it")
	}
	for _, at := range []int{200, len(data) - 1} {
		edited := slices.Clone(data)
		edited[at]++
		if Unedited(edited) {
			t.Errorf("a change at %d goes unseen", at)
		}
	}
}
