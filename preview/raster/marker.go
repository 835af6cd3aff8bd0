package raster

import (
	"image/color"
	"math"
	"sync"

	"rummage/formats/model"
	"rummage/preview/internal/symbols"
)

// pinKind is what markers that look alike share.
type pinKind struct {
	symbol model.Symbol
	color  color.NRGBA
}

// pins are kept for good, as a game has only a few kinds.
var pins = struct {
	sync.Mutex
	byKind map[pinKind]*model.Part
}{byKind: map[pinKind]*model.Part{}}

func pinOf(marker model.Marker) *model.Part {
	pins.Lock()
	defer pins.Unlock()
	kind := pinKind{marker.Symbol, marker.Color}
	if pins.byKind[kind] == nil {
		pins.byKind[kind] = newPin(kind)
	}
	return pins.byKind[kind]
}

// newPin returns a marker's shape: a flat badge on a point, of height 1.
func newPin(kind pinKind) *model.Part {
	const corners, radius, textureSide = 12, 0.42, 64
	white := unpack(opaqueWhite)
	badge := symbols.Badge(kind.symbol, kind.color, textureSide)
	pin := &model.Part{Material: model.Material{Color: white, Texture: badge}}
	for i := range uint32(corners) {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		x, y := float32(sin), float32(-cos)
		pin.Vertices = append(pin.Vertices, model.Vertex{
			Position: model.Vec3{X: radius * x, Y: 1 - radius + radius*y},
			UV:       [2]float32{0.5 + x/2, 0.5 - y/2},
			Color:    white,
		})
		if i >= 2 {
			pin.Triangles = append(pin.Triangles, [3]uint32{0, i - 1, i})
		}
	}
	pin.Vertices = append(pin.Vertices, model.Vertex{UV: pin.Vertices[0].UV, Color: white})
	pin.Triangles = append(pin.Triangles, [3]uint32{corners, 1, 0}, [3]uint32{corners, 0, corners - 1})
	return pin
}

// facingEye stands a pin on a point. Far ones shrink a little, so that a crowd of them leaves the level in view.
func facingEye(point model.Vec3, l *lens) model.Matrix {
	const (
		smallest, largest = 0.024, 0.052 // of the picture's height
		natural           = 3            // in the level's units
		lift              = 0.03         // of the way to the eye, or the ground would cut it off
	)
	span := 2 * halfView * max(l.matrix.Point(point).Z, 0)
	m := scaled(l.axes, (1-lift)*min(max(natural, smallest*span), largest*span))
	m.Position = point.Add(l.eye.Sub(point).Times(lift))
	return m
}
