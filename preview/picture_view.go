package preview

import (
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/formats/picture"
	"rummage/preview/internal/paint"
	"rummage/preview/internal/ui"
)

// Zoom is in screen pixels to a pixel of the picture.
var zoomSteps = []float64{1. / 32, 1. / 16, 1. / 8, 1. / 4, 1. / 3, 1. / 2, 2. / 3, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64}

const (
	largestFit    = 16
	pictureMargin = 12
	wheelNotch    = 25 // what Fyne reports for one click of a wheel
)

// pictureView is the part of the Picture pane that zooms and pans.
type pictureView struct {
	widget.BaseWidget
	raster *canvas.Raster
	zoomed func()

	image            *image.NRGBA
	whole            *picture.Mosaic // if not nil, image is a reduced copy of it
	origin           *image.Point    // a sprite's, if it is to be marked
	stage            image.Point     // what Fit makes room for: the largest frame of an animation
	checkered, alpha bool

	fixedZoom  float64 // 0 while the picture is fitted
	panX, panY float64 // from the view's centre to the picture's, in screen pixels
	wheel      float32 // scrolling short of a notch, from a touchpad
}

func newPictureView(zoomed func()) *pictureView {
	v := &pictureView{zoomed: zoomed, checkered: true}
	v.raster = ui.NewRaster(v.draw)
	v.ExtendBaseWidget(v)
	return v
}

func (v *pictureView) CreateRenderer() fyne.WidgetRenderer {
	return &ui.Renderer{Widget: v, Parts: []fyne.CanvasObject{v.raster}, Arrange: func(size fyne.Size) {
		v.raster.Resize(size)
		v.panBy(0, 0)
		v.zoomed()
	}}
}

// room is the size inside the margins, in screen pixels.
func (v *pictureView) room() image.Point {
	scale, size := ui.Scale(v), v.Size()
	return image.Pt(int(float64(size.Width-2*pictureMargin)*scale), int(float64(size.Height-2*pictureMargin)*scale))
}

func (v *pictureView) zoom() float64 {
	if v.fixedZoom != 0 {
		return v.fixedZoom
	}
	zoom := paint.FitZoom(v.stage, v.room())
	if zoom > 1 { // whole, so that all pixels come out the same size
		return min(math.Floor(zoom), largestFit)
	}
	return zoom
}

// setZoom keeps the pixel under anchor where it is. A zoom of 0 fits the picture.
func (v *pictureView) setZoom(zoom float64, anchor fyne.Position) {
	before, scale := v.zoom(), ui.Scale(v)
	v.fixedZoom = zoom
	x, y := float64(anchor.X-v.centre().X)*scale, float64(anchor.Y-v.centre().Y)*scale
	growth := v.zoom() / before
	v.panX, v.panY = x+(v.panX-x)*growth, y+(v.panY-y)*growth
	v.Refresh()
}

func (v *pictureView) centre() fyne.Position {
	return fyne.NewPos(v.Size().Width/2, v.Size().Height/2)
}

func (v *pictureView) zoomIn(anchor fyne.Position) {
	if next := slices.IndexFunc(zoomSteps, func(step float64) bool { return step > v.zoom() }); next >= 0 {
		v.setZoom(zoomSteps[next], anchor)
	}
}

func (v *pictureView) zoomOut(anchor fyne.Position) {
	if next, _ := slices.BinarySearch(zoomSteps, v.zoom()); next > 0 {
		v.setZoom(zoomSteps[next-1], anchor)
	}
}

// panBy moves the picture, but no edge further in than the margin.
func (v *pictureView) panBy(x, y float64) {
	slack := paint.Zoomed(v.stage, v.zoom()).Sub(v.room())
	limitX, limitY := float64(max(slack.X, 0))/2, float64(max(slack.Y, 0))/2
	v.panX, v.panY = min(max(v.panX+x, -limitX), limitX), min(max(v.panY+y, -limitY), limitY)
}

func (v *pictureView) Scrolled(e *fyne.ScrollEvent) {
	v.wheel += e.Scrolled.DY
	switch {
	case v.wheel >= wheelNotch:
		v.zoomIn(e.Position)
	case v.wheel <= -wheelNotch:
		v.zoomOut(e.Position)
	default:
		return
	}
	v.wheel = 0
}

func (v *pictureView) Dragged(e *fyne.DragEvent) {
	scale := ui.Scale(v)
	v.panBy(float64(e.Dragged.DX)*scale, float64(e.Dragged.DY)*scale)
	v.raster.Refresh()
}

func (v *pictureView) DragEnd() {}

func (v *pictureView) draw(dst *image.RGBA, scale float64) {
	colors := theme.Colors()
	paint.Fill(dst, dst.Rect, colors.Surface)
	if v.image == nil {
		return
	}
	size := paint.Zoomed(fullSize(v.image, v.whole), v.zoom())
	place := centred(size, dst.Rect).Add(image.Pt(int(math.Round(v.panX)), int(math.Round(v.panY))))
	backdrop := checkerboard(colors, 8*scale)
	if !v.checkered {
		backdrop.Even, backdrop.Odd = colors.Surface, colors.Surface
	}
	paint.Outline(dst, place, colors.Line)
	if v.whole != nil && size.X > v.image.Rect.Dx() && !v.alpha {
		paint.Mosaic(dst, place, v.whole)
	} else {
		paint.Picture(dst, place, v.image, backdrop, v.alpha)
	}
	if v.origin != nil {
		zoomed := func(n int) int { return int((float64(n) + 0.5) * v.zoom()) }
		markOrigin(dst, place.Min.Add(image.Pt(zoomed(v.origin.X), zoomed(v.origin.Y))), colors, scale)
	}
}

// markOrigin draws a cross with an edge, so that it shows on any picture.
func markOrigin(dst *image.RGBA, at image.Point, colors theme.Palette, scale float64) {
	reach, width := int(7*scale), max(int(scale), 1)
	arms := []image.Rectangle{image.Rect(-reach, 0, reach+width, width), image.Rect(0, -reach, width, reach+width)}
	for _, arm := range arms {
		paint.Outline(dst, arm.Add(at), colors.Surface)
	}
	for _, arm := range arms {
		paint.Fill(dst, arm.Add(at), colors.Accent)
	}
}

// fullSize is the size of an image, or of the mosaic that it is a reduced copy of.
func fullSize(img *image.NRGBA, whole *picture.Mosaic) image.Point {
	if whole != nil {
		return whole.Bounds().Size()
	}
	return img.Rect.Size()
}

func centred(size image.Point, within image.Rectangle) image.Rectangle {
	return image.Rectangle{Max: size}.Add(within.Min).Add(within.Size().Sub(size).Div(2))
}

// checkerboard stays clear of white and black, so that pictures in either show on it.
func checkerboard(colors theme.Palette, square float64) paint.Backdrop {
	return paint.Backdrop{
		Even:   paint.Mix(colors.Surface, colors.Muted, 0x2c),
		Odd:    paint.Mix(colors.Surface, colors.Muted, 0x48),
		Square: max(int(math.Round(square)), 1),
	}
}
