package raster

import (
	"image"
	"image/color"
	"math"
	"testing"

	"rummage/formats/model"
)

var unit = model.Vec3{X: 1, Y: 1, Z: 1}

func objectAt(key string, x, y float32) model.Object {
	return model.Object{Key: key, Placement: model.Placement{Position: model.Vec3{X: x, Y: y}, Scale: unit}}
}

func inked(img *image.RGBA, x, y int) bool { return img.RGBAAt(x, y).A > 40 }

func TestLinesFadeBehindWallsUnlessOnTop(t *testing.T) {
	stage := stageOf(wall("", model.Material{Color: blue}, 0.5, 0))
	line := Line{From: model.Vec3{X: -2, Z: -0.2}, To: model.Vec3{X: 2, Z: -0.2}, Color: red, Width: 4}
	img := drawn(stage.Marked(nil, []Line{line}), facing)
	expect(t, img, 0, 50, red)
	expect(t, img, 99, 48, red)
	expect(t, img, 10, 52, color.NRGBA{})
	expect(t, img, 50, 50, color.NRGBA{R: 56, B: 199, A: 255})

	line.OnTop = true
	expect(t, drawn(stage.Marked(nil, []Line{line}), facing), 50, 50, red)
}

func TestWildLinesAreClipped(t *testing.T) {
	nan, huge := float32(math.NaN()), float32(math.MaxFloat32)
	lines := []Line{{From: model.Vec3{Y: -1, Z: -20}, To: model.Vec3{Y: -1, Z: 50}, Color: red, Width: 4}}
	for _, end := range []model.Vec3{{}, {X: nan}, {Y: huge}, {X: -huge, Y: huge, Z: -huge}, {Z: huge}} {
		lines = append(lines, Line{To: end, Color: red, Width: 1}, Line{From: end, Color: red, Width: 1})
	}
	img := drawn(stageOf().Marked(nil, lines), facing)
	expect(t, img, 50, 99, red)
	expect(t, img, 90, 90, color.NRGBA{})
}

func TestVolumesFollowTheirObjectsAndHideWithTheMarkers(t *testing.T) {
	for _, shape := range []model.Shape{model.Cuboid, model.Sphere, model.Cylinder} {
		o := objectAt("volume", 0.2, 0)
		o.Volumes = []model.Volume{{Shape: shape, Extent: model.Vec3{X: 0.25, Y: 0.25}}}
		o.Placement.Scale = unit.Times(2)
		stage, view := NewStage(&model.Scene{Objects: []model.Object{o}}), facing
		if img := drawn(stage, view); !inked(img, 85, 48) || !inked(img, 34, 48) || inked(img, 90, 48) {
			t.Errorf("shape %d does not reach from 35 to 85", shape)
		}
		view.HideMarkers = true
		if inked(drawn(stage, view), 85, 48) {
			t.Errorf("shape %d shows without the markers", shape)
		}
		view.Selected = "volume"
		if !inked(drawn(stage, view), 85, 48) {
			t.Errorf("shape %d is hidden though it is selected", shape)
		}
	}
}

func TestPathsAlwaysShowAndLinksOnlyForTheSelection(t *testing.T) {
	button, point := objectAt("button", -0.8, 0.5), objectAt("point", -0.8, -0.5)
	button.Links, point.Path = []string{"door", "absent"}, []string{"next"}
	objects := []model.Object{button, objectAt("door", 0.8, 0.5), point, objectAt("next", 0.8, -0.5)}
	stage, view := NewStage(&model.Scene{Objects: objects}), facing
	view.Highlight = color.RGBA(green)
	if img := drawn(stage, view); !inked(img, 30, 75) || inked(img, 30, 25) {
		t.Error("with no selection, the path should show and the link not")
	}
	expect(t, drawn(stage.Marked([]string{"button"}, nil), view), 30, 25, green)
	expect(t, drawn(stage.Marked([]string{"door"}, nil), view), 30, 25, incomingLink)
}

func TestTheNextStageKeepsMipsAndMovesObjects(t *testing.T) {
	paint := patterned(model.Opaque, func(int, int) color.NRGBA { return red })
	scene := &model.Scene{Instances: []model.Instance{wall("sign", paint, 0.1, 0)}}
	first := NewStage(scene)
	next := first.Next(scene.Placed(map[string]model.Placement{"sign": objectAt("", 0.5, 0).Placement}))
	if next.pieces[0].texture != first.pieces[0].texture {
		t.Error("the mips were built again")
	}
	expect(t, drawn(next, facing), 75, 50, red)
	expect(t, drawn(first, facing), 75, 50, color.NRGBA{})
}

func TestFlyingAndFraming(t *testing.T) {
	near := func(a, b model.Vec3) bool { return a.Sub(b).Length() < 1e-4 }
	c := facing.Camera
	if turned := c.Look(0.1, 0.1); !near(turned.Eye(), c.Eye()) || turned.Target.X <= 0 || turned.Target.Y >= 0 {
		t.Errorf("a look right and down gives %+v", turned)
	}
	if flown := c.Fly(model.Vec3{X: 1, Y: 2, Z: 3}); !near(flown.Target, model.Vec3{X: 1, Y: 2, Z: -3}) {
		t.Errorf("a flight ends at %+v", flown)
	}
	c = c.Orbit(0.3, 0.1)
	point := model.Vec3{X: 0.3, Y: -0.2, Z: 0.4}
	if right, down, _ := c.Project(point); !near(c.Ray(right, down), point.Sub(c.Eye()).Unit()) {
		t.Error("the ray through a projected point misses it")
	}
	stage := NewStage(&model.Scene{Markers: []model.Marker{{Key: "a", Position: model.Vec3{X: 90}}, {Key: "b"}}})
	if framed := stage.Frame(c, 1, []string{"a"}); framed.Target.X != 90 || framed.Distance > 10 {
		t.Errorf("framing a marker gives %+v", framed)
	}
}
