package model

import "slices"

// Details counts the scene's levels of detail, which is at least 1.
func (s *Scene) Details() int {
	most := 1
	for _, instance := range s.Instances {
		count := 0
		for mesh := instance.Mesh; mesh != nil; mesh = mesh.Coarser {
			count++
		}
		most = max(most, count)
	}
	return most
}

// AtDetail returns the scene with each mesh some levels coarser, or as coarse as it gets.
func (s *Scene) AtDetail(level int) *Scene {
	if level == 0 {
		return s
	}
	coarse := *s
	coarse.Instances = slices.Clone(s.Instances)
	for i := range coarse.Instances {
		mesh := &coarse.Instances[i].Mesh
		for left := level; left > 0 && (*mesh).Coarser != nil; left-- {
			*mesh = (*mesh).Coarser
		}
	}
	return &coarse
}
