package picture

import (
	"image"
	"math"
	"slices"
)

// Coverage is the share of an image's pixels that are at least half opaque.
func Coverage(img *image.NRGBA) float64 {
	solid := 0
	for y := range img.Rect.Dy() {
		row := img.Pix[y*img.Stride:][:4*img.Rect.Dx()]
		for at := 3; at < len(row); at += 4 {
			solid += int(row[at] >> 7)
		}
	}
	return float64(solid) / float64(img.Rect.Dx()*img.Rect.Dy())
}

// nearEnough is the part of the coverage that may be gained or lost unseen.
const nearEnough = 0.1

// Harden returns a copy of an image in which the most opaque pixels are solid, up to a coverage, and
// the rest are clear. A fixed threshold would thin out leaves and wires each time that they are scaled down.
func Harden(img *image.NRGBA, coverage float64) *image.NRGBA {
	out := image.NewNRGBA(image.Rectangle{Max: img.Rect.Size()})
	for y := range img.Rect.Dy() {
		copy(out.Pix[y*out.Stride:][:out.Stride], img.Pix[y*img.Stride:])
	}
	// Pixels of equal alpha take turns in an even pattern.
	rank := func(i int) int {
		return int(out.Pix[4*i+3])<<6 | ditherRank(i%out.Rect.Dx(), i/out.Rect.Dx())
	}
	pixels := len(out.Pix) / 4
	counts := make([]int, 256<<6)
	for i := range pixels {
		counts[rank(i)]++
	}
	const firstSeen, firstSolid = 1 << 6, 255 << 6
	wanted, least := int(math.Round(coverage*float64(pixels))), len(counts)
	for at, count := range slices.Backward(counts) {
		if at < firstSeen || at < firstSolid && 2*wanted < count {
			break
		}
		wanted -= count
		least = at
	}
	if math.Abs(Coverage(img)-coverage) <= nearEnough*min(coverage, 1-coverage) {
		least = 128 << 6 // which keeps straight edges straight
	}
	for i := range pixels {
		if rank(i) >= least {
			out.Pix[4*i+3] = 255
		} else {
			out.Pix[4*i+3] = 0
		}
	}
	return out
}

// ditherRank is a place's number in Bayer's matrix of 8×8.
func ditherRank(x, y int) (rank int) {
	for bit := range 3 {
		rank = rank<<2 | (x^y)>>bit&1<<1 | y>>bit&1
	}
	return rank
}
