package model

import "math"

// Vec3 is a point or a direction.
type Vec3 struct{ X, Y, Z float32 }

// Add returns v + w.
func (v Vec3) Add(w Vec3) Vec3 { return Vec3{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }

// Sub returns v - w.
func (v Vec3) Sub(w Vec3) Vec3 { return Vec3{v.X - w.X, v.Y - w.Y, v.Z - w.Z} }

// Times returns v scaled by k.
func (v Vec3) Times(k float32) Vec3 { return Vec3{v.X * k, v.Y * k, v.Z * k} }

// Dot is the scalar product.
func (v Vec3) Dot(w Vec3) float32 { return v.X*w.X + v.Y*w.Y + v.Z*w.Z }

// Cross is the vector product.
func (v Vec3) Cross(w Vec3) Vec3 {
	return Vec3{v.Y*w.Z - v.Z*w.Y, v.Z*w.X - v.X*w.Z, v.X*w.Y - v.Y*w.X}
}

// Length is the distance from the origin.
func (v Vec3) Length() float32 {
	x, y, z := float64(v.X), float64(v.Y), float64(v.Z)
	return float32(math.Sqrt(x*x + y*y + z*z))
}

// Unit returns v at length 1, or zero if it has no direction.
func (v Vec3) Unit() Vec3 {
	if length := v.Length(); length > 1e-30 && length <= math.MaxFloat32 {
		return v.Times(1 / length)
	}
	return Vec3{}
}

// Matrix is an affine map: where the three axes and the origin go.
type Matrix struct{ Right, Up, At, Position Vec3 }

// Identity is the map that moves nothing.
func Identity() Matrix { return Matrix{Right: Vec3{X: 1}, Up: Vec3{Y: 1}, At: Vec3{Z: 1}} }

// Place scales, then rolls about Z, pitches about X, yaws about Y, and moves. Angles are in radians.
func Place(position Vec3, yaw, pitch, roll float32, scale Vec3) Matrix {
	sy, cy := sincos(yaw)
	sp, cp := sincos(pitch)
	sr, cr := sincos(roll)
	level, up := Vec3{cy, 0, -sy}, Vec3{sy * sp, cp, cy * sp}
	return Matrix{
		Right:    level.Times(cr).Add(up.Times(sr)).Times(scale.X),
		Up:       up.Times(cr).Sub(level.Times(sr)).Times(scale.Y),
		At:       Vec3{sy * cp, -sp, cy * cp}.Times(scale.Z),
		Position: position,
	}
}

func sincos(angle float32) (sin, cos float32) {
	s, c := math.Sincos(float64(angle))
	return float32(s), float32(c)
}

// Direction maps v without moving it.
func (m Matrix) Direction(v Vec3) Vec3 {
	return m.Right.Times(v.X).Add(m.Up.Times(v.Y)).Add(m.At.Times(v.Z))
}

// Point maps v.
func (m Matrix) Point(v Vec3) Vec3 { return m.Direction(v).Add(m.Position) }

// Then returns the map that applies m first and outer second.
func (m Matrix) Then(outer Matrix) Matrix {
	return Matrix{outer.Direction(m.Right), outer.Direction(m.Up), outer.Direction(m.At), outer.Point(m.Position)}
}

// Mirrors reports whether m turns front faces into back faces.
func (m Matrix) Mirrors() bool { return m.Right.Cross(m.Up).Dot(m.At) < 0 }

// ForNormals returns the map that keeps normals upright on a surface that m stretches. It does not keep their length.
func (m Matrix) ForNormals() Matrix {
	n := Matrix{Right: m.Up.Cross(m.At), Up: m.At.Cross(m.Right), At: m.Right.Cross(m.Up)}
	if m.Mirrors() {
		return Matrix{Right: n.Right.Times(-1), Up: n.Up.Times(-1), At: n.At.Times(-1)}
	}
	return n
}

// Inverse returns the map that undoes m, or the identity if m flattens space.
func (m Matrix) Inverse() Matrix {
	x, y, z := m.Up.Cross(m.At), m.At.Cross(m.Right), m.Right.Cross(m.Up)
	volume := z.Dot(m.At)
	if math.Abs(float64(volume)) < 1e-30 {
		return Identity()
	}
	inverse := Matrix{
		Right: Vec3{x.X, y.X, z.X}.Times(1 / volume),
		Up:    Vec3{x.Y, y.Y, z.Y}.Times(1 / volume),
		At:    Vec3{x.Z, y.Z, z.Z}.Times(1 / volume),
	}
	inverse.Position = inverse.Direction(m.Position).Times(-1)
	return inverse
}

// Moved returns a copy of the part with m applied.
func (p Part) Moved(m Matrix) Part {
	moved, normals := p, m.ForNormals()
	moved.Vertices, moved.Triangles = nil, nil
	for _, v := range p.Vertices {
		v.Position, v.Normal = m.Point(v.Position), normals.Direction(v.Normal).Unit()
		moved.Vertices = append(moved.Vertices, v)
	}
	for _, t := range p.Triangles {
		if m.Mirrors() {
			t[0], t[1] = t[1], t[0]
		}
		moved.Triangles = append(moved.Triangles, t)
	}
	return moved
}

// Box is the space between two corners.
type Box struct{ Min, Max Vec3 }

// EmptyBox holds nothing, until [Box.With] adds to it.
func EmptyBox() Box {
	const far = math.MaxFloat32
	return Box{Vec3{far, far, far}, Vec3{-far, -far, -far}}
}

// Empty reports whether b holds nothing.
func (b Box) Empty() bool { return b.Min.X > b.Max.X }

// With returns b grown to hold v.
func (b Box) With(v Vec3) Box {
	return Box{
		Vec3{min(b.Min.X, v.X), min(b.Min.Y, v.Y), min(b.Min.Z, v.Z)},
		Vec3{max(b.Max.X, v.X), max(b.Max.Y, v.Y), max(b.Max.Z, v.Z)},
	}
}

// Center is the middle of b.
func (b Box) Center() Vec3 { return b.Min.Add(b.Max).Times(0.5) }

// Radius is the distance from the middle to a corner.
func (b Box) Radius() float32 { return b.Max.Sub(b.Min).Length() / 2 }

// Bounds is the smallest box round the part's vertices.
func (p Part) Bounds() Box {
	box := EmptyBox()
	for _, v := range p.Vertices {
		box = box.With(v.Position)
	}
	return box
}
