package rfa

import (
	"testing"

	"rummage/formats/internal/scenetest"
	"rummage/formats/model"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/internal/samplefile"
)

var sample = samplefile.RFA(&model.Clip{Duration: 2, Tracks: []model.Track{{
	Turns: []model.Turn{{Time: -1, To: model.Quat{W: 1}}, {Time: 1, To: model.Quat{Y: 1}}, {Time: 1, To: model.Quat{X: 1}}},
	Moves: []model.Move{{}, {Time: 4, To: model.Vec3{X: 32}}},
}, {}}})

func TestDecode(t *testing.T) {
	info := pt.Must(Describe(sample[:HeaderSize]))
	clip := pt.Must(Decode(sample))
	if info.Bones != 2 || info.Duration != 2 || clip.Duration != 2 || clip.Tracks[1].Turns != nil {
		t.Fatalf("%+v is described as %+v", clip, info)
	}
	track := clip.Tracks[0]
	// With its handles on its ends the curve is 3t² - 2t³, where a straight line would give 8.
	scenetest.Near(t, "a quarter of the way", track.MoveAt(1), model.Vec3{X: -5})
	if last := track.Moves[len(track.Moves)-1]; last.Time != 2 || len(track.Turns) != 3 {
		t.Errorf("the last move is %v, and the turns are %v", last, track.Turns)
	}
	// The clip starts half way to a half turn about Y.
	scenetest.Near(t, "forward", model.Rigid(model.Vec3{}, track.Turns[0].To).At, model.Vec3{X: 1})
	_, err := Decode(sample[:len(sample)-1])
	pt.Refused(t, err, "truncated")
}

func FuzzRFA(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, data []byte) {
		clip, err := Decode(data)
		if err != nil {
			return
		}
		for _, track := range clip.Tracks {
			for i := 1; i < len(track.Moves); i++ {
				if !(track.Moves[i].Time > track.Moves[i-1].Time) {
					t.Fatalf("the times of %v do not rise", track.Moves)
				}
			}
		}
		scenetest.Check(t, &model.Scene{
			Skeleton: model.Skeleton{{Parent: -1, InverseBind: model.Identity()}}, Clips: []*model.Clip{clip},
		})
	})
}
