package preview

import (
	"image/color"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/formats/model"
)

// levelRig has the two signs as objects, and records what the handles do.
type levelRig struct {
	*modelRig
	placed, dragged []map[string]model.Placement
}

func newLevelRig(t *testing.T) *levelRig {
	scene := twoSigns()
	for _, instance := range scene.Instances {
		scene.Objects = append(scene.Objects, model.Object{
			Key: instance.Key, Type: instance.Key + " type", Handles: model.Moves,
			Placement: model.Placement{Scale: model.Vec3{X: 1, Y: 1, Z: 1}},
		})
	}
	r := &levelRig{modelRig: newModelRig(t, scene)}
	r.pane.OnPlace = func(_ model.Handles, to map[string]model.Placement) { r.placed = append(r.placed, to) }
	r.pane.OnDrag = func(to map[string]model.Placement) { r.dragged = append(r.dragged, to) }
	return r
}

func press(at fyne.Position, button desktop.MouseButton) *desktop.MouseEvent {
	return &desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: at}, Button: button}
}

// pullUp selects the blue sign and drags its upward arrow, in two steps.
func (r *levelRig) pullUp() {
	v := r.pane.view
	r.pane.Select("blue")
	r.rest()
	_, _, span := v.Camera.Project(model.Vec3{})
	right, down, _ := v.Camera.Project(model.Vec3{Y: span * 55 / v.Size().Height})
	arrow := fyne.NewPos(v.Size().Width/2+right*v.Size().Height, v.Size().Height*(0.5+down))
	v.MouseDown(press(arrow, desktop.MouseButtonPrimary))
	for _, up := range []float32{15, 30} {
		v.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: arrow.SubtractXY(0, up)}, Dragged: fyne.NewDelta(0, -15)})
	}
	r.rest()
}

func TestLevelDragOfAHandleIsToldOnceAndLeavesTheCamera(t *testing.T) {
	r := newLevelRig(t)
	v := r.pane.view
	home := v.Camera
	r.pane.NextSnap()
	r.pane.NextSnap()
	r.pullUp()
	shown := v.staged.Instances[1].Matrix.Position
	v.MouseUp(nil)
	v.DragEnd()
	r.rest()
	if len(r.placed) != 1 || r.placed[0]["blue"].Position != shown || shown != (model.Vec3{Y: 0.5}) {
		t.Fatalf("it was drawn at %v and placed at %+v", shown, r.placed)
	}
	if last := len(r.dragged) - 1; last < 1 || r.dragged[last] != nil || r.dragged[last-1]["blue"].Position != shown {
		t.Errorf("on the way it was at %+v", r.dragged)
	}
	if v.Camera != home || v.staged.Instances[1].Matrix.Position != shown {
		t.Error("the camera moved, or the object went back")
	}
}

func TestLevelEscapePutsADraggedObjectBack(t *testing.T) {
	r := newLevelRig(t)
	v := r.pane.view
	home := v.Camera
	r.pullUp()
	v.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	v.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(9, 9)})
	v.DragEnd()
	r.rest()
	if at := v.staged.Instances[1].Matrix.Position; len(r.dragged) < 2 || len(r.placed) > 0 || at.Y != 0 || v.Camera != home {
		t.Errorf("it is at %v, placed %d times", at, len(r.placed))
	}
}

func TestLevelFliesWhileAKeyIsHeldAndLooksWithTheRightButton(t *testing.T) {
	r := newLevelRig(t)
	v, key := r.pane.view, &fyne.KeyEvent{Name: fyne.KeyW}
	home := v.Camera
	v.MouseDown(press(fyne.Position{}, desktop.MouseButtonSecondary))
	if r.window.Canvas().Focused() != v {
		t.Fatal("a click did not take the keyboard")
	}
	v.KeyDown(key)
	v.last = v.last.Add(-time.Second / 10)
	v.KeyUp(key)
	r.rest()
	flown := v.Camera
	if way := flown.Eye().Sub(home.Eye()); way.Length() < 0.8 || way.Unit().Dot(home.Ray(0, 0)) < 0.999 {
		t.Errorf("W went %v", way)
	}
	v.MouseMoved(press(fyne.NewPos(30, 0), desktop.MouseButtonSecondary))
	if v.Camera.Yaw >= flown.Yaw || v.Camera.Eye().Sub(flown.Eye()).Length() > 0.001 {
		t.Errorf("a look took %+v to %+v", flown, v.Camera)
	}
}

func TestLevelKeysFrameTheSelectionAndPassOnTheRest(t *testing.T) {
	r := newLevelRig(t)
	var passed []fyne.KeyName
	r.window.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) { passed = append(passed, e.Name) })
	r.pane.Select("blue")
	for _, name := range []fyne.KeyName{fyne.KeyF, fyne.KeyW, fyne.Key2, fyne.KeyDelete} {
		r.pane.view.TypedKey(&fyne.KeyEvent{Name: name})
	}
	if v := r.pane.view; v.Camera.Target != (model.Vec3{X: 4, Y: 1}) || v.tool != model.Turns {
		t.Errorf("the camera is %+v and the tool %d", v.Camera, v.tool)
	}
	if !slices.Equal(passed, []fyne.KeyName{fyne.KeyDelete}) {
		t.Errorf("the canvas got %v", passed)
	}
}

func TestLevelNamesWhatIsUnderThePointerAndHidesItsType(t *testing.T) {
	r := newLevelRig(t)
	v, at := r.pane.view, r.middleOf(t, blueSign)
	v.MouseMoved(press(at, 0))
	for !v.tip.label.Visible() {
		(<-uiThread.queued)()
	}
	wantWords(t, r.pane, "blue sign · blue type")

	r.pane.ChooseTypes()
	for _, name := range []fyne.KeyName{fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyReturn} {
		r.window.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: name})
	}
	r.middleOf(t, redSign)
	if v.shown.RGBAAt(int(at.X), int(at.Y)) == color.RGBA(blueSign) {
		t.Error("the hidden type shows")
	}
	r.pane.Select("blue")
	r.middleOf(t, color.NRGBA(selectionColor))
}
