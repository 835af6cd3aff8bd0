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
