package clump

// stripOfTriangles returns one strip that draws the triangles, each with its own winding.
// Runs of neighbours are joined by triangles that repeat a corner, and so draw nothing.
func stripOfTriangles(triangles [][3]uint32) []uint32 {
	s := stripper{triangles: triangles, taken: make([]bool, len(triangles)), along: map[[2]uint32][]int{}}
	for n, t := range triangles {
		for i := range 3 {
			edge := [2]uint32{t[i], t[(i+1)%3]}
			s.along[edge] = append(s.along[edge], n)
		}
	}
	var strip []uint32
	for n := range triangles {
		if s.taken[n] {
			continue
		}
		run := s.run(n)
		if len(strip) > 0 {
			strip = append(strip, strip[len(strip)-1], run[0])
		}
		if len(strip)%2 == 1 { // odd triangles are drawn the other way round
			strip = append(strip, run[0])
		}
		strip = append(strip, run...)
	}
	return strip
}

type stripper struct {
	triangles [][3]uint32
	taken     []bool
	along     map[[2]uint32][]int // the triangles that run along an edge, in that direction
}

// free finds a triangle that runs from a to b and is not yet taken, or gives -1.
func (s *stripper) free(a, b uint32) int {
	edge := [2]uint32{a, b}
	for ; len(s.along[edge]) > 0; s.along[edge] = s.along[edge][1:] {
		if n := s.along[edge][0]; !s.taken[n] {
			return n
		}
	}
	return -1
}

// run takes a triangle, and then neighbour after neighbour.
func (s *stripper) run(first int) []uint32 {
	s.taken[first] = true
	t := s.triangles[first]
	for turns := 0; turns < 3 && s.free(t[2], t[1]) < 0; turns++ {
		t = [3]uint32{t[1], t[2], t[0]}
	}
	run := t[:]
	for {
		a, b := run[len(run)-2], run[len(run)-1]
		if len(run)%2 == 1 {
			a, b = b, a
		}
		next := s.free(a, b)
		if next < 0 {
			return run
		}
		s.taken[next] = true
		corners := s.triangles[next]
		run = append(run, corners[0]+corners[1]+corners[2]-a-b)
	}
}
