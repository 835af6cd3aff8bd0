package island

import (
	"math"
	"slices"

	"rummage/app/internal/demo/internal/art"
	"rummage/formats/model"
)

// shape gathers flat-shaded triangles, a part for each material.
type shape struct{ parts []model.Part }

func paint(hex uint32) model.Material { return model.Material{Color: art.RGB(hex)} }

func textured(name string) model.Material {
	return model.Material{Color: art.RGB(0xFFFFFF), TextureName: name}
}

func vec(x, y, z float64) model.Vec3 { return model.Vec3{X: float32(x), Y: float32(y), Z: float32(z)} }

func corner(position model.Vec3, u, v float64) model.Vertex {
	return model.Vertex{Position: position, UV: [2]float32{float32(u), float32(v)}, Color: art.RGB(0xFFFFFF)}
}

func normalOf(a, b, c model.Vertex) model.Vec3 {
	return b.Position.Sub(a.Position).Cross(c.Position.Sub(a.Position)).Unit()
}

// face adds a convex polygon whose corners run counter-clockwise.
func (s *shape) face(m model.Material, corners ...model.Vertex) {
	n := slices.IndexFunc(s.parts, func(p model.Part) bool { return p.Material == m })
	if n < 0 {
		n, s.parts = len(s.parts), append(s.parts, model.Part{Material: m})
	}
	part := &s.parts[n]
	for i := 2; i < len(corners); i++ {
		normal := normalOf(corners[0], corners[i-1], corners[i])
		if normal == (model.Vec3{}) {
			continue
		}
		first := uint32(len(part.Vertices))
		part.Triangles = append(part.Triangles, [3]uint32{first, first + 1, first + 2})
		for _, v := range []model.Vertex{corners[0], corners[i-1], corners[i]} {
			v.Normal = normal
			part.Vertices = append(part.Vertices, v)
		}
	}
}

// attach adds another shape, moved.
func (s *shape) attach(other *shape, m model.Matrix) {
	for _, part := range other.parts {
		part = part.Moved(m)
		for _, t := range part.Triangles {
			s.face(part.Material, part.Vertices[t[0]], part.Vertices[t[1]], part.Vertices[t[2]])
		}
	}
}

func moved(x, y, z float64, size model.Vec3) model.Matrix {
	return model.Place(vec(x, y, z), 0, 0, 0, size)
}

// lathe turns a profile, pairs of radius and height from the bottom up, about the Y axis.
// A texture wraps round once, with its middle at the front.
func (s *shape) lathe(m model.Material, sides int, profile ...float64) *shape {
	bottom, top := profile[1], profile[len(profile)-1]
	point := func(ring, side int) model.Vertex {
		u := float64(side) / float64(sides)
		radius, y := profile[ring], profile[ring+1]
		sin, cos := math.Sincos((u - 0.5) * 2 * math.Pi)
		return corner(vec(radius*sin, y, radius*cos), u, (top-y)/(top-bottom))
	}
	for ring := 0; ring+2 < len(profile); ring += 2 {
		for side := range sides {
			s.face(m, point(ring, side), point(ring, side+1), point(ring+2, side+1), point(ring+2, side))
		}
	}
	return s
}

func ball(m model.Material, sides int) *shape {
	return new(shape).lathe(m, sides, 0, -1, 0.7, -0.7, 1, 0, 0.7, 0.7, 0, 1)
}

// cube has sides of 1 about the origin, each with the whole texture.
func cube(m model.Material) *shape {
	side, s := new(shape), new(shape)
	side.face(m, corner(vec(-0.5, -0.5, 0.5), 0, 1), corner(vec(0.5, -0.5, 0.5), 1, 1), corner(vec(0.5, 0.5, 0.5), 1, 0), corner(vec(-0.5, 0.5, 0.5), 0, 0))
	for _, quarters := range [][2]float32{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {0, 1}, {0, 3}} {
		s.attach(side, model.Place(model.Vec3{}, quarters[0]*math.Pi/2, quarters[1]*math.Pi/2, 0, vec(1, 1, 1)))
	}
	return s
}
