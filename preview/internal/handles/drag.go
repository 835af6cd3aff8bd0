package handles

import (
	"math"

	"rummage/formats/model"
)

// Snap is the steps that a drag goes in.
type Snap struct{ Length, Degrees, Factor float64 }

// Free is too fine to see, and keeps the numbers short.
var Free = Snap{Length: 0.001, Degrees: 0.1, Factor: 0.001}

// Drag is a handle that is held.
type Drag struct {
	set     Set
	handle  Handle
	sight   Sight
	objects []model.Object // as they were
	start   Point

	shift model.Vec3 // so far; it stays when the pointer goes past the horizon
	angle float64    // so far; it may pass a whole turn
}

// Grab begins a drag of one of the handles, which are those of objects.
func (s Set) Grab(sight Sight, handle Handle, at Point, objects []model.Object) *Drag {
	return &Drag{set: s, handle: handle, sight: sight, objects: objects, start: at}
}

// To returns the placements, by key, that the pointer at a point gives. It leaves out those that are as they were.
func (d *Drag) To(at Point, snap Snap) map[string]model.Placement {
	var change func(model.Object) model.Placement
	switch d.set.tool {
	case model.Moves:
		change = d.moving(at, snap.Length)
	case model.Turns:
		change = d.turning(at, snap.Degrees)
	default:
		change = d.scaling(at, snap.Factor)
	}
	placements := map[string]model.Placement{}
	for _, o := range d.objects {
		if to := change(o); to != o.Placement {
			placements[o.Key] = to
		}
	}
	return placements
}

func (d *Drag) axis() model.Vec3 { return d.set.axes[d.handle.axis()] }

func (d *Drag) gaze() model.Vec3 { return d.set.pivot.Sub(d.sight.Camera.Eye()).Unit() }

// meet returns where the pointer is on a plane through the pivot, measured from that.
func (d *Drag) meet(at Point, normal model.Vec3) (point model.Vec3, met bool) {
	const farthest = 30 // times the pivot's distance
	camera := d.sight.Camera
	ray, toPivot := camera.Ray(at.Right/d.sight.Height, at.Down/d.sight.Height), d.set.pivot.Sub(camera.Eye())
	distance := toPivot.Dot(normal) / ray.Dot(normal)
	return ray.Times(distance).Sub(toPivot), distance > 0 && distance < farthest*toPivot.Length()
}

// slide is how far the pointer has gone on a plane through the pivot.
func (d *Drag) slide(at Point, normal model.Vec3) model.Vec3 {
	from, began := d.meet(d.start, normal)
	if to, met := d.meet(at, normal); began && met {
		d.shift = to.Sub(from)
	}
	return d.shift
}

// along is how far the pointer has gone in a direction.
func (d *Drag) along(at Point, direction model.Vec3) float32 {
	return d.slide(at, direction.Cross(d.gaze()).Cross(direction)).Dot(direction)
}

func coordinates(v *model.Vec3) [3]*float32 { return [...]*float32{&v.X, &v.Y, &v.Z} }

func rounded(n, step float64) float64 {
	steps := math.Round(n / step)
	if steps == 0 {
		return 0 // and never -0
	}
	return steps * step
}

// moving snaps the first object to the level's grid. The rest keep their places beside it.
func (d *Drag) moving(at Point, step float64) func(model.Object) model.Placement {
	var shift model.Vec3
	onPlane := d.handle >= AcrossX
	if onPlane {
		shift = d.slide(at, d.axis())
	} else {
		shift = d.axis().Times(d.along(at, d.axis()))
	}
	first := d.objects[0].Placement.Position
	return func(o model.Object) model.Placement {
		for axis, n := range coordinates(&o.Placement.Position) {
			if free := onPlane != (axis == d.handle.axis()); free && at != d.start {
				was := float64(*coordinates(&first)[axis])
				*n = float32(rounded(was+float64(*coordinates(&shift)[axis]), step) + (float64(*n) - was))
			}
		}
		return o.Placement
	}
}

// turn follows the pointer round the ring or, where that is seen nearly edge on, along its near side.
func (d *Drag) turn(at Point) {
	const edgeOn = 0.25
	axis := d.axis()
	if abs(axis.Dot(d.gaze())) < edgeOn {
		d.angle = float64(d.along(at, d.gaze().Cross(axis).Unit()) / d.set.radius(d.sight))
		return
	}
	from, began := d.meet(d.start, axis)
	if to, met := d.meet(at, axis); began && met {
		angle := math.Atan2(float64(from.Cross(to).Dot(axis)), float64(from.Dot(to)))
		d.angle += math.Remainder(angle-d.angle, 2*math.Pi)
	}
}

func (d *Drag) turning(at Point, stepDegrees float64) func(model.Object) model.Placement {
	d.turn(at)
	angle := math.Mod(rounded(d.angle*180/math.Pi, stepDegrees), 360) * math.Pi / 180
	aboutPivot := model.Place(d.set.pivot, float32(angle), 0, 0, model.Vec3{X: 1, Y: 1, Z: 1})
	return func(o model.Object) model.Placement {
		p := o.Placement
		if angle == 0 {
			return p
		}
		if o.Handles&model.Turns != 0 {
			n := [...]*float32{&p.Pitch, &p.Yaw, &p.Roll}[d.handle.axis()]
			*n = float32(math.Mod(float64(*n)+angle, 2*math.Pi))
		}
		if len(d.objects) > 1 {
			p.Position = aboutPivot.Point(p.Position.Sub(d.set.pivot))
		}
		return p
	}
}

// scaling scales each object where it stands, and never to nothing.
func (d *Drag) scaling(at Point, step float64) func(model.Object) model.Placement {
	const least = 0.01
	var ratio float32
	if d.handle == Whole {
		ratio = d.sight.project(d.set.pivot, at).Length() / d.sight.project(d.set.pivot, d.start).Length()
	} else {
		ratio = 1 + d.along(at, d.axis())/d.set.radius(d.sight)
	}
	factor := max(rounded(float64(ratio), step), step, least)
	return func(o model.Object) model.Placement {
		for axis, n := range coordinates(&o.Placement.Scale) {
			if d.handle == Whole || axis == d.handle.axis() {
				*n = float32(float64(*n) * factor)
			}
		}
		return o.Placement
	}
}
