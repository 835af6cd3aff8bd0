package system

import "image"

// Fit shrinks and moves a window, as little as it can, to lie within the screen that has most of it.
// The screens are their work areas, without bars and docks.
func Fit(window image.Rectangle, screens []image.Rectangle) image.Rectangle {
	var screen image.Rectangle
	most := -1
	for _, other := range screens {
		if shared := window.Intersect(other); !other.Empty() && shared.Dx()*shared.Dy() > most {
			screen, most = other, shared.Dx()*shared.Dy()
		}
	}
	if screen.Empty() {
		return window
	}
	width, height := min(window.Dx(), screen.Dx()), min(window.Dy(), screen.Dy())
	x := max(screen.Min.X, min(window.Min.X, screen.Max.X-width))
	y := max(screen.Min.Y, min(window.Min.Y, screen.Max.Y-height))
	return image.Rect(x, y, x+width, y+height)
}
