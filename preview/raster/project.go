package raster

import (
	"math"
	"slices"

	"rummage/formats/model"
)

// A handle names a projected triangle by its shard and its place there. Handles rise in the scene's order.
type handle uint32

const (
	shardShift        = 27
	maxShards         = 1<<(32-shardShift) - 1
	noTriangle handle = math.MaxUint32
)

func (f *frame) triangle(h handle) *triangle {
	return &f.shards[h>>shardShift].triangles[h&(1<<shardShift-1)]
}

// shard is one worker's share of the projected triangles. Shares are fixed, so a frame is the same on any number of cores.
type shard struct {
	number    int
	triangles []triangle
	bins      [][]handle // by band
	corners   []corner
}

// corner is a projected vertex.
type corner struct {
	model.Vec3
	outside uint8 // a bit for each side of the view that it lies beyond
}

const beforeNear = 1

func (s *shard) project(f *frame) {
	s.triangles = s.triangles[:0]
	s.bins = resized(s.bins, f.lens.bands())
	for i := range s.bins {
		s.bins[i] = s.bins[i][:0]
	}
	for i := range f.stage.pieces {
		p := &f.stage.pieces[i]
		selected := !p.sky && f.isSelected(p.key)
		hidden := p.sky && f.Wireframe || p.marker && f.HideMarkers && !selected
		if !hidden && p.before*len(f.shards)/f.stage.triangles == s.number {
			s.projectPiece(f, p, selected)
		}
	}
}

// resized returns a slice of a length, reusing the memory of s. What it holds is stale.
func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

func (s *shard) projectPiece(f *frame, p *piece, selected bool) {
	l := &f.lens
	world := p.placed(l)
	if !l.sees(world.Point(p.bounds.Center()), p.bounds.Radius()*stretch(world)) {
		return
	}
	s.projectCorners(l, p, world.Then(l.matrix))
	mirrored, normals := world.Mirrors(), world.ForNormals()
	t, blend := triangle{piece: p, selected: selected}, p.Material.Blend
	if f.Wireframe {
		blend = model.Opaque
	}
	t.lightmapped = f.Lightmaps && p.lightmap != nil && !f.Wireframe
	lit := p.Material.Lit && !t.lightmapped || f.Wireframe && !p.marker
	for _, t.indices = range p.Triangles {
		a, b, c := s.corners[t.indices[0]], s.corners[t.indices[1]], s.corners[t.indices[2]]
		if a.outside&b.outside&c.outside != 0 {
			continue
		}
		front, drawable := t.setPlanes(a.Vec3, b.Vec3, c.Vec3)
		front = front != mirrored
		if !drawable || !front && p.Material.OneSided {
			continue
		}
		t.clipped = (a.outside|b.outside|c.outside)&beforeNear != 0
		if t.setRows(l, [3]model.Vec3{a.Vec3, b.Vec3, c.Vec3}) {
			t.depth, t.blend = a.Z+b.Z+c.Z, blend
			t.setSurface(l.sun, normals, front, lit)
			s.add(&t, f.outlineWidth())
		}
	}
}

func (s *shard) projectCorners(l *lens, p *piece, toScreen model.Matrix) {
	width, height := float32(l.width), float32(l.height)
	s.corners = resized(s.corners, len(p.Vertices))
	for i := range p.Vertices {
		v := toScreen.Point(p.Vertices[i].Position)
		s.corners[i] = corner{v, bit(v.Z < l.near)*beforeNear | bit(v.X < 0)<<1 | bit(v.X > v.Z*width)<<2 | bit(v.Y < 0)<<3 | bit(v.Y > v.Z*height)<<4}
	}
}

func bit(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}

func (s *shard) add(t *triangle, outline int) {
	h := handle(s.number<<shardShift | len(s.triangles))
	s.triangles = append(s.triangles, *t)
	top, bottom := t.top, t.bottom
	if t.selected {
		top, bottom = max(top-outline, 0), bottom+outline
	}
	for band := top / bandRows; band*bandRows < bottom && band < len(s.bins); band++ {
		s.bins[band] = append(s.bins[band], h)
	}
}
