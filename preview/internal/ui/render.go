// Package ui holds the small widgets that the panes are made of. Unlike Fyne's
// own, none takes the keyboard focus when clicked, and all text is plain.
package ui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"rummage/assets/theme"
)

// Renderer draws a widget whose parts are made once.
type Renderer struct {
	Widget  fyne.Widget
	Parts   []fyne.CanvasObject
	Arrange func(fyne.Size)  // places and colours the parts, at each resize and refresh
	Min     func() fyne.Size // nil when any size will do

	icons map[*canvas.Image]iconLook // as last drawn
}

type iconLook struct {
	resource fyne.Resource
	colors   theme.Palette
}

// Layout implements fyne.WidgetRenderer.
func (r *Renderer) Layout(size fyne.Size) { r.Arrange(size) }

// Objects implements fyne.WidgetRenderer. Fyne calls it for each frame, which does not by itself keep a raster's
// canvas in its cache. A raster with none would lose its next Refresh, and go on showing its old picture.
func (r *Renderer) Objects() []fyne.CanvasObject {
	for _, part := range r.Parts {
		if raster, ok := part.(*canvas.Raster); ok {
			fyne.CurrentApp().Driver().CanvasForObject(raster)
		}
	}
	return r.Parts
}

// Destroy implements fyne.WidgetRenderer.
func (r *Renderer) Destroy() {}

// MinSize implements fyne.WidgetRenderer.
func (r *Renderer) MinSize() fyne.Size {
	if r.Min == nil {
		return fyne.Size{}
	}
	return r.Min()
}

// Refresh implements fyne.WidgetRenderer.
func (r *Renderer) Refresh() {
	r.Arrange(r.Widget.Size())
	for _, part := range r.Parts {
		if part.Visible() && !r.drawnAlready(part) {
			part.Refresh()
		}
	}
	canvas.Refresh(r.Widget)
}

// drawnAlready spares an icon that is as it was a refresh, at which Fyne parses its SVG anew.
func (r *Renderer) drawnAlready(part fyne.CanvasObject) bool {
	icon, isImage := part.(*canvas.Image)
	if !isImage || icon.Resource == nil {
		return false
	}
	if r.icons == nil {
		r.icons = map[*canvas.Image]iconLook{}
	}
	was, now := r.icons[icon], iconLook{icon.Resource, theme.Colors()}
	r.icons[icon] = now
	return was == now
}

// Place moves and resizes an object.
func Place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(max(width, 0), max(height, 0)))
}

// ShowIf shows or hides objects.
func ShowIf(visible bool, objects ...fyne.CanvasObject) {
	for _, o := range objects {
		switch {
		case visible == o.Visible():
		case visible:
			o.Show()
			askForFrame(o)
		default:
			o.Hide()
		}
	}
}

// askForFrame has an object painted that Fyne has not painted lately. It knows no canvas for such a one, and ignores its Refresh.
func askForFrame(o fyne.CanvasObject) {
	if driver := fyne.CurrentApp().Driver(); driver.CanvasForObject(o) == nil {
		for _, window := range driver.AllWindows() {
			if window.Content().Visible() { // or another thread may still be making the window
				window.Canvas().Refresh(o)
			}
		}
	}
}

// scratch is what every raster is drawn in. Fyne copies each drawing to a texture at once, and
// holds a raster for a while after it has left the screen, which would keep pixels of its own alive.
var scratch []byte

// NewRaster makes an object that draw fills in the screen's own pixels, of which
// scale go to one of Fyne's units. draw must write every pixel.
func NewRaster(draw func(dst *image.RGBA, scale float64)) *canvas.Raster {
	raster := &canvas.Raster{ScaleMode: canvas.ImageScalePixels}
	raster.Generator = func(width, height int) image.Image {
		if width <= 0 || height <= 0 {
			return image.NewRGBA(image.Rect(0, 0, 1, 1))
		}
		scratch = slices.Grow(scratch[:0], 4*width*height)[:4*width*height]
		dst := &image.RGBA{Pix: scratch, Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
		draw(dst, Scale(raster))
		return dst
	}
	return raster
}

// Scale is the number of screen pixels to one of Fyne's units where o is shown.
func Scale(o fyne.CanvasObject) float64 {
	driver := fyne.CurrentApp().Driver()
	shownOn := driver.CanvasForObject(o)
	if shownOn == nil {
		return 1
	}
	// Canvas.Scale leaves out the factor of a Retina screen.
	const far = 1000
	pixels, _ := shownOn.PixelCoordinateForPosition(fyne.NewPos(far, far))
	return float64(pixels) / far
}
