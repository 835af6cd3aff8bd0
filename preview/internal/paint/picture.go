package paint

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"slices"
)

// How many of a shrunk picture's pixels are averaged along each axis, at most.
const (
	screenTaps = 3 // quick enough to pan with
	shrinkTaps = 8
)

// Backdrop is what shows through a picture: a checkerboard of two colours, which may be the same.
type Backdrop struct {
	Even, Odd color.NRGBA
	Square    int // pixels
}

// Picture draws src stretched over place, which may reach far beyond dst. Enlarged
// pixels stay crisp. With alphaOnly, opacity is drawn as grey.
func Picture(dst *image.RGBA, place image.Rectangle, src *image.NRGBA, backdrop Backdrop, alphaOnly bool) {
	visible := place.Intersect(dst.Rect)
	if visible.Empty() || src.Rect.Empty() {
		return
	}
	// Straight colour is written where it will end up, then made opaque in place.
	target := (*image.NRGBA)(dst.SubImage(visible).(*image.RGBA))
	resample(target, place, src, screenTaps)
	for y := visible.Min.Y; y < visible.Max.Y; y++ {
		row := dst.Pix[dst.PixOffset(visible.Min.X, y):][:4*visible.Dx()]
		if !alphaOnly && isOpaque(row) {
			continue
		}
		stripe := (y - place.Min.Y) / backdrop.Square
		for x := visible.Min.X - place.Min.X; len(row) > 0; x, row = x+1, row[4:] {
			switch alpha := row[3]; {
			case alphaOnly:
				row[0], row[1], row[2] = alpha, alpha, alpha
			case alpha != 0xff:
				behind := backdrop.Even
				if (stripe+x/backdrop.Square)%2 == 1 {
					behind = backdrop.Odd
				}
				row[0], row[1], row[2] = mix(behind.R, row[0], alpha), mix(behind.G, row[1], alpha), mix(behind.B, row[2], alpha)
			}
			row[3] = 0xff
		}
	}
}

func isOpaque(row []byte) bool {
	const alphas = 0xff000000_ff000000
	all := uint64(alphas)
	for ; len(row) >= 8; row = row[8:] {
		all &= binary.LittleEndian.Uint64(row)
	}
	return all == alphas && (len(row) == 0 || row[3] == 0xff)
}

// FitZoom is the zoom at which a picture just fits in room.
func FitZoom(picture, room image.Point) float64 {
	return min(float64(max(room.X, 1))/float64(max(picture.X, 1)), float64(max(room.Y, 1))/float64(max(picture.Y, 1)))
}

// Zoomed is the size of a picture at a zoom, at least a pixel each way.
func Zoomed(picture image.Point, zoom float64) image.Point {
	return image.Pt(max(int(math.Round(float64(picture.X)*zoom)), 1), max(int(math.Round(float64(picture.Y)*zoom)), 1))
}

// Shrink copies a picture, scaled down if it is longer than side either way.
func Shrink(src *image.NRGBA, side int) *image.NRGBA {
	if src.Rect.Empty() {
		return new(image.NRGBA)
	}
	size := src.Rect.Size()
	dst := image.NewNRGBA(image.Rectangle{Max: Zoomed(size, min(FitZoom(size, image.Pt(side, side)), 1))})
	resample(dst, dst.Rect, src, shrinkTaps)
	return dst
}

// resample fills dst with its part of src stretched over place.
func resample(dst *image.NRGBA, place image.Rectangle, src *image.NRGBA, mostTaps int) {
	width, height := dst.Rect.Dx(), dst.Rect.Dy()
	columns, across := taps(dst.Rect.Min.X-place.Min.X, width, place.Dx(), src.Rect.Dx(), 4, mostTaps)
	rows, down := taps(dst.Rect.Min.Y-place.Min.Y, height, place.Dy(), src.Rect.Dy(), src.Stride, mostTaps)
	for y := range height {
		out := dst.Pix[y*dst.Stride:][:4*width]
		if y > 0 && slices.Equal(rows[(y-1)*down:][:down], rows[y*down:][:down]) {
			copy(out, dst.Pix[(y-1)*dst.Stride:])
			continue
		}
		if across == 1 && down == 1 {
			in := src.Pix[rows[y]:]
			for x, column := range columns {
				*(*[4]byte)(out[4*x:]) = [4]byte(in[column:])
			}
			continue
		}
		if across == 2 && down == 2 {
			averageFours(out, src.Pix, rows[2*y:][:2], columns)
			continue
		}
		for x := range width {
			*(*[4]byte)(out[4*x:]) = average(src.Pix, rows[y*down:][:down], columns[x*across:][:across])
		}
	}
}

// averageFours fills a row in the usual case, and takes two channels of opaque pixels at a time.
func averageFours(out, pix []byte, rows, columns []int) {
	const everyOther, opaque = 0x00ff00ff, 0xff000000
	le, upper, lower := binary.LittleEndian, pix[rows[0]:], pix[rows[1]:]
	for ; len(columns) >= 2; out, columns = out[4:], columns[2:] {
		left, right := columns[0], columns[1]
		a, b, c, d := le.Uint32(upper[left:]), le.Uint32(upper[right:]), le.Uint32(lower[left:]), le.Uint32(lower[right:])
		if a&b&c&d < opaque {
			*(*[4]byte)(out) = average(pix, rows, columns[:2])
			continue
		}
		redBlue := a&everyOther + b&everyOther + c&everyOther + d&everyOther
		greenAlpha := a>>8&everyOther + b>>8&everyOther + c>>8&everyOther + d>>8&everyOther
		le.PutUint32(out, redBlue>>2&everyOther|greenAlpha>>2&everyOther<<8)
	}
}

// taps lists, for count screen pixels from first on, the byte offsets along one
// axis of the source pixels that each covers.
func taps(first, count, stretched, length, step, most int) (offsets []int, each int) {
	each = min((length+stretched-1)/stretched, most)
	if stretched%length != 0 { // a screen pixel can straddle two, which would come out uneven
		each = max(each, 2)
	}
	offsets = make([]int, count*each)
	for i := range offsets {
		centre := (float64(first*each+i) + 0.5) / float64(each)
		offsets[i] = min(int(centre*float64(length)/float64(stretched)), length-1) * step
	}
	return offsets, each
}

// average weighs colour by opacity, so that what is hidden does not bleed into edges.
func average(pix []byte, rows, columns []int) [4]byte {
	var r, g, b, a uint32
	for _, row := range rows {
		for _, column := range columns {
			p := (*[4]byte)(pix[row+column:])
			alpha := uint32(p[3])
			r, g, b, a = r+uint32(p[0])*alpha, g+uint32(p[1])*alpha, b+uint32(p[2])*alpha, a+alpha
		}
	}
	if a == 0 {
		return [4]byte{}
	}
	return [4]byte{byte(r / a), byte(g / a), byte(b / a), byte(a / uint32(len(rows)*len(columns)))}
}
