package raster

import (
	"cmp"
	"slices"

	"rummage/formats/model"
)

const (
	bandRows    = 16
	cutOutAlpha = 128
	solidAlpha  = 250 // from here up, a blended pixel hides what is behind it
	// decalBias lets what is blended onto a surface pass the depth test against that surface.
	decalBias = 1.0002
)

// band is a worker's buffers for a few rows of samples.
type band struct {
	*frame
	top, bottom int
	colors      []uint32 // premultiplied
	nearness    []float32
	owners      []handle
	scratch     []uint32 // one row
	translucent []layer
	selection   []handle
	mask        []bool
}

// layer is a triangle that must wait its turn: the sky in its own order, then cut-outs, then the rest from far to near.
type layer struct {
	rank   int
	depth  float32
	handle handle
}

func (b *band) paint(f *frame, number int) {
	b.frame, b.top, b.bottom = f, number*bandRows, min((number+1)*bandRows, f.lens.height)
	size := f.lens.width * bandRows
	b.colors, b.nearness, b.owners = resized(b.colors, size), resized(b.nearness, size), resized(b.owners, size)
	b.scratch, b.translucent, b.selection = resized(b.scratch, f.lens.width), b.translucent[:0], b.selection[:0]
	clear(b.nearness)
	fill(b.owners, noTriangle)
	for i := range f.shards {
		for _, h := range f.shards[i].bins[number] {
			b.admit(h)
		}
	}
	for y := b.top; y < b.bottom; y++ {
		b.shadeRow(y)
	}
	slices.SortFunc(b.translucent, func(p, q layer) int {
		return cmp.Or(cmp.Compare(p.rank, q.rank), cmp.Compare(q.depth, p.depth), cmp.Compare(p.handle, q.handle))
	})
	for _, l := range b.translucent {
		b.overlay(f.triangle(l.handle))
	}
	b.outline()
	b.drawStrokes(number)
	b.deliver()
}

func fill[T any](s []T, value T) {
	for i := range s {
		s[i] = value
	}
}

// row returns a row's part of one of the band's buffers.
func row[T any](b *band, buffer []T, y int) []T {
	return buffer[(y-b.top)*b.lens.width:][:b.lens.width]
}

func (b *band) admit(h handle) {
	t := b.triangle(h)
	if t.selected {
		b.selection = append(b.selection, h)
	}
	switch {
	case t.piece.sky:
		b.translucent = append(b.translucent, layer{0, 0, h})
	case t.blend == model.Opaque:
		b.claim(t, h)
	case t.blend == model.CutOut:
		b.translucent = append(b.translucent, layer{1, -t.depth, h})
	default:
		b.translucent = append(b.translucent, layer{2, t.depth, h})
	}
}

// claim makes an opaque triangle the owner of the pixels where it is the nearest so far.
func (b *band) claim(t *triangle, h handle) {
	for y := max(t.top, b.top); y < min(t.bottom, b.bottom); y++ {
		from, to := t.span(y, &b.lens)
		nearness, owners := row(b, b.nearness, y)[from:to], row(b, b.owners, y)[from:to]
		here, step := t.nearness.at(from, y), t.nearness.perX
		for i := range nearness {
			if float32(here) >= nearness[i] {
				nearness[i], owners[i] = float32(here), h
			}
			here += step
		}
	}
}

func (b *band) shadeRow(y int) {
	ground := mix(spreadColor(b.Top), spreadColor(b.Bottom), uint64(256*y/b.lens.height))
	colors, owners := row(b, b.colors, y), row(b, b.owners, y)
	for from, to := 0, 0; from < len(owners); from = to {
		owner := owners[from]
		for to < len(owners) && owners[to] == owner {
			to++
		}
		switch {
		case owner == noTriangle:
			fill(colors[from:to], gather(ground))
		case b.Wireframe && !b.triangle(owner).piece.marker:
			b.triangle(owner).shadeWire(colors[from:to], from, y, ground, spreadColor(b.Ink), 0.8*float64(b.samples))
		default:
			b.triangle(owner).shade(colors[from:to], from, y)
		}
	}
}

// overlay draws the stretches of a translucent triangle that nothing hides.
func (b *band) overlay(t *triangle) {
	depth := t.nearness.times(decalBias)
	if t.piece.sky {
		depth = plane{}
	}
	for y := max(t.top, b.top); y < min(t.bottom, b.bottom); y++ {
		x, end := t.span(y, &b.lens)
		nearness, here := row(b, b.nearness, y), depth.at(x, y)
		for x < end {
			for ; x < end && float32(here) < nearness[x]; x++ {
				here += depth.perX
			}
			from := x
			for ; x < end && !(float32(here) < nearness[x]); x++ {
				here += depth.perX
			}
			b.combine(t, from, x, y)
		}
	}
}

func (b *band) combine(t *triangle, from, to, y int) {
	source, colors, nearness := b.scratch[from:to], row(b, b.colors, y)[from:to], row(b, b.nearness, y)[from:to]
	t.shade(source, from, y)
	solid, cutOut := uint32(solidAlpha), t.blend == model.CutOut
	if cutOut {
		solid = cutOutAlpha
	}
	for i, pixel := range source {
		switch alpha := pixel >> 24; {
		case t.blend == model.Additive:
			colors[i] = brighten(colors[i], pixel)
		case alpha >= solid:
			colors[i] = pixel | opaque
			if !t.piece.sky {
				nearness[i] = float32(t.nearness.at(from+i, y))
			}
		case alpha > 0 && !cutOut:
			colors[i] = over(colors[i], pixel)
		}
	}
}

// deliver copies the band to the target, averaging its samples.
func (b *band) deliver() {
	for y := b.top; y < b.bottom; y += b.samples {
		out, upper := b.target.Pix[y/b.samples*b.target.Stride:], row(b, b.colors, y)
		if b.samples == 1 {
			for x, pixel := range upper {
				le.PutUint32(out[4*x:], pixel)
			}
			continue
		}
		lower := row(b, b.colors, y+1)
		for x := 0; x < len(upper); x += 2 {
			sum := spread(upper[x]) + spread(upper[x+1]) + spread(lower[x]) + spread(lower[x+1])
			le.PutUint32(out[2*x:], gather(sum>>2&lanes))
		}
	}
}
