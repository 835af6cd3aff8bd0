package raster

import (
	"image"
	"math"

	"rummage/formats/model"
)

// halfView is the tangent of half the angle from the top of the picture to its bottom.
const halfView = 0.38

// Camera looks at a target from a distance. With both angles zero it looks from +Z.
type Camera struct {
	Target     model.Vec3
	Yaw, Pitch float32 // radians; a positive pitch looks down
	Distance   float32
}

// Orbit turns the scene as a drag would: right and down are positive, in heights of the picture.
func (c Camera) Orbit(right, down float32) Camera {
	const turnPerHeight, steepest = 4, math.Pi/2 - 0.01
	c.Yaw = float32(math.Remainder(float64(c.Yaw-right*turnPerHeight), 2*math.Pi))
	c.Pitch = min(max(c.Pitch+down*turnPerHeight, -steepest), steepest)
	return c
}

// Pan slides the scene so that the target follows a drag, in the units of [Camera.Orbit].
func (c Camera) Pan(right, down float32) Camera {
	c.Target = c.Target.Add(c.axes().Direction(model.Vec3{X: -right, Y: down}).Times(2 * halfView * c.Distance))
	return c
}

// Zoom magnifies by a factor about a point, which is measured from the picture's middle in the units of [Camera.Orbit].
func (c Camera) Zoom(factor, right, down float32) Camera {
	const nearest, farthest = 1e-3, 1e6
	distance := min(max(c.Distance/factor, nearest), farthest)
	share := distance/c.Distance - 1
	c = c.Pan(right*share, down*share)
	c.Distance = distance
	return c
}

// Look turns the camera where it stands, towards where a drag goes, in the units of [Camera.Orbit].
func (c Camera) Look(right, down float32) Camera {
	const share = 0.5 // of an orbit's turn
	turned := c.Orbit(right*share, down*share)
	turned.Target = turned.Target.Add(c.Eye().Sub(turned.Eye()))
	return turned
}

// Fly moves the camera: X to its right, Y straight up, and Z along its line of sight.
func (c Camera) Fly(by model.Vec3) Camera {
	c.Target = c.Target.Add(c.axes().Direction(model.Vec3{X: by.X, Z: -by.Z})).Add(model.Vec3{Y: by.Y})
	return c
}

// Eye is where the camera stands.
func (c Camera) Eye() model.Vec3 { return c.axes().Position }

// Ray is the direction from the eye through a point of the picture, measured as for [Camera.Zoom].
func (c Camera) Ray(right, down float32) model.Vec3 {
	return c.axes().Direction(model.Vec3{X: 2 * halfView * right, Y: -2 * halfView * down, Z: -1}).Unit()
}

// Project is the reverse of [Camera.Ray]. span is the length that would fill the picture's
// height at the point, and is negative behind the eye.
func (c Camera) Project(point model.Vec3) (right, down, span float32) {
	axes := c.axes()
	point = point.Sub(axes.Position)
	span = -2 * halfView * point.Dot(axes.At)
	return point.Dot(axes.Right) / span, -point.Dot(axes.Up) / span, span
}

// axes maps the camera's own space, in which it looks along -Z, to the world.
func (c Camera) axes() model.Matrix {
	m := model.Place(c.Target, c.Yaw, -c.Pitch, 0, model.Vec3{X: 1, Y: 1, Z: 1})
	m.Position = m.Point(model.Vec3{Z: c.Distance})
	return m
}

// lens maps the world to (x·w, y·w, w): a place in a window of the picture, and the depth w.
type lens struct {
	matrix        model.Matrix
	axes          model.Matrix // the camera's
	eye, sun      model.Vec3
	near          float32
	width, height int
	sides         [5]model.Vec3 // inward normals of the window's sides, then the way ahead
}

func newLens(c Camera, picture image.Point, window image.Rectangle) lens {
	const nearShare, farthestNear = 0.02, 0.25 // a flight passes close to things, however far its target is
	axes := c.axes()
	focal := float32(picture.Y) / (2 * halfView)
	ahead := axes.At.Times(-1)
	x := axes.Right.Times(focal).Add(ahead.Times(float32(picture.X)/2 - float32(window.Min.X)))
	y := axes.Up.Times(-focal).Add(ahead.Times(float32(picture.Y)/2 - float32(window.Min.Y)))
	l := lens{axes: axes, eye: axes.Position, width: window.Dx(), height: window.Dy()}
	l.near = min(c.Distance*nearShare, farthestNear)
	l.matrix = model.Matrix{
		Right: model.Vec3{X: x.X, Y: y.X, Z: ahead.X},
		Up:    model.Vec3{X: x.Y, Y: y.Y, Z: ahead.Y},
		At:    model.Vec3{X: x.Z, Y: y.Z, Z: ahead.Z},
	}
	l.matrix.Position = l.matrix.Direction(l.eye).Times(-1)
	l.sun = axes.Direction(model.Vec3{X: -0.4, Y: 0.55, Z: 0.75}).Unit() // over the viewer's left shoulder
	l.sides = [...]model.Vec3{
		x.Unit(), ahead.Times(float32(l.width)).Sub(x).Unit(),
		y.Unit(), ahead.Times(float32(l.height)).Sub(y).Unit(), ahead,
	}
	return l
}

// sees reports whether any of a sphere may be in the window.
func (l *lens) sees(center model.Vec3, radius float32) bool {
	for _, side := range l.sides {
		if side.Dot(center.Sub(l.eye)) < -radius {
			return false
		}
	}
	return true
}

func (l *lens) bands() int { return (l.height + bandRows - 1) / bandRows }
