package raster

import (
	"image"
	"testing"

	"rummage/formats/model"
)

// onScreen is where a point shows in a picture of the tests' size.
func onScreen(c Camera, p model.Vec3) image.Point {
	l := newLens(c, image.Pt(side, side), image.Rect(0, 0, side, side))
	v := l.matrix.Point(p)
	return image.Pt(int(v.X/v.Z+0.5), int(v.Y/v.Z+0.5))
}

func TestTheSceneFollowsThePointer(t *testing.T) {
	c := facing.Camera
	if got := onScreen(c.Pan(0.1, 0.2), model.Vec3{}); got != image.Pt(60, 70) {
		t.Errorf("after a pan the origin is at %v", got)
	}
	if got := onScreen(c.Orbit(0.1, 0.1), model.Vec3{Z: 0.5}); got.X <= 50 || got.Y <= 50 {
		t.Errorf("after an orbit right and down the front is at %v", got)
	}
	zoomed := c.Zoom(2, 0.25, -0.25)
	if held, origin := onScreen(zoomed, model.Vec3{X: 0.5, Y: 0.5}), onScreen(zoomed, model.Vec3{}); held != image.Pt(75, 25) || origin != image.Pt(25, 75) {
		t.Errorf("after a zoom the point held is at %v and the origin at %v", held, origin)
	}
}

func TestFocusMovesTheTargetOntoTheSurface(t *testing.T) {
	stage, size := stageOf(wall("", model.Material{Color: red}, 1, -4)), image.Pt(side, side)
	if c := stage.Focus(facing, size, image.Pt(55, 50)); c.Target.Sub(model.Vec3{Z: -4}).Length() > 1e-3 || c.axes().Position.Sub(facing.Camera.axes().Position).Length() > 1e-3 {
		t.Errorf("focused camera %+v", c)
	}
	if c := stage.Focus(facing, size, image.Pt(1, 1)); c != facing.Camera {
		t.Errorf("focus on nothing moved the camera to %+v", c)
	}
}

func TestAWideFloorIsCentred(t *testing.T) {
	ground := floor(model.Material{Color: green}, 50, -50)
	home, top, bottom := stageOf(ground).Home(1), side, 0
	for _, v := range ground.Mesh.Parts[0].Vertices {
		y := onScreen(home, v.Position).Y
		top, bottom = min(top, y), max(bottom, y)
	}
	if above, below := top, side-bottom; above-below > 2 || below-above > 2 {
		t.Errorf("%d rows above it and %d below", above, below)
	}
}

func village() *Stage {
	scene := &model.Scene{Level: true}
	place := func(key string, at model.Vec3) {
		house := wall(key, model.Material{Color: red}, 1, 0)
		house.Matrix.Position = at
		scene.Instances = append(scene.Instances, house)
	}
	for i := range 100 {
		place("house", model.Vec3{X: float32(500 + i%10*4), Z: float32(i / 10 * 4)})
	}
	place("parked", model.Vec3{Y: -9000})
	sky := wall("sky", model.Material{Color: blue}, 5000, -5000)
	sky.Sky = true
	scene.Instances = append(scene.Instances, sky)
	return NewStage(scene)
}

func TestALevelIsFramedWithoutItsSkyAndOutliers(t *testing.T) {
	home := village().Home(1)
	if home.Target.Sub(model.Vec3{X: 518, Z: 18}).Length() > 10 || home.Distance > 100 {
		t.Errorf("home is %+v", home)
	}
}

func TestRevealMovesOnlyForWhatIsOutOfSight(t *testing.T) {
	stage := village()
	home := stage.Home(1)
	if stage.Reveal(home, 1, "house") != home || stage.Reveal(home, 1, "no such key") != home {
		t.Error("the camera moved needlessly")
	}
	if got := stage.Pick(View{Camera: stage.Reveal(home, 1, "parked")}, image.Pt(side, side), image.Pt(50, 50)); got != "parked" {
		t.Errorf("%q is in the middle", got)
	}
}
