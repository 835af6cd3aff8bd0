package raster

import (
	"image"

	"rummage/formats/model"
)

// Pick returns the key of what shows at a pixel of a picture of some size, or "".
// It looks through the sky, through light, and through the holes in a texture.
func (s *Stage) Pick(view View, size, at image.Point) string {
	key, _ := s.hit(view, size, at)
	return key
}

// Focus returns the view's camera with its target moved along the line of sight, to the depth
// of what shows at a pixel. The picture stays as it is, but moves then go by that surface.
func (s *Stage) Focus(view View, size, at image.Point) Camera {
	c := view.Camera
	if _, nearness := s.hit(view, size, at); nearness > 0 {
		depth := float32(1 / nearness)
		c.Target, c.Distance = c.axes().Point(model.Vec3{Z: -depth}), depth
	}
	return c
}

// hit draws a single pixel. Light has a nearness of 0, so it is found only where nothing else is.
func (s *Stage) hit(view View, size, at image.Point) (key string, nearest float64) {
	const faint = 40
	f := frame{View: view, stage: s, samples: 1, shards: make([]shard, 1)}
	f.lens = newLens(view.Camera, size, image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))})
	f.shards[0].project(&f)
	for i := range f.shards[0].triangles {
		t := &f.shards[0].triangles[i]
		if from, to := t.span(0, &f.lens); from >= to || t.piece.sky {
			continue
		}
		var pixel [1]uint32
		t.shade(pixel[:], 0, 0)
		nearness := t.nearness.at(0, 0)
		if t.blend == model.Additive {
			nearness = 0
		}
		if alpha := pixel[0] >> 24; nearness >= nearest && alpha >= faint && (t.blend != model.CutOut || alpha >= cutOutAlpha) {
			key, nearest = t.piece.key, nearness
		}
	}
	return key, nearest
}
