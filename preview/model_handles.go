package preview

import (
	"maps"
	"slices"

	"fyne.io/fyne/v2"

	"rummage/formats/model"
	"rummage/preview/internal/handles"
)

// placing is the state of the handles.
type placing struct {
	tool    model.Handles
	snap    int // in snaps
	hot     handles.Handle
	drag    *handles.Drag              // nil unless a handle is held
	dragged map[string]model.Placement // where it has taken the objects
}

// held lists the selected objects of a scene that handles can move.
func (v *modelView) held(scene *model.Scene) (objects []model.Object) {
	if v.pane.OnPlace == nil || len(v.selection) == 0 {
		return nil
	}
	for _, o := range scene.Objects {
		if o.Handles != 0 && v.chosen[o.Key] {
			objects = append(objects, o)
		}
	}
	return objects
}

// handles are those of the scene as it is drawn, so that they never run ahead of their objects.
func (v *modelView) handles() handles.Set { return handles.For(v.tool, v.held(v.staged)) }

func (v *modelView) sight() handles.Sight {
	return handles.Sight{Camera: v.Camera, Height: v.Size().Height}
}

func (v *modelView) pointAt(at fyne.Position) handles.Point {
	return handles.Point{Right: at.X - v.Size().Width/2, Down: at.Y - v.Size().Height/2}
}

// lightHandle lights the handle under the pointer, and reports whether there is one.
func (v *modelView) lightHandle(at fyne.Position) bool {
	if v.ready() && v.drag == nil {
		v.light(v.handles().At(v.sight(), v.pointAt(at)))
	}
	return v.hot != handles.None
}

func (v *modelView) light(hot handles.Handle) {
	if hot != v.hot {
		v.hot = hot
		v.hurry()
	}
}

// grab takes hold of the handle at a point, if there is one.
func (v *modelView) grab(at fyne.Position) {
	if objects := v.held(v.scene); len(objects) > 0 && v.lightHandle(at) {
		v.drag = handles.For(v.tool, objects).Grab(v.sight(), v.hot, v.pointAt(at), objects)
		v.atHome = false // or the view would be fitted anew to what has moved
	}
}

// dragTo snaps as the bar says, or the other way while Ctrl is held.
func (v *modelView) dragTo(at fyne.Position) {
	snap := v.snap
	if heldModifiers()&fyne.KeyModifierShortcutDefault != 0 {
		snap = 0
		if v.snap == 0 {
			snap = usualSnap
		}
	}
	if dragged := v.drag.To(v.pointAt(at), snaps[snap]); !maps.Equal(dragged, v.dragged) {
		v.dragged = dragged
		v.restage()
		v.tellDrag(dragged)
	}
}

func (v *modelView) tellDrag(placements map[string]model.Placement) {
	if v.pane.OnDrag != nil {
		v.pane.OnDrag(placements)
	}
}

// release ends a drag, and leaves the objects where they are.
func (v *modelView) release() {
	if dragged := v.dragged; len(dragged) > 0 {
		tool := v.handles().Tool()
		v.scene, v.dragged = v.scene.Placed(dragged), nil
		v.pane.OnPlace(tool, dragged)
		v.tellDrag(nil)
	}
	v.cancelDrag()
	v.light(handles.None)
}

// cancelDrag ends a drag, and puts the objects back.
func (v *modelView) cancelDrag() {
	v.drag = nil
	if v.dragged != nil {
		v.dragged = nil
		v.restage()
		v.tellDrag(nil)
	}
}

// choose sets the selection.
func (v *modelView) choose(keys []string) {
	v.cancelDrag()
	v.selection, v.chosen, v.hot = keys, map[string]bool{}, handles.None
	for _, key := range keys {
		v.chosen[key] = true
	}
	v.choices++
	if len(v.hiddenTypes) > 0 {
		v.restage()
	}
}

// hidden is true of an object whose type is hidden, unless it is selected.
func (v *modelView) hidden(o model.Object) bool {
	return slices.Contains(v.hiddenTypes, o.Type) && !v.chosen[o.Key]
}
