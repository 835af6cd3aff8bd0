package preview

import (
	"cmp"
	"image"
	"image/color"
	"runtime"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/internal/uithread"
	"rummage/preview/internal/handles"
	"rummage/preview/internal/paint"
	"rummage/preview/internal/ui"
	"rummage/preview/raster"
)

const (
	// settleDelay is how long things must rest before the picture is smoothed.
	settleDelay = 150 * time.Millisecond
	// manyPixels is where a picture is drawn at half size while it moves, and needs no smoothing at rest.
	manyPixels = 1_400_000
	// frameBudget is the longest that a frame of a clip may take for the next to be drawn as finely.
	frameBudget = 10 * time.Millisecond
)

// modelView is the part of the Model pane that draws. Its fields belong to the UI thread,
// which lends the renderer and the spare picture to one goroutine at a time.
type modelView struct {
	widget.BaseWidget
	raster.View
	gesture
	flight
	placing
	pane    *Model
	screen  *canvas.Raster
	tip     nameTip
	focused bool

	scene       *model.Scene
	names       map[string]string // of the scene's objects, by key
	subject     int               // counts the scenes that were not the last one loaded anew
	hiddenTypes []string
	detail      int // the level of detail, from 0 for the finest
	selection   []string
	chosen      map[string]bool // the selection, as a set
	choices     int             // counts its changes
	pickingMore bool

	stage   *raster.Stage // nil until the scene is ready to draw
	staged  *model.Scene  // what it was made of: the scene, less what is hidden and with what is dragged
	staging bool
	stale   bool // the stage that is being made is already out of date

	pixels     image.Point // the screen's size, once it has been painted
	atHome     bool        // the camera has not been moved, so it refits when the size changes
	homeAspect float32     // what it was last fitted to
	toReveal   bool
	moving     bool
	slow       bool // a clip cannot be played as finely as a still is drawn
	settle     ui.Timer

	renderer     *raster.Renderer
	shown, spare *image.RGBA
	latest       modelFrame // the last that was begun
	busy         bool
	results      chan func() // for the UI thread, from the goroutines that stage and draw
}

// modelFrame is all that a picture depends on.
type modelFrame struct {
	stage   *raster.Stage
	view    raster.View
	pose    raster.Pose
	size    image.Point
	choices int
	handles handles.Set
	hot     handles.Handle
	sight   handles.Sight
}

var selectionColor = color.RGBA{R: 0xff, G: 0x9f, B: 0x1c, A: 0xff}

func newModelView(pane *Model) *modelView {
	v := &modelView{pane: pane, tip: newNameTip(), placing: placing{tool: model.Moves}, results: make(chan func(), 4)}
	v.screen = canvas.NewRaster(func(width, height int) image.Image {
		if size := image.Pt(width, height); size != v.pixels {
			v.pixels = size
			v.draw()
		}
		if v.shown == nil {
			ground := image.NewRGBA(image.Rect(0, 0, 1, 1))
			paint.Fill(ground, ground.Rect, theme.Colors().Surface)
			return ground
		}
		// Filtering costs much without a graphics card, and does nothing to a picture of the screen's own size.
		v.screen.ScaleMode = canvas.ImageScaleSmooth
		if v.shown.Rect.Max == v.pixels {
			v.screen.ScaleMode = canvas.ImageScalePixels
		}
		return v.shown
	})
	v.ExtendBaseWidget(v)
	return v
}

func (v *modelView) CreateRenderer() fyne.WidgetRenderer {
	parts := []fyne.CanvasObject{v.screen, v.tip.ground, v.tip.label}
	return &ui.Renderer{Widget: v, Parts: parts, Arrange: func(size fyne.Size) {
		v.screen.Resize(size)
		v.draw()
	}}
}

// setScene keeps the last picture up until the next is drawn, so that a walk through models does not flicker.
func (v *modelView) setScene(scene *model.Scene, keepCamera bool) {
	empty := len(scene.Instances)+len(scene.Markers)+len(scene.Skeleton) == 0
	fresh := !keepCamera || v.Camera.Distance == 0
	if fresh || empty {
		v.stop()
		v.subject++
		v.slow = false
		v.stage, v.staged, v.staging, v.hiddenTypes = nil, nil, false, nil
	}
	if fresh {
		v.choose(nil)
		v.detail = 0
		v.atHome, v.homeAspect, v.toReveal = true, 0, false
	}
	v.scene, v.names = scene, make(map[string]string, len(scene.Instances)+len(scene.Markers))
	for _, instance := range scene.Instances {
		v.names[instance.Key] = instance.Name
	}
	for _, marker := range scene.Markers {
		v.names[marker.Key] = marker.Name
	}
	if empty {
		v.renderer, v.shown, v.spare, v.latest = nil, nil, nil, modelFrame{}
		return
	}
	v.restage()
}

// restage makes the stage anew from the last, off the UI thread. Changes made meanwhile are taken up when that ends.
func (v *modelView) restage() {
	v.stale = v.staging
	if v.staging {
		return
	}
	v.staging = true
	scene, dragged, subject := v.scene.AtDetail(v.detail), v.dragged, v.subject
	if len(v.hiddenTypes) > 0 {
		scene = scene.Without(v.hidden)
	}
	go func(last *raster.Stage) {
		if len(dragged) > 0 {
			scene = scene.Placed(dragged)
		}
		stage := last.Next(scene)
		v.post(func() {
			if v.subject == subject {
				v.takeStage(stage, scene)
			}
		})
	}(cmp.Or(v.stage, &raster.Stage{}))
}

func (v *modelView) post(result func()) {
	v.results <- result
	uithread.Do(func() {
		if len(v.results) > 0 { // linger may have taken it
			(<-v.results)()
		}
	})
}

// linger waits a moment for the picture, so that an edit shows in the level in the same frame as in its fields.
func (v *modelView) linger() {
	const moment = 16 * time.Millisecond
	for late := time.After(moment); v.staging || v.busy; {
		select {
		case result := <-v.results:
			result()
		case <-late:
			return
		}
	}
}

func (v *modelView) takeStage(stage *raster.Stage, of *model.Scene) {
	changed := v.stage != nil
	v.stage, v.staged, v.staging = stage, of, false
	if v.stale {
		v.restage()
	}
	if changed {
		v.hurry()
	} else {
		v.draw()
	}
}

func (v *modelView) stop() {
	v.cancelDrag()
	v.land()
	v.tip.hide()
	v.settle.Stop()
	v.moving = false
}

func (v *modelView) goHome() {
	v.atHome, v.homeAspect = true, 0
	v.draw()
}

func (v *modelView) move(to raster.Camera) {
	v.Camera, v.atHome = to, false
	v.tip.hide()
	v.hurry()
}

// hurry draws quickly now, and smoothly once things rest.
func (v *modelView) hurry() {
	v.moving = true
	v.settle.After(settleDelay, func() {
		v.moving = false
		v.draw()
	})
	v.draw()
}

func (v *modelView) ready() bool { return v.stage != nil && v.pixels.X > 0 && v.pixels.Y > 0 }

func (v *modelView) aspect() float32 { return float32(v.pixels.X) / float32(v.pixels.Y) }

// aim makes the moves that had to wait for the stage and the size.
func (v *modelView) aim() {
	aspect := v.aspect()
	if v.atHome && aspect != v.homeAspect && !v.staging {
		v.Camera, v.homeAspect = v.stage.HomeFor(v.pane.Transport.pose, aspect), aspect
	}
	if v.toReveal && !v.staging && len(v.selection) > 0 {
		revealed := v.stage.Reveal(v.Camera, aspect, v.selection[0])
		v.Camera, v.atHome, v.toReveal = revealed, v.atHome && revealed == v.Camera, false
	}
}

func (v *modelView) wanted() modelFrame {
	colors := theme.Colors()
	f := modelFrame{stage: v.stage, view: v.View, pose: v.pane.Transport.pose, size: v.pixels, choices: v.choices}
	f.handles, f.hot, f.sight = v.handles(), v.hot, v.sight()
	f.view.Top = color.RGBA(paint.Mix(colors.Surface, colors.Muted, 0x44))
	f.view.Bottom = color.RGBA(paint.Mix(colors.Surface, colors.Muted, 0x14))
	f.view.Ink, f.view.Highlight = color.RGBA(colors.Accent), selectionColor
	many := v.pixels.X*v.pixels.Y > manyPixels
	hurried := v.moving || v.slow && v.pane.Transport.playing
	f.view.Smooth = !hurried && !many
	if hurried && many {
		f.size = f.size.Div(2)
	}
	f.view.Density = float32(f.size.Y) / max(v.Size().Height, 1)
	return f
}

// draw begins a picture, unless it would be the same as the last. Changes made meanwhile are taken up when it ends.
func (v *modelView) draw() {
	if !v.ready() {
		return
	}
	v.aim()
	frame, subject, selection := v.wanted(), v.subject, v.selection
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
		began := time.Now()
		stage := frame.stage.Marked(selection, frame.handles.Lines(frame.sight, frame.hot))
		renderer.Draw(target, stage.Posed(frame.pose), frame.view)
		took := time.Since(began)
		v.post(func() {
			v.busy = false
			v.slow = v.slow || took > frameBudget && v.pane.Transport.playing
			if v.subject == subject {
				v.shown, v.spare = target, v.shown
				v.screen.Refresh()
			}
			v.draw()
		})
	}(v.renderer, v.spare)
}
