package preview

import (
	"image"
	"image/color"
	"runtime"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/preview/internal/paint"
	"rummage/preview/internal/ui"
	"rummage/preview/raster"
)

const (
	// settleDelay is how long the camera must rest before the picture is smoothed.
	settleDelay = 150 * time.Millisecond
	// manyPixels is where a picture is drawn at half size while it moves, and needs no smoothing at rest.
	manyPixels = 1_400_000
)

// modelView is the part of the Model pane that draws. Its fields belong to the UI thread,
// which lends the renderer and the spare picture to one goroutine at a time.
type modelView struct {
	widget.BaseWidget
	raster.View
	gesture
	screen *canvas.Raster
	picked func(key string)

	scene      *model.Scene
	stage      *raster.Stage // nil until the scene is ready to draw
	pixels     image.Point   // the screen's size, once it has been painted
	atHome     bool          // the camera has not been moved, so it refits when the size changes
	homeAspect float32       // what it was last fitted to
	toReveal   bool
	moving     bool
	settle     ui.Timer

	renderer     *raster.Renderer
	shown, spare *image.RGBA
	latest       modelFrame // the last that was begun
	busy         bool
}

// modelFrame is all that a picture depends on.
type modelFrame struct {
	stage *raster.Stage
	view  raster.View
	size  image.Point
}

var selectionColor = color.RGBA{R: 0xff, G: 0x9f, B: 0x1c, A: 0xff}

func newModelView(picked func(key string)) *modelView {
	v := &modelView{picked: picked}
	v.screen = canvas.NewRaster(func(width, height int) image.Image {
		if size := image.Pt(width, height); size != v.pixels {
			v.pixels = size
			v.draw()
		}
		if v.shown == nil {
			return image.NewRGBA(image.Rect(0, 0, 1, 1))
		}
		return v.shown
	})
	v.ExtendBaseWidget(v)
	return v
}

func (v *modelView) CreateRenderer() fyne.WidgetRenderer {
	return &ui.Renderer{Widget: v, Parts: []fyne.CanvasObject{v.screen}, Arrange: func(size fyne.Size) {
		v.screen.Resize(size)
		v.draw()
	}}
}

// setScene keeps the last picture up until the next is drawn, so that a walk through models does not flicker.
func (v *modelView) setScene(scene *model.Scene, keepCamera bool) {
	v.stop()
	v.scene, v.stage = scene, nil
	if !keepCamera || v.Camera.Distance == 0 {
		v.atHome, v.homeAspect, v.Selected, v.toReveal = true, 0, "", false
	}
	if len(scene.Instances)+len(scene.Markers) == 0 {
		v.renderer, v.shown, v.spare, v.latest = nil, nil, nil, modelFrame{}
		return
	}
	go func() {
		stage := raster.NewStage(scene)
		fyne.Do(func() {
			if v.scene == scene {
				v.stage = stage
				v.draw()
			}
		})
	}()
}

func (v *modelView) stop() {
	v.settle.Stop()
	v.moving = false
}

func (v *modelView) goHome() {
	v.atHome, v.homeAspect = true, 0
	v.draw()
}

func (v *modelView) reveal(key string) { v.Selected, v.toReveal = key, true }

// move draws quickly from a new place, and smoothly once the camera rests.
func (v *modelView) move(to raster.Camera) {
	v.Camera, v.atHome, v.moving = to, false, true
	v.settle.After(settleDelay, func() {
		v.moving = false
		v.draw()
	})
	v.draw()
}

func (v *modelView) ready() bool { return v.stage != nil && v.pixels.X > 0 && v.pixels.Y > 0 }

// aim makes the moves that had to wait for the stage and the size.
func (v *modelView) aim() {
	aspect := float32(v.pixels.X) / float32(v.pixels.Y)
	if v.atHome && aspect != v.homeAspect {
		v.Camera, v.homeAspect = v.stage.Home(aspect), aspect
	}
	if v.toReveal {
		revealed := v.stage.Reveal(v.Camera, aspect, v.Selected)
		v.Camera, v.atHome, v.toReveal = revealed, v.atHome && revealed == v.Camera, false
	}
}

func (v *modelView) wanted() modelFrame {
	colors := theme.Colors()
	f := modelFrame{v.stage, v.View, v.pixels}
	f.view.Top = color.RGBA(paint.Mix(colors.Surface, colors.Muted, 0x44))
	f.view.Bottom = color.RGBA(paint.Mix(colors.Surface, colors.Muted, 0x14))
	f.view.Ink, f.view.Highlight = color.RGBA(colors.Accent), selectionColor
	many := v.pixels.X*v.pixels.Y > manyPixels
	f.view.Smooth = !v.moving && !many
	if v.moving && many {
		f.size = f.size.Div(2)
	}
	return f
}

// draw begins a picture, unless it would be the same as the last. Changes made meanwhile are taken up when it ends.
func (v *modelView) draw() {
	if !v.ready() {
		return
	}
	v.aim()
	frame, scene := v.wanted(), v.scene
	if v.busy || frame == v.latest {
		return
	}
	if v.renderer == nil {
		v.renderer = raster.NewRenderer(runtime.GOMAXPROCS(0))
	}
	if v.spare == nil || v.spare.Rect.Max != frame.size {
		v.spare = image.NewRGBA(image.Rectangle{Max: frame.size})
	}
	v.busy, v.latest = true, frame
	go func(renderer *raster.Renderer, target *image.RGBA) {
		renderer.Draw(target, frame.stage, frame.view)
		fyne.Do(func() {
			if v.busy = false; v.scene == scene {
				v.shown, v.spare = target, v.shown
				v.screen.Refresh()
			}
			v.draw()
		})
	}(v.renderer, v.spare)
}
