package preview

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/preview/raster"
)

const zoomPerNotch = 1.2

// gesture is the press in progress.
type gesture struct {
	does    dragging
	begun   bool
	pointer fyne.Position
}

// dragging is what a drag does.
type dragging int

const (
	orbiting dragging = iota
	panning
	looking
	handling // it began on a handle, even if that has since been let go with Escape
)

func (v *modelView) MouseDown(e *desktop.MouseEvent) {
	v.cancelDrag()
	v.tip.hide()
	v.takeKeyboard()
	v.gesture = gesture{pointer: e.Position}
	v.pickingMore = e.Modifier&fyne.KeyModifierShortcutDefault != 0
	switch {
	case e.Button == desktop.MouseButtonSecondary && v.scene.Level:
		v.does = looking
	case e.Button != desktop.MouseButtonPrimary || e.Modifier&fyne.KeyModifierShift != 0:
		v.does = panning
	default:
		v.grab(e.Position)
	}
	if v.drag != nil {
		v.does = handling
		v.land()
	}
}

func (v *modelView) Dragged(e *fyne.DragEvent) {
	if v.drag != nil {
		v.dragTo(e.Position)
	} else if v.does != handling {
		v.dragBy(e.Dragged.DX, e.Dragged.DY)
	}
}

// MouseMoved follows the right button, for which Fyne reports no drag, and the pointer with no button.
func (v *modelView) MouseMoved(e *desktop.MouseEvent) {
	switch {
	case e.Button == desktop.MouseButtonSecondary && (v.does == panning || v.does == looking):
		v.dragBy(e.Position.X-v.pointer.X, e.Position.Y-v.pointer.Y)
		v.pointer = e.Position
	case e.Button != 0 || !v.scene.Level:
	case v.lightHandle(e.Position):
		v.tip.hide()
	default:
		v.nameLater(e.Position)
	}
}

func (v *modelView) DragEnd() {
	v.gesture = gesture{}
	v.release()
}

func (v *modelView) MouseUp(*desktop.MouseEvent) { v.DragEnd() }
func (v *modelView) MouseIn(*desktop.MouseEvent) {}
func (v *modelView) MouseOut()                   { v.tip.hide() }

func (v *modelView) dragBy(right, down float32) {
	if !v.ready() {
		return
	}
	camera, size := v.Camera, v.Size()
	if !v.begun && v.does == panning {
		camera = v.focusedAt(v.pointer)
	} else if !v.begun {
		camera = v.focusedAt(fyne.NewPos(size.Width/2, size.Height/2))
	}
	v.begun = true
	right, down = right/size.Height, down/size.Height
	switch v.does {
	case panning:
		v.move(camera.Pan(right, down))
	case looking:
		v.move(camera.Look(right, down))
	default:
		v.move(camera.Orbit(right, down))
	}
}

func (v *modelView) Scrolled(e *fyne.ScrollEvent) {
	if !v.ready() || v.drag != nil {
		return
	}
	factor, size := float32(math.Pow(zoomPerNotch, float64(e.Scrolled.DY/wheelNotch))), v.Size()
	v.move(v.focusedAt(e.Position).Zoom(factor, (e.Position.X-size.Width/2)/size.Height, (e.Position.Y-size.Height/2)/size.Height))
}

func (v *modelView) Tapped(e *fyne.PointEvent) {
	if v.ready() && !v.lightHandle(e.Position) {
		v.pane.picked(v.stage.Pick(v.View, v.pixels, v.pixelAt(e.Position)), v.pickingMore)
	}
}

// focusedAt lets moves in a level go by the ground at a point. A model keeps turning about its middle.
func (v *modelView) focusedAt(at fyne.Position) raster.Camera {
	if !v.scene.Level {
		return v.Camera
	}
	return v.stage.Focus(v.View, v.pixels, v.pixelAt(at))
}

func (v *modelView) pixelAt(at fyne.Position) image.Point {
	scale := float32(v.pixels.Y) / v.Size().Height
	return image.Pt(int(at.X*scale), int(at.Y*scale))
}
