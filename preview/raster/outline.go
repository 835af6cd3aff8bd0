package raster

// outlineWidth is in samples.
func (f *frame) outlineWidth() int { return 2 * f.samples }

// outline tints the selection's silhouette and draws a line round it, whatever stands in front.
func (b *band) outline() {
	const tintShare = 48
	if len(b.selection) == 0 {
		return
	}
	reach := b.outlineWidth()
	stride := b.lens.width + 2*reach
	left, right := b.maskSelection(reach, stride)
	highlight, slant := spreadColor(b.Highlight), reach*3/4
	around := [...]int{reach, reach * stride, slant*stride + slant, slant*stride - slant}
	for y := b.top; y < b.bottom; y++ {
		colors := row(b, b.colors, y)
		for x := max(left-reach, 0); x < min(right+reach, len(colors)); x++ {
			at := (y-b.top+reach)*stride + x + reach
			if b.mask[at] {
				colors[x] = gather(mix(spread(colors[x]), highlight, tintShare))
				continue
			}
			for _, offset := range around {
				if b.mask[at-offset] || b.mask[at+offset] {
					colors[x] = gather(highlight)
				}
			}
		}
	}
}

// maskSelection marks what the selection covers in the band and a border round it, and returns the columns touched.
func (b *band) maskSelection(border, stride int) (left, right int) {
	b.mask = resized(b.mask, stride*(bandRows+2*border))
	clear(b.mask)
	left = b.lens.width
	for _, h := range b.selection {
		t := b.triangle(h)
		for y := max(t.top, b.top-border); y < min(t.bottom, b.bottom+border); y++ {
			if from, to := t.span(y, &b.lens); from < to {
				fill(b.mask[(y-b.top+border)*stride+border:][from:to], true)
				left, right = min(left, from), max(right, to)
			}
		}
	}
	return left, right
}
