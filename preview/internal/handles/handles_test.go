package handles

import (
	"math"
	"testing"

	"rummage/formats/model"
	"rummage/preview/raster"
)

const all = model.Moves | model.Turns | model.Grows | model.Stretches

var (
	above  = Sight{raster.Camera{Yaw: 0.6, Pitch: 0.7, Distance: 20}, 600}
	coarse = Snap{Length: 0.5, Degrees: 15, Factor: 0.25}
)

func crate(key string, at model.Vec3) model.Object {
	return model.Object{Key: key, Handles: all, Placement: model.Placement{Position: at, Scale: model.Vec3{X: 1, Y: 2, Z: 1}}}
}

func pointOf(sight Sight, v model.Vec3) Point {
	at := sight.project(v, Point{})
	return Point{at.X, at.Y}
}

// pull takes the handle that shows at one offset from the pivot to where another shows. Offsets are in handle lengths.
func pull(t *testing.T, tool model.Handles, want Handle, from, to model.Vec3, snap Snap, objects ...model.Object) map[string]model.Placement {
	t.Helper()
	set := For(tool, objects)
	at := func(offset model.Vec3) Point { return pointOf(above, set.pivot.Add(offset.Times(set.radius(above)))) }
	if got := set.At(above, at(from)); got != want {
		t.Fatalf("handle %d is at %v, want %d", got, from, want)
	}
	return set.Grab(above, want, at(from), objects).To(at(to), snap)
}

func near(a, b model.Vec3) bool { return a.Sub(b).Length() < 0.01 }

func TestAnArrowMovesAlongItsAxisAlone(t *testing.T) {
	o := crate("a", model.Vec3{X: 0.1, Y: 0.2, Z: 0.3})
	length := For(model.Moves, []model.Object{o}).radius(above)
	got := pull(t, model.Moves, X, model.Vec3{X: 0.9}, model.Vec3{X: 2.9}, Free, o)["a"].Position
	if got.Y != 0.2 || got.Z != 0.3 || abs(got.X-0.1-2*length) > 0.002 {
		t.Errorf("it went to %v, and the pointer %v along X", got, 2*length)
	}
}

func TestASquareMovesOnItsPlaneAndSnapsTheFirstToTheGrid(t *testing.T) {
	a, b := crate("a", model.Vec3{X: 0.1, Y: 0.2, Z: 0.3}), crate("b", model.Vec3{X: 1.2, Y: 0.2})
	got := pull(t, model.Moves, AcrossY, model.Vec3{X: 0.4, Z: 0.4}, model.Vec3{X: 1.4, Z: -0.6}, coarse, a, b)
	if first := got["a"].Position; first != (model.Vec3{X: 2, Y: 0.2, Z: -2}) {
		t.Errorf("the first went to %v", first)
	}
	if second := got["b"].Position; !near(second, model.Vec3{X: 3.1, Y: 0.2, Z: -2.3}) {
		t.Errorf("the second went to %v", second)
	}
}

func TestEachRingChangesOneAngleAndTheObjectFollowsThePointer(t *testing.T) {
	o := crate("a", model.Vec3{})
	o.Placement.Yaw, o.Placement.Pitch, o.Placement.Roll = -0.3, 0.2, 0.1
	set := For(model.Turns, []model.Object{o})
	for _, handle := range []Handle{X, Y, Z} {
		ring := ring(set.axes[handle.axis()], 1, 1)
		from, to := ring[7].From, ring[7+16].From
		want := o.Placement
		*map[Handle]*float32{X: &want.Pitch, Y: &want.Yaw, Z: &want.Roll}[handle] += math.Pi / 2
		got := pull(t, model.Turns, handle, from, to, coarse, o)["a"]
		if !near(model.Vec3{X: got.Pitch, Y: got.Yaw, Z: got.Roll}, model.Vec3{X: want.Pitch, Y: want.Yaw, Z: want.Roll}) {
			t.Errorf("ring %d gives %+v, want %+v", handle, got, want)
		}
		before, after := axesOf(o.Placement), axesOf(got)
		for axis := range before {
			if abs(before[axis].Dot(from)-after[axis].Dot(to)) > 0.01 {
				t.Errorf("with ring %d, the point that was held is not under the pointer", handle)
			}
		}
	}
}

func TestARingSeenEdgeOnStillTurns(t *testing.T) {
	objects, level := []model.Object{crate("a", model.Vec3{})}, Sight{raster.Camera{Distance: 20}, 600}
	got := For(model.Turns, objects).Grab(level, Y, Point{}, objects).To(Point{Right: reach}, Free)["a"]
	if abs(got.Yaw-1) > 0.01 {
		t.Errorf("a pull of one radius to the right gives a yaw of %v", got.Yaw)
	}
}

func TestSeveralTurnAboutTheirMiddle(t *testing.T) {
	a, b := crate("a", model.Vec3{Z: 1}), crate("b", model.Vec3{Z: -1})
	b.Handles = model.Moves
	got := pull(t, model.Turns, Y, model.Vec3{Z: 1}, model.Vec3{X: 1}, coarse, a, b)
	if !near(got["a"].Position, model.Vec3{X: 1}) || !near(got["b"].Position, model.Vec3{X: -1}) {
		t.Errorf("they went to %+v", got)
	}
	if got["a"].Yaw != math.Pi/2 || got["b"].Yaw != 0 {
		t.Errorf("the yaws are %v and, of one that cannot turn, %v", got["a"].Yaw, got["b"].Yaw)
	}
}

func TestScaling(t *testing.T) {
	o := crate("a", model.Vec3{})
	if got := pull(t, model.Grows, Y, model.Vec3{Y: 1}, model.Vec3{Y: 1.55}, coarse, o)["a"].Scale; got != (model.Vec3{X: 1, Y: 3, Z: 1}) {
		t.Errorf("stretching gives %v", got)
	}
	if got := pull(t, model.Grows, X, model.Vec3{X: 1}, model.Vec3{X: -3}, Free, o)["a"].Scale; got.X != 0.01 {
		t.Errorf("a pull through the middle gives %v", got)
	}
	o.Handles = model.Moves | model.Grows
	rim := ring(above.Camera.Ray(0, 0), 1.2, 1)[5].From
	if got := pull(t, model.Grows, Whole, rim, rim.Times(2), coarse, o)["a"].Scale; got != (model.Vec3{X: 2, Y: 4, Z: 2}) {
		t.Errorf("growing gives %v", got)
	}
}

func TestADragThatGoesNowhereChangesNothing(t *testing.T) {
	objects := []model.Object{crate("a", model.Vec3{X: 0.12345})}
	for _, tool := range []model.Handles{model.Moves, model.Turns, model.Grows} {
		drag := For(tool, objects).Grab(above, X, Point{40, 20}, objects)
		drag.To(Point{90, -5000}, Free)
		if got := drag.To(Point{40, 20}, Free); len(got) > 0 {
			t.Errorf("tool %d gives %+v", tool, got)
		}
	}
}

func TestWhatCannotTurnMovesAndWhatIsBehindTheEyeHasNoHandles(t *testing.T) {
	o := crate("a", above.Camera.Eye().Times(2))
	o.Handles = model.Moves
	if set := For(model.Turns, []model.Object{o}); set.Tool() != model.Moves || len(set.Lines(above, None)) > 0 {
		t.Errorf("the set is %+v", set)
	}
}
