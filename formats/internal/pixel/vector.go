package pixel

// vector is a colour as three numbers. Unlike an array, a struct stays in registers.
type vector struct{ r, g, b float32 }

func vectorOf(c [3]int) vector { return vector{float32(c[0]), float32(c[1]), float32(c[2])} }

func (v vector) plus(w vector) vector   { return vector{v.r + w.r, v.g + w.g, v.b + w.b} }
func (v vector) times(k float32) vector { return vector{k * v.r, k * v.g, k * v.b} }
func (v vector) dot(w vector) float32   { return v.r*w.r + v.g*w.g + v.b*w.b }

// excess is how far each channel lies outside 0 to 255.
func (v vector) excess() vector { return vector{excess(v.r), excess(v.g), excess(v.b)} }

func excess(v float32) float32 {
	switch {
	case v < 0:
		return v
	case v > 255:
		return v - 255
	}
	return 0
}

// mainAxis is the direction of most variance, from the rows of a covariance matrix.
func mainAxis(red, green, blue vector) vector {
	axis, widest := red, red.r
	if green.g > widest {
		axis, widest = green, green.g
	}
	if blue.b > widest {
		axis, widest = blue, blue.b
	}
	for range 6 {
		axis = vector{red.dot(axis), green.dot(axis), blue.dot(axis)}.times(1 / (1 + widest))
	}
	return axis
}
