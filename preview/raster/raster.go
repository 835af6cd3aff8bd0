// Package raster draws scenes on the CPU.
//
// A frame takes two steps, each shared among the cores. First every triangle is
// projected, and listed under the bands of rows that it touches. Then each band is
// painted whole, in buffers small enough to stay in cache: opaque triangles settle
// which of them owns each pixel, every pixel is shaded once, and the sky and the
// translucent triangles follow, from far to near. Lines come last.
//
// Triangles are never cut up. Their edges are planes through the eye, so a row's span
// is where three half-planes meet, and the near plane is only a fourth. The same
// three planes give the perspective-correct weight of each corner.
package raster

import (
	"image"
	"image/color"
	"image/draw"
	"sync"
	"sync/atomic"

	"rummage/formats/model"
)

// View is how to draw a stage.
type View struct {
	Camera      Camera
	Selected    string // the key to outline, even through walls
	Wireframe   bool
	Lightmaps   bool       // parts that have one are lit by it, and not by the sun
	HideMarkers bool       // and with them volumes and paths, but for the selection's
	Density     float32    // pixels to one unit of a line's width; 0 for 1
	Smooth      bool       // four samples a pixel, for about three times the work
	Top, Bottom color.RGBA // the ground fades from one to the other
	Ink         color.RGBA // the wireframe
	Highlight   color.RGBA // the selection
}

// Renderer keeps its buffers from frame to frame. It draws one frame at a time.
type Renderer struct {
	frame    frame
	workers  []*worker
	step     func(*worker)
	running  sync.WaitGroup
	nextBand atomic.Int32
}

// frame is what the workers share, and only read.
type frame struct {
	View
	lens    lens
	stage   *Stage
	target  *image.RGBA
	samples int // along each side of a pixel
	shards  []shard
	strokes strokes
}

type worker struct {
	renderer *Renderer
	shard    *shard
	band     band
	run      func() // made once, since a go statement with arguments allocates
}

// NewRenderer returns a renderer that uses a number of cores.
func NewRenderer(cores int) *Renderer {
	r := &Renderer{frame: frame{shards: make([]shard, min(max(cores, 1), maxShards))}}
	for i := range r.frame.shards {
		w := &worker{renderer: r, shard: &r.frame.shards[i]}
		w.shard.number = i
		w.run = func() {
			defer r.running.Done()
			r.step(w)
		}
		r.workers = append(r.workers, w)
	}
	return r
}

// Draw fills target with a view of the stage. Once its buffers have grown to fit, it allocates nothing.
func (r *Renderer) Draw(target *image.RGBA, stage *Stage, view View) {
	if target.Rect.Empty() {
		return
	}
	f := &r.frame
	f.View, f.stage, f.target, f.samples = view, stage, target, 1
	if view.Smooth {
		f.samples = 2
	}
	size := target.Rect.Size().Mul(f.samples)
	f.lens = newLens(view.Camera, size, image.Rectangle{Max: size})
	r.nextBand.Store(0)
	r.together((*worker).project)
	r.together((*worker).paint)
}

func (r *Renderer) together(step func(*worker)) {
	r.step = step
	r.running.Add(len(r.workers))
	for _, w := range r.workers[1:] {
		go w.run()
	}
	r.workers[0].run()
	r.running.Wait()
}

func (w *worker) project() {
	f := &w.renderer.frame
	w.shard.project(f)
	if w.shard.number == 0 {
		f.projectLines()
	}
}

func (w *worker) paint() {
	f := &w.renderer.frame
	for {
		number := int(w.renderer.nextBand.Add(1)) - 1
		if number >= f.lens.bands() {
			return
		}
		w.band.paint(f, number)
	}
}

// Thumbnail draws a scene from its home view on a transparent square, on one core.
func Thumbnail(scene *model.Scene, side int) *image.NRGBA {
	stage := NewStage(scene)
	return stage.thumbnail(stage.fit(1, thumbnailMargin), side)
}

func (s *Stage) thumbnail(from Camera, side int) *image.NRGBA {
	bounds := image.Rect(0, 0, side, side)
	drawn, straight := image.NewRGBA(bounds), image.NewNRGBA(bounds)
	NewRenderer(1).Draw(drawn, s, View{Camera: from, Smooth: true})
	draw.Draw(straight, bounds, drawn, image.Point{}, draw.Src)
	return straight
}
