package object

import "math"

// Placement is where an object stands. Y is up.
type Placement struct {
	Position [3]float32
	Rotation [3]float32 // yaw, pitch and roll, in radians
	Scale    [3]float32
	Model    uint32 // a MODL or MINF; zero for a bare position
	Visible  bool   // whether the model shows when the level starts
}

// Matrix takes the model's coordinates to the level's, as the game builds it: scale,
// roll about Z, pitch about X, yaw about Y, then the position. Its four groups of four
// are the right, up and forward axes and the position, the order that glTF has too.
func (p *Placement) Matrix() [16]float32 {
	sinY, cosY := math.Sincos(float64(p.Rotation[0]))
	sinP, cosP := math.Sincos(float64(p.Rotation[1]))
	sinR, cosR := math.Sincos(float64(p.Rotation[2]))
	m := [16]float32{12: p.Position[0], p.Position[1], p.Position[2], 1}
	for axis := range 3 {
		var v [3]float64
		v[axis] = float64(p.Scale[axis])
		x, y, z := v[0]*cosR-v[1]*sinR, v[0]*sinR+v[1]*cosR, v[2]
		y, z = y*cosP-z*sinP, y*sinP+z*cosP
		z, x = z*cosY-x*sinY, z*sinY+x*cosY
		m[4*axis], m[4*axis+1], m[4*axis+2] = float32(x), float32(y), float32(z)
	}
	return m
}

func point(position [3]float32) *Placement {
	return &Placement{Position: position, Scale: [3]float32{1, 1, 1}}
}

func (p *Placement) finite() bool {
	var sum float64
	for i := range 3 {
		sum += float64(p.Position[i]) + float64(p.Rotation[i]) + float64(p.Scale[i])
	}
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// plausible reports whether a position is of a size that levels have.
func plausible(position [3]float32) bool {
	for _, n := range position {
		if size := math.Abs(float64(n)); n != 0 && (math.IsNaN(size) || size < 1e-9 || size > 1e5) {
			return false
		}
	}
	return true
}
