// Package handles is the geometry of the handles that move, turn and scale a level's objects:
// their lines, which of them is under the pointer, and where a drag takes the objects.
package handles

import (
	"image/color"
	"iter"
	"math"

	"rummage/formats/model"
	"rummage/preview/raster"
)

// Handle is one part of a [Set].
type Handle int

// The handles. The rings that turn are X for pitch, Y for yaw and Z for roll.
const (
	None Handle = iota
	X
	Y
	Z
	AcrossX // the plane that the axis stands on
	AcrossY
	AcrossZ
	Whole
)

// axis is 0 for X to 2 for Z.
func (h Handle) axis() int { return int(h-X) % 3 }

// Sight is how the level is seen. Points are measured from the picture's middle, in the units of Height.
type Sight struct {
	Camera raster.Camera
	Height float32
}

// Point is a place in the picture.
type Point struct{ Right, Down float32 }

// Sizes, in the units of [Sight.Height].
const (
	reach   = 84
	grasped = 9 // how near the pointer must come
)

// Set is the handles of one tool, for some objects. The zero value has none.
type Set struct {
	tool     model.Handles // Moves, Turns or Grows
	pivot    model.Vec3
	axes     [3]model.Vec3
	eachAxis bool // or only Y turns, and only the whole grows
}

// Offered returns the tools that suit all of some objects.
// Several turn about their middle, whether or not each can turn.
func Offered(objects []model.Object) model.Handles {
	if len(objects) == 0 {
		return 0
	}
	offered := objects[0].Handles
	for _, o := range objects[1:] {
		offered = offered&o.Handles | model.Turns
	}
	return offered
}

// For returns a tool's handles. Objects that the tool does not suit get those that move them.
func For(tool model.Handles, objects []model.Object) Set {
	offered := Offered(objects)
	if offered&tool == 0 {
		tool = offered & model.Moves
	}
	if tool == 0 {
		return Set{}
	}
	s := Set{tool: tool, axes: axesOf(model.Placement{})}
	for _, o := range objects {
		s.pivot = s.pivot.Add(o.Placement.Position.Times(1 / float32(len(objects))))
	}
	p := objects[0].Placement
	switch {
	case len(objects) > 1:
	case tool == model.Turns:
		// As on a gimbal, each ring then changes one stored angle and no other.
		s.axes[0], s.axes[2], s.eachAxis = axesOf(model.Placement{Yaw: p.Yaw})[0], axesOf(p)[2], true
	case tool == model.Grows:
		s.axes, s.eachAxis = axesOf(p), offered&model.Stretches != 0
	}
	return s
}

// Tool is the one that the handles are for.
func (s Set) Tool() model.Handles { return s.tool }

func axesOf(p model.Placement) [3]model.Vec3 {
	p.Scale = model.Vec3{X: 1, Y: 1, Z: 1}
	m := p.Matrix()
	return [...]model.Vec3{m.Right, m.Up, m.At}
}

var (
	axisColors = [3]color.NRGBA{
		{R: 245, G: 65, B: 75, A: 255}, {R: 95, G: 215, B: 55, A: 255}, {R: 55, G: 125, B: 255, A: 255},
	}
	wholeColor = color.NRGBA{R: 245, G: 245, B: 245, A: 255}
	hotColor   = color.NRGBA{R: 255, G: 235, B: 60, A: 255}
	edgeColor  = color.NRGBA{A: 150}
)

// Lines draws the handles, with one of them lit.
func (s Set) Lines(sight Sight, hot Handle) []raster.Line {
	var edges, lines []raster.Line
	for handle, line := range s.lines(sight) {
		line.OnTop, line.Color = true, axisColors[handle.axis()]
		switch handle {
		case hot:
			line.Color = hotColor
		case Whole:
			line.Color = wholeColor
		}
		lines = append(lines, line)
		// A dark edge keeps a handle clear on ground of its own colour.
		line.Width, line.Color = line.Width+2, edgeColor
		edges = append(edges, line)
	}
	return append(edges, lines...)
}

// At returns the handle at a point.
func (s Set) At(sight Sight, at Point) Handle {
	found, nearest := None, float32(grasped)
	for handle, line := range s.lines(sight) {
		from, to := sight.project(line.From, at), sight.project(line.To, at)
		along := to.Sub(from)
		share := min(max(-from.Dot(along)/max(along.Dot(along), 1e-6), 0), 1)
		if distance := from.Add(along.Times(share)).Length() - line.Width/2; distance < nearest {
			found, nearest = handle, distance
		}
	}
	return found
}

// project gives where a point shows, measured from an origin in the picture.
func (s Sight) project(point model.Vec3, origin Point) model.Vec3 {
	right, down, _ := s.Camera.Project(point)
	return model.Vec3{X: right*s.Height - origin.Right, Y: down*s.Height - origin.Down}
}

// radius is the handles' length in the level. It is not positive if they are behind the eye.
func (s Set) radius(sight Sight) float32 {
	_, _, span := sight.Camera.Project(s.pivot)
	return span * reach / sight.Height
}

func (s Set) lines(sight Sight) iter.Seq2[Handle, raster.Line] {
	radius := s.radius(sight)
	var handles []Handle
	switch {
	case s.tool == 0 || radius <= 0:
	case s.tool == model.Moves:
		handles = []Handle{AcrossX, AcrossY, AcrossZ, X, Y, Z}
	case s.tool == model.Turns && s.eachAxis:
		handles = []Handle{X, Z, Y}
	case s.tool == model.Turns:
		handles = []Handle{Y}
	case s.eachAxis:
		handles = []Handle{X, Y, Z, Whole}
	default:
		handles = []Handle{Whole}
	}
	return func(yield func(Handle, raster.Line) bool) {
		for _, handle := range handles {
			for _, line := range s.shape(handle, s.pivot.Sub(sight.Camera.Eye()).Unit()) {
				line.From, line.To = s.pivot.Add(line.From.Times(radius)), s.pivot.Add(line.To.Times(radius))
				if !yield(handle, line) {
					return
				}
			}
		}
	}
}

// shape gives a handle's lines about the origin, at a reach of 1.
// One that is seen end on has none: it could not be steered.
func (s Set) shape(handle Handle, gaze model.Vec3) []raster.Line {
	const stem, tip, endOn, edgeOn = 3, 13, 0.985, 0.15
	axis := s.axes[handle.axis()]
	facing := abs(axis.Dot(gaze))
	switch {
	case handle == Whole:
		return ring(gaze, 1.2, stem)
	case s.tool == model.Turns:
		return ring(axis, 1, stem)
	case handle >= AcrossX && facing > edgeOn:
		return square(s.axes[(handle.axis()+1)%3], s.axes[(handle.axis()+2)%3])
	case handle >= AcrossX || facing > endOn:
		return nil
	case s.tool == model.Grows:
		return []raster.Line{{To: axis, Width: stem}, {From: axis.Times(0.86), To: axis, Width: tip - 2}}
	}
	neck := axis.Times(0.8)
	return []raster.Line{
		{From: axis.Times(0.15), To: neck, Width: stem},
		{From: neck, To: axis.Times(1.08), Width: tip, Pointed: true},
	}
}

func square(first, second model.Vec3) []raster.Line {
	const inner, outer = 0.28, 0.52
	corner := func(a, b float32) model.Vec3 { return first.Times(a).Add(second.Times(b)) }
	return loop(2, corner(inner, inner), corner(outer, inner), corner(outer, outer), corner(inner, outer))
}

func ring(axis model.Vec3, radius, width float32) []raster.Line {
	const sides = 64
	first := axis.Cross(model.Vec3{Y: 1})
	if first.Length() < 0.1 {
		first = axis.Cross(model.Vec3{X: 1})
	}
	first = first.Unit().Times(radius)
	second := axis.Cross(first)
	var corners []model.Vec3
	for i := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		corners = append(corners, first.Times(float32(cos)).Add(second.Times(float32(sin))))
	}
	return loop(width, corners...)
}

func loop(width float32, corners ...model.Vec3) (lines []raster.Line) {
	for i, corner := range corners {
		lines = append(lines, raster.Line{From: corner, To: corners[(i+1)%len(corners)], Width: width})
	}
	return lines
}

func abs(n float32) float32 { return max(n, -n) }
