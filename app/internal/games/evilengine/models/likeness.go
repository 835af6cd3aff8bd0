package models

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
	"rummage/formats/rw/clump"
)

var pickupsOf = asset.Memo[map[uint32]uint32]{
	Make: func(v *asset.View) map[uint32]uint32 { return readPickups(present(v.Library()...)) },
}

// Likeness is the model that an object is drawn with, or nil.
func Likeness(v *asset.View, e *archive.Entry) *archive.Entry {
	s, err := layout.Read(v.Contents, e)
	if err != nil || e.Type == "TRIG" { // whose model is the shape that the level editor showed
		return nil
	}
	id := s.Uint("model")
	if kind := s.Uint("pickup_kind"); kind != 0 {
		id = pickupsOf.Of(v)[kind]
	}
	const deepest = 8 // a MINF may name another
	for range deepest {
		at := asset.Resolve(v.Library(), hip.Key(id)).Archive
		if at == asset.Nowhere {
			return nil
		}
		c := v.Library()[at]
		found := c.Entry(hip.Key(id))
		if found.Type == "MODL" {
			return found
		}
		if s, err = layout.Read(c, found); err != nil || found.Type != "MINF" {
			return nil
		}
		id = s.Uint("part[0].model")
	}
	return nil
}

// MeasureObject counts an object's links.
func MeasureObject(v *asset.View, e *archive.Entry) asset.Measure {
	data, _ := e.Data.Bytes() // unreadable, it has none
	if o, err := object.Read(e.Type, data, v.Game, v.Platform); err == nil && len(o.Links) > 0 {
		return asset.Counted(len(o.Links), "link")
	}
	return asset.Measure{}
}

// measure counts triangles, and decodes no texture.
func measure(_ *asset.View, e *archive.Entry) asset.Measure {
	data, _ := e.Data.Bytes() // unreadable, it has none
	atomics, err := clump.Read(data)
	if err != nil || len(atomics) == 0 {
		return asset.Measure{}
	}
	count := 0
	for _, atomic := range atomics {
		for _, part := range atomic.Parts {
			count += len(part.Triangles)
		}
	}
	return asset.Counted(count, "triangle")
}
