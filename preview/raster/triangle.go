package raster

import (
	"math"

	"rummage/formats/model"
)

// plane is a quantity that changes evenly across the picture.
type plane struct{ perX, perY, origin float64 }

// at is the value in the middle of a pixel.
func (p *plane) at(x, y int) float64 {
	return p.perX*(float64(x)+0.5) + p.perY*(float64(y)+0.5) + p.origin
}

func (p plane) times(k float64) plane { return plane{p.perX * k, p.perY * k, p.origin * k} }
func (p plane) plus(q plane) plane {
	return plane{p.perX + q.perX, p.perY + q.perY, p.origin + q.origin}
}

// edge is zero along the line through two corners. The products are exact, so two
// triangles that share an edge agree on it to the bit, and leave neither gap nor overlap.
func edge(a, b model.Vec3) plane {
	ax, ay, aw := float64(a.X), float64(a.Y), float64(a.Z)
	bx, by, bw := float64(b.X), float64(b.Y), float64(b.Z)
	return plane{ay*bw - aw*by, aw*bx - ax*bw, ax*by - ay*bx}
}

// triangle is a triangle on the screen.
type triangle struct {
	edges       [3]plane // positive inside; each over their sum is the weight of the opposite corner
	nearness    plane    // one over the depth
	colors      [3]uint64
	u, v        blend
	piece       *piece
	indices     [3]uint32
	depth       float32 // for sorting
	top, bottom int
	blend       model.Blend
	clipped     bool // it passes through the near plane
	selected    bool
	lightmapped bool
}

func (t *triangle) setPlanes(a, b, c model.Vec3) (front, drawable bool) {
	t.edges = [3]plane{edge(b, c), edge(c, a), edge(a, b)}
	volume := t.edges[0].perX*float64(a.X) + t.edges[0].perY*float64(a.Y) + t.edges[0].origin*float64(a.Z)
	t.nearness = t.edges[0].plus(t.edges[1]).plus(t.edges[2]).times(1 / volume)
	if volume < 0 {
		t.edges = [3]plane{t.edges[0].times(-1), t.edges[1].times(-1), t.edges[2].times(-1)}
	}
	return volume < 0, math.Abs(volume) > 0 && math.Abs(volume) <= math.MaxFloat64
}

// setRows finds the rows of what lies beyond the near plane, and reports whether there are any.
func (t *triangle) setRows(l *lens, corners [3]model.Vec3) bool {
	const slack = 0.01 // for rounding
	top, bottom := float32(math.MaxFloat32), float32(-math.MaxFloat32)
	for i, a := range corners {
		if a.Z >= l.near {
			top, bottom = min(top, a.Y/a.Z), max(bottom, a.Y/a.Z)
		}
		if b := corners[(i+1)%3]; (a.Z < l.near) != (b.Z < l.near) {
			y := (a.Y + (b.Y-a.Y)*(l.near-a.Z)/(b.Z-a.Z)) / l.near
			top, bottom = min(top, y-1), max(bottom, y+1)
		}
	}
	top, bottom = max(top-slack, 0), min(bottom+slack, float32(l.height))
	if top < bottom {
		t.top, t.bottom = firstPixel(float64(top)), firstPixel(float64(bottom))
		return t.top < t.bottom
	}
	return false
}

// firstPixel is the first whose middle is not before a coordinate.
func firstPixel(at float64) int { return int(math.Ceil(at - 0.5)) }

// span returns the pixels of a row that the triangle covers.
func (t *triangle) span(y int, l *lens) (from, to int) {
	row := float64(y) + 0.5
	left, right := 0.0, float64(l.width)
	for i := range t.edges {
		left, right = t.edges[i].narrow(row, left, right)
	}
	if t.clipped {
		beyondNear := t.nearness.times(-1).plus(plane{origin: 1 / float64(l.near)})
		left, right = beyondNear.narrow(row, left, right)
	}
	if left >= right {
		return 0, 0
	}
	return firstPixel(left), firstPixel(right)
}

// narrow keeps the part of a row where p is positive.
func (p *plane) narrow(row, left, right float64) (float64, float64) {
	start := p.perY*row + p.origin
	switch zero := -start / p.perX; {
	case p.perX > 0 && zero > left:
		return zero, right
	case p.perX < 0 && zero < right:
		return left, zero
	case p.perX == 0 && (start < 0 || start == 0 && p.perY < 0):
		return left, left
	}
	return left, right
}

// setSurface textures, tints and lights the corners. Without normals of its own a triangle is lit flat.
func (t *triangle) setSurface(sun model.Vec3, normals model.Matrix, front, lit bool) {
	vertices, tint := t.piece.Vertices, spread(pack(t.piece.tint))
	a, b, c := &vertices[t.indices[0]], &vertices[t.indices[1]], &vertices[t.indices[2]]
	t.u, t.v = blendOf(a.UV[0], b.UV[0], c.UV[0]), blendOf(a.UV[1], b.UV[1], c.UV[1])
	for i, v := range [...]*model.Vertex{a, b, c} {
		pixel := modulate(pack(v.Color), tint)
		if t.blend == model.Opaque {
			pixel |= opaque
		}
		if lit {
			normal := v.Normal
			if normal == (model.Vec3{}) {
				normal = b.Position.Sub(a.Position).Cross(c.Position.Sub(a.Position))
			}
			if !front {
				normal = normal.Times(-1)
			}
			pixel = modulate(pixel, spread(light(normals.Direction(normal).Unit(), sun)*0x010101|opaque))
		}
		t.colors[i] = spread(pixel)
	}
	// A surface that fades out at its rim is mostly solid, and solid triangles are cheaper.
	solid := gather(t.colors[0]&t.colors[1]&t.colors[2]) >= opaque && (t.piece.texture == nil || t.piece.texture.solid)
	if solid && t.blend == model.Blended {
		t.blend = model.Opaque
	}
}

// light is the brightness of a surface, up to 255: a sun that wraps round, and a little more from the sky than from the ground.
func light(normal, sun model.Vec3) uint32 {
	facing := (normal.Dot(sun) + 0.25) / 1.25
	return uint32(255 * min(0.55+0.06*normal.Y+0.52*max(facing, 0), 1))
}
