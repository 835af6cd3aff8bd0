package island

import (
	"math"

	"rummage/app/internal/demo/internal/art"
	"rummage/formats/model"
)

const (
	red   = 0xE2493F
	slate = 0x39465A
	amber = 0xFFA630
	brown = 0x8A5A36
)

func lighthouse() *shape {
	const sides = 12
	s := new(shape)
	s.lathe(textured("terrain_rock"), sides, 1.75, -0.4, 1.65, 0.3, 1.3, 0.3)
	s.lathe(textured("lighthouse_wall"), sides, 1.4, 0.3, 1.12, 2.8, 0.92, 5.6)
	s.lathe(paint(slate), sides, 0.92, 5.5, 1.4, 5.85, 1.4, 6, 0, 6)
	s.lathe(paint(0xFFFFFF), sides, 1.33, 6.42, 1.38, 6.46, 1.33, 6.5, 1.28, 6.46, 1.33, 6.43)
	s.lathe(paint(0xFFEE88), sides/2, 0.72, 6, 0.72, 7.1)
	s.lathe(paint(red), sides, 0, 7.1, 1.08, 7.1, 0.5, 7.7, 0.08, 8, 0, 8.5)
	for i := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		s.attach(cube(paint(0xFFFFFF)), moved(1.33*sin, 6.22, 1.33*cos, vec(0.05, 0.45, 0.05)))
		if i%2 == 0 {
			s.attach(cube(paint(slate)), moved(0.72*sin, 6.55, 0.72*cos, vec(0.09, 1.1, 0.09)))
		}
	}
	return s
}

// door shares its origin with the lighthouse.
func door() *shape {
	s := new(shape)
	s.attach(cube(textured("planks")), moved(0, 0.95, 1.25, vec(0.8, 1.3, 0.4)))
	s.attach(cube(paint(slate)), moved(0, 1.66, 1.25, vec(1, 0.14, 0.56)))
	s.attach(ball(paint(amber), 6), moved(0.24, 0.9, 1.48, vec(0.06, 0.06, 0.06)))
	return s
}

func palm() *shape {
	const joints, fronds = 7, 9
	s, top := new(shape), vec(0, -0.2, 0)
	joint := new(shape).lathe(textured("palm_bark"), 6, 0.2, 0, 0.27, 0.72, 0, 0.72)
	for i := range joints {
		girth := 1.15 - 0.07*float64(i)
		m := model.Place(top, 0, 0, -0.07*float32(i), vec(girth, 1, girth))
		s.attach(joint, m)
		top = m.Point(vec(0, 0.66, 0))
	}
	for i := range fronds {
		size := 1 - 0.2*float64(i%2)
		s.attach(frond(), model.Place(top, 2*math.Pi*float32(i)/fronds, -0.5*float32(i%2), 0, vec(size, size, size)))
		if i%3 == 0 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / fronds)
			s.attach(ball(paint(0x6B4426), 5), model.Place(top.Add(vec(0.24*sin, -0.14, 0.24*cos)), 0, 0, 0, vec(0.19, 0.19, 0.19)))
		}
	}
	return s
}

// frond arches along +Z, folded down on both sides of its rib.
func frond() *shape {
	const steps = 4
	s := new(shape)
	point := func(step int, side float64) model.Vertex {
		t := float64(step) / steps
		return corner(vec(0.62*side, 1.7*t-2.3*t*t-0.22*math.Abs(side), 2.7*t), 0.5+0.49*side, 0.99-0.98*t)
	}
	for step := range steps {
		for _, side := range []float64{-1, 0} {
			s.face(textured("palm_frond"), point(step, side), point(step+1, side), point(step+1, side+1), point(step, side+1))
		}
	}
	return s
}

func penguin() *shape {
	s := new(shape).lathe(textured("penguin_coat"), 14, 0, 0.04, 0.3, 0.08, 0.44, 0.28, 0.46, 0.52, 0.38, 0.82, 0.36, 1.05, 0.26, 1.25, 0, 1.34)
	s.lathe(paint(red), 14, 0.39, 0.7, 0.45, 0.76, 0.36, 0.85)
	s.attach(cube(paint(red)), model.Place(vec(0.22, 0.6, 0.4), 0.5, -0.2, 0.15, vec(0.15, 0.34, 0.05)))
	s.attach(new(shape).lathe(paint(amber), 4, 0.12, 0, 0, 0.24), model.Place(vec(0, 0.95, 0.33), 0, math.Pi/2, 0, vec(1, 1, 0.6)))
	s.lathe(paint(0xFFFFFF), 10, 0.21, 1.26, 0.3, 1.42, 0, 1.46)
	s.attach(ball(paint(slate), 8), moved(0, 1.29, 0.17, vec(0.2, 0.025, 0.18)))
	for _, side := range []float64{-1, 1} {
		s.attach(ball(paint(amber), 6), moved(0.19*side, 0.05, 0.22, vec(0.15, 0.06, 0.24)))
		s.attach(ball(paint(slate), 6), model.Place(vec(0.53*side, 0.52, 0), 0, 0, float32(0.65*side), vec(0.06, 0.3, 0.15)))
	}
	return s
}

func sailboat() *shape {
	s := new(shape)
	hull := new(shape).lathe(paint(red), 8, 0.6, -0.2, 0.92, 0.3).lathe(paint(0xFFFFFF), 8, 0.92, 0.3, 1, 0.5, 0.86, 0.5)
	hull.lathe(paint(0xD9A566), 8, 0.86, 0.5, 0.8, 0.3, 0, 0.29)
	s.attach(hull, moved(0, 0, 0, vec(0.9, 1, 2)))
	s.attach(new(shape).lathe(paint(brown), 5, 0.07, 0.3, 0.05, 3.9), moved(0, 0, 0.3, vec(1, 1, 1)))
	s.face(textured("sailcloth"), corner(vec(0, 0.9, 0.22), 0, 1), corner(vec(0.35, 0.95, -1.7), 1, 1), corner(vec(0, 3.6, 0.22), 0, 0))
	s.face(paint(0xFFFFFF), corner(vec(0, 0.7, 1.85), 0, 0), corner(vec(0.25, 0.9, 0.45), 0, 0), corner(vec(0, 3.1, 0.38), 0, 0))
	s.face(paint(amber), corner(vec(0, 3.62, 0.3), 0, 0), corner(vec(0.1, 3.76, -0.35), 0, 0), corner(vec(0, 3.9, 0.3), 0, 0))
	return s
}

func crate() *shape {
	s := new(shape)
	s.attach(cube(textured("crate_side")), moved(0, 0.48, 0, vec(1, 1, 1)))
	return s
}

func button() *shape {
	s := new(shape).lathe(textured("warning_stripes"), 12, 0.78, -0.15, 0.7, 0.24)
	return s.lathe(paint(slate), 12, 0.7, 0.24, 0.5, 0.28).lathe(paint(red), 12, 0.52, 0.26, 0.5, 0.42, 0.32, 0.53, 0, 0.56)
}

// pier runs along +Z from its origin, which is level with its deck.
func pier() *shape {
	s := new(shape)
	post := new(shape).lathe(paint(brown), 6, 0.12, -1.5, 0.12, 0.4, 0, 0.43)
	for i := range 4 {
		z := 1.5 * float64(i)
		s.attach(cube(textured("planks")), model.Place(vec(0, 0, z), math.Pi/2, 0, 0, vec(1.47, 0.12, 1.6)))
		s.attach(post, moved(-0.82, 0, z+0.6, vec(1, 1, 1)))
		s.attach(post, moved(0.82, 0, z+0.6, vec(1, 1, 1)))
	}
	return s
}

func boulder() *shape {
	s := new(shape)
	lump := new(shape).lathe(textured("terrain_rock"), 5, 0.7, -0.5, 0.95, 0.3, 0.6, 0.95, 0, 1.1)
	s.attach(lump, model.Place(vec(0, 0, 0), 0, 0.15, 0.2, vec(1, 1, 0.8)))
	s.attach(lump, model.Place(vec(0.7, 0, 0.4), 1, -0.2, -0.3, vec(0.55, 0.6, 0.5)))
	return s
}

func skydome() *shape {
	const radius, rings = 200, 8
	var profile []float64
	for ring := range rings + 1 {
		sin, cos := math.Sincos(math.Pi * float64(ring) / rings)
		profile = append(profile, radius*sin, -radius*cos)
	}
	// Off-white vertices and no normals say that it brings its own light.
	return new(shape).lathe(textured("terrain_sky"), 16, profile...).prelit(func(v *model.Vertex) { v.Color = art.RGB(0xFEFEFE) })
}
