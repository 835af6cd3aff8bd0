package preview

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/preview/raster"
)

const zoomPerNotch = 1.2

// gesture is the drag in progress.
type gesture struct {
	panning bool
	begun   bool
	pointer fyne.Position
}

func (v *modelView) MouseDown(e *desktop.MouseEvent) {
	v.gesture = gesture{panning: e.Button != desktop.MouseButtonPrimary || e.Modifier&fyne.KeyModifierShift != 0, pointer: e.Position}
}

func (v *modelView) Dragged(e *fyne.DragEvent) { v.dragBy(e.Dragged.DX, e.Dragged.DY) }

// MouseMoved follows the right button, for which Fyne reports no drag.
func (v *modelView) MouseMoved(e *desktop.MouseEvent) {
	if e.Button == desktop.MouseButtonSecondary && v.panning {
		v.dragBy(e.Position.X-v.pointer.X, e.Position.Y-v.pointer.Y)
		v.pointer = e.Position
	}
}

func (v *modelView) DragEnd()                    { v.gesture = gesture{} }
func (v *modelView) MouseUp(*desktop.MouseEvent) { v.DragEnd() }
func (v *modelView) MouseIn(*desktop.MouseEvent) {}
func (v *modelView) MouseOut()                   {}

func (v *modelView) dragBy(right, down float32) {
	if !v.ready() {
		return
	}
	camera, size := v.Camera, v.Size()
	if !v.begun && v.panning {
		camera = v.focusedAt(v.pointer)
	} else if !v.begun {
		camera = v.focusedAt(fyne.NewPos(size.Width/2, size.Height/2))
	}
	v.begun = true
	if v.panning {
		v.move(camera.Pan(right/size.Height, down/size.Height))
	} else {
		v.move(camera.Orbit(right/size.Height, down/size.Height))
	}
}

func (v *modelView) Scrolled(e *fyne.ScrollEvent) {
	if !v.ready() {
		return
	}
	factor, size := float32(math.Pow(zoomPerNotch, float64(e.Scrolled.DY/wheelNotch))), v.Size()
	v.move(v.focusedAt(e.Position).Zoom(factor, (e.Position.X-size.Width/2)/size.Height, (e.Position.Y-size.Height/2)/size.Height))
}

func (v *modelView) Tapped(e *fyne.PointEvent) {
	if v.ready() {
		v.picked(v.stage.Pick(v.View, v.pixels, v.pixelAt(e.Position)))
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
