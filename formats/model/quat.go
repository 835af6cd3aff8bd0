package model

import "math"

// Quat is a rotation, as a quaternion of length 1. Its numbers are glTF's.
type Quat struct{ X, Y, Z, W float32 }

func (q Quat) times(k float32) Quat { return Quat{q.X * k, q.Y * k, q.Z * k, q.W * k} }

func (q Quat) dot(r Quat) float32 { return q.X*r.X + q.Y*r.Y + q.Z*r.Z + q.W*r.W }

// Unit returns q at length 1, or no rotation if it has no direction.
func (q Quat) Unit() Quat {
	if square := q.dot(q); square > 1e-30 && square <= math.MaxFloat32 {
		return q.times(float32(1 / math.Sqrt(float64(square))))
	}
	return Quat{W: 1}
}

// Near returns whichever of q and -q, which are the same rotation, lies nearer to r.
func (q Quat) Near(r Quat) Quat {
	if q.dot(r) < 0 {
		return q.times(-1)
	}
	return q
}

// Toward turns a share of the way from q to r, at an even pace and by the shorter arc.
func (q Quat) Toward(r Quat, share float32) Quat {
	r = r.Near(q)
	from, to := 1-float64(share), float64(share)
	if cos := float64(q.dot(r)); cos < 0.9999 {
		angle := math.Acos(cos)
		from, to = math.Sin(from*angle), math.Sin(to*angle)
	}
	q, r = q.times(float32(from)), r.times(float32(to))
	return Quat{q.X + r.X, q.Y + r.Y, q.Z + r.Z, q.W + r.W}.Unit()
}

// Compose returns the map that scales, then turns, then moves.
func Compose(position Vec3, q Quat, scale Vec3) Matrix {
	x, y, z, w := q.X, q.Y, q.Z, q.W
	return Matrix{
		Right:    Vec3{1 - 2*(y*y+z*z), 2 * (x*y + z*w), 2 * (x*z - y*w)}.Times(scale.X),
		Up:       Vec3{2 * (x*y - z*w), 1 - 2*(x*x+z*z), 2 * (y*z + x*w)}.Times(scale.Y),
		At:       Vec3{2 * (x*z + y*w), 2 * (y*z - x*w), 1 - 2*(x*x+y*y)}.Times(scale.Z),
		Position: position,
	}
}

// Rigid returns the map that turns, then moves.
func Rigid(position Vec3, q Quat) Matrix { return Compose(position, q, Vec3{1, 1, 1}) }

// Decompose undoes [Compose]; the position is m's own. A shear is lost, and a mirror shows in the scale's X.
func (m Matrix) Decompose() (q Quat, scale Vec3) {
	scale = Vec3{m.Right.Length(), m.Up.Length(), m.At.Length()}
	x, y, z := m.Right.Unit(), m.Up.Unit(), m.At.Unit()
	if m.Mirrors() {
		scale.X = -scale.X
		x = x.Times(-1)
	}
	// Each case is the quaternion times one of its own numbers. The largest of those loses least.
	switch {
	case x.X+y.Y+z.Z > 0:
		q = Quat{y.Z - z.Y, z.X - x.Z, x.Y - y.X, 1 + x.X + y.Y + z.Z}
	case x.X > y.Y && x.X > z.Z:
		q = Quat{1 + x.X - y.Y - z.Z, y.X + x.Y, z.X + x.Z, y.Z - z.Y}
	case y.Y > z.Z:
		q = Quat{y.X + x.Y, 1 - x.X + y.Y - z.Z, z.Y + y.Z, z.X - x.Z}
	default:
		q = Quat{z.X + x.Z, z.Y + y.Z, 1 - x.X - y.Y + z.Z, x.Y - y.X}
	}
	return q.Unit(), scale
}
