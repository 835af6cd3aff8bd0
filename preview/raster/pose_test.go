package raster

import (
	"image"
	"image/color"
	"testing"

	"rummage/formats/model"
)

// flag is a textured triangle on the tip of a pole, which its clip carries 10 to the right.
func flag() *model.Scene {
	white := color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	red := &image.NRGBA{Pix: []byte{255, 0, 0, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}
	part := model.Part{Triangles: [][3]uint32{{0, 1, 2}}, Material: model.Material{Color: white, Texture: red}}
	for _, p := range []model.Vec3{{Y: 2}, {X: 2, Y: 2}, {Y: 4}} {
		part.Vertices = append(part.Vertices, model.Vertex{Position: p, Color: white})
		part.Weights = append(part.Weights, model.Weights{{Bone: 1, Share: 1}})
	}
	slide := model.Track{Moves: []model.Move{{To: model.Vec3{Y: 2}}, {Time: 1, To: model.Vec3{X: 10, Y: 2}}}}
	return &model.Scene{
		Instances: []model.Instance{{Mesh: &model.Mesh{Parts: []model.Part{part}}, Matrix: model.Identity()}},
		Skeleton: model.Skeleton{
			{Parent: -1, InverseBind: model.Identity()}, {InverseBind: model.Rigid(model.Vec3{Y: -2}, model.Quat{W: 1})},
		},
		Clips: []*model.Clip{{Duration: 1, Tracks: []model.Track{{}, slide}}},
	}
}

// extentOf is where the pixels of a colour lie.
func extentOf(img image.Image, c color.NRGBA) (extent image.Rectangle) {
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			if color.NRGBAModel.Convert(img.At(x, y)) == c {
				extent = extent.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return extent
}

func TestPoseMovesTheSkinWithinThePictureAndKeepsTheMips(t *testing.T) {
	scene, red := flag(), color.NRGBA{R: 255, A: 255}
	stage, pose := NewStage(scene), Pose{Clip: scene.Clips[0]}
	view, target := View{Camera: stage.HomeFor(pose, 2)}, image.NewRGBA(image.Rect(0, 0, 200, 100))
	NewRenderer(1).Draw(target, stage.Posed(pose), view)
	start := extentOf(target, red)
	if !extentOf(target, boneColor).Empty() {
		t.Error("the bones show unasked")
	}
	pose.Seconds, pose.Bones = 1, true
	NewRenderer(1).Draw(target, stage.Posed(pose), view)
	end := extentOf(target, red)
	if start.Empty() || start.Max.X > 100 || end.Min.X < 100 || !start.Union(end).In(target.Rect.Inset(2)) {
		t.Errorf("it goes from %v to %v", start, end)
	}
	if extentOf(target, boneColor).Dx() < 80 {
		t.Errorf("the bones cover %v", extentOf(target, boneColor))
	}
	if stage.Posed(pose).pieces[0].texture != stage.pieces[0].texture || stage.pieces[0].Vertices[0].Position.X != 0 {
		t.Error("posing rebuilt a texture, or changed the stage")
	}
}

func TestBareSkeletonFillsItsThumbnail(t *testing.T) {
	scene := flag()
	scene.Instances = nil
	thumbnail := PosedThumbnail(scene, Pose{Clip: scene.Clips[0], Seconds: 1}, 100)
	if extent := extentOf(thumbnail, boneColor); extent.Dx() < 50 {
		t.Errorf("the bones cover %v", extent)
	}
}
