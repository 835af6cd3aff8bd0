package paint

import (
	"image"

	"rummage/formats/picture"
)

// Mosaic draws src stretched over place, as [Picture] does. It reads only the tiles that show.
func Mosaic(dst *image.RGBA, place image.Rectangle, src *picture.Mosaic) {
	visible, size := place.Intersect(dst.Rect), src.Bounds().Size()
	if visible.Empty() {
		return
	}
	const mostTaps = 2
	first := visible.Min.Sub(place.Min)
	columns, across := taps(first.X, visible.Dx(), place.Dx(), size.X, 1, mostTaps)
	rows, down := taps(first.Y, visible.Dy(), place.Dy(), size.Y, 1, mostTaps)
	// Samples are always averaged in fours, so a lone one is taken twice.
	pairs := make([]int, 0, 2*visible.Dx())
	for x := range visible.Dx() {
		pairs = append(pairs, 4*x*across, 4*(x*across+across-1))
	}
	stride := 4 * len(columns)
	samples := make([]byte, down*stride)
	for y := range visible.Dy() {
		for tap := range down {
			src.Sample(samples[tap*stride:], columns, rows[y*down+tap])
		}
		out := dst.Pix[dst.PixOffset(visible.Min.X, visible.Min.Y+y):]
		averageFours(out, samples, []int{0, (down - 1) * stride}, pairs)
	}
}
