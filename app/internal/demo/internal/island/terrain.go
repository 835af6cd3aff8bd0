package island

import (
	"math"

	"rummage/app/internal/demo/internal/art"
	"rummage/formats/model"
)

// The top of the hill, where the lighthouse stands.
const hillX, hillZ = -2.6, -3.2

// shore is the distance from the middle to the waterline.
func shore(angle float64) float64 {
	return 11 + 0.9*math.Sin(2*angle+0.9) + 0.7*math.Sin(3*angle+2.4) + 0.35*math.Sin(5*angle)
}

// outward is 0 in the middle of the island and 1 at the waterline.
func outward(x, z float64) float64 { return math.Hypot(x, z) / shore(math.Atan2(x, z)) }

func height(x, z float64) float64 {
	t := outward(x, z)
	beach := 0.5*art.Smooth(1, 0.8, t) + 0.5*art.Smooth(0.78, 0.55, t) + 0.8*min(1-t, 0.1) - 1.2*art.Smooth(1, 1.5, t)
	return beach + 2.3*art.Smooth(5.2, 3, math.Hypot(x-hillX, z-hillZ))
}

// rings covers the island with triangles between copies of the shore, each of a scale.
// rough moves the corners by up to that share of a step.
func rings(scales []float64, rough float64, triangle func(a, b, c model.Vertex)) {
	const spokes = 40
	point := func(ring, spoke int) model.Vertex {
		spoke %= spokes
		angle := (float64(spoke) + 0.5*float64(ring%2) + rough*(art.Random(ring, spoke)-0.5)) * 2 * math.Pi / spokes
		sin, cos := math.Sincos(angle)
		radius := shore(angle) * scales[ring]
		return corner(vec(radius*sin, 0, radius*cos), radius*sin/6, radius*cos/6)
	}
	for ring := range len(scales) - 1 {
		for spoke := range spokes {
			odd := ring % 2
			triangle(point(ring, spoke), point(ring+1, spoke+odd), point(ring, spoke+1))
			triangle(point(ring, spoke+1-odd), point(ring+1, spoke), point(ring+1, spoke+1))
		}
	}
}

// prelit sets the colour of each vertex, and drops the normals, as a level's geometry does.
func (s *shape) prelit(light func(*model.Vertex)) *shape {
	for _, part := range s.parts {
		for i := range part.Vertices {
			light(&part.Vertices[i])
			part.Vertices[i].Normal = model.Vec3{}
		}
	}
	return s
}

func land(placed []thing) *shape {
	s := new(shape)
	rings([]float64{0, 0.13, 0.23, 0.33, 0.43, 0.52, 0.61, 0.7, 0.79, 0.89, 1, 1.15, 1.35, 1.6}, 0.5, func(a, b, c model.Vertex) {
		for _, v := range []*model.Vertex{&a, &b, &c} {
			v.Position.Y = float32(height(float64(v.Position.X), float64(v.Position.Z)))
		}
		middle := a.Position.Add(b.Position).Add(c.Position).Times(1.0 / 3)
		surface := "terrain_sand"
		if normalOf(a, b, c).Y < 0.76 {
			surface = "terrain_rock"
		} else if middle.Y > 0.72 {
			surface = "terrain_grass"
		}
		s.face(textured(surface), a, b, c)
	})
	sun := vec(-0.25, 0.8, 0.55).Unit()
	return s.prelit(func(v *model.Vertex) {
		light := art.Smooth(-0.3, 1.05, float64(v.Normal.Dot(sun)))
		for _, t := range placed {
			if t.shadow > 0 {
				away := math.Hypot(float64(v.Position.X-t.x), float64(v.Position.Z-t.z))
				light *= 1 - 0.4*art.Smooth(1.3*t.shadow, 0.3*t.shadow, away)
			}
		}
		v.Color = art.Blend(art.Blend(art.RGB(0x6A74A0), art.RGB(0xFFFFFA), light), art.RGB(0x2AA6D8), art.Smooth(0, -1.5, float64(v.Position.Y)))
	})
}

func sea() *shape {
	type ring struct {
		scale float64
		color uint32
		alpha uint8
	}
	from := []ring{
		{0.97, 0xFFFFFF, 255}, {1.02, 0xFFFFFF, 235}, {1.035, 0x9CF5E6, 110}, {1.1, 0x70EEE0, 140}, {1.115, 0xE8FFFF, 190}, {1.13, 0x60E8E0, 155},
		{1.35, 0x38D0DC, 210}, {1.58, 0x2AB4DC, 255}, {2.4, 0x2290D4, 255}, {4, 0x2A88D0, 255}, {8, 0x58B0E4, 255}, {14, horizon, 0},
	}
	var scales []float64
	for _, r := range from {
		scales = append(scales, r.scale)
	}
	s := new(shape)
	rings(scales, 0, func(a, b, c model.Vertex) { s.face(textured("terrain_water"), a, b, c) })
	return s.prelit(func(v *model.Vertex) {
		t := outward(float64(v.Position.X), float64(v.Position.Z))
		for _, r := range from {
			if t > r.scale-0.005 {
				v.Color = art.RGB(r.color)
				v.Color.A = r.alpha
			}
		}
	})
}
