package raster

import (
	"image/color"
	"math"

	"rummage/formats/model"
)

// guides are what is drawn in lines about a level's objects: their volumes, their paths and the selection's links.
type guides struct {
	objects []guided
	byKey   map[string]int
}

type guided struct {
	*model.Object
	color color.NRGBA
}

var (
	plainGuide   = color.NRGBA{R: 90, G: 185, B: 255, A: 255}
	incomingLink = color.NRGBA{R: 60, G: 225, B: 235, A: 255}
)

func newGuides(scene *model.Scene) guides {
	g := guides{make([]guided, len(scene.Objects)), make(map[string]int, len(scene.Objects))}
	for i := range scene.Objects {
		g.objects[i] = guided{&scene.Objects[i], plainGuide}
		g.byKey[scene.Objects[i].Key] = i
	}
	for _, marker := range scene.Markers {
		if at, known := g.byKey[marker.Key]; known {
			g.objects[at].color = marker.Color
		}
	}
	return g
}

// space maps the cube from -1 to 1 onto a volume.
func (o guided) space(v model.Volume) model.Matrix {
	return model.Place(v.Center, 0, 0, 0, v.Extent).Then(o.Placement.Matrix())
}

// corners gives points that span the volumes of some objects. A range is left out, since it may dwarf the level.
func (g guides) corners(chosen map[string]bool) (points []model.Vec3) {
	for _, o := range g.objects {
		for _, v := range o.Volumes {
			if chosen[o.Key] && v.Shape != model.Range {
				for corner := range 8 {
					points = append(points, o.space(v).Point(cubeCorner(corner)))
				}
			}
		}
	}
	return points
}

// cubeCorner has a bit of its number for each axis.
func cubeCorner(number int) model.Vec3 {
	return model.Vec3{X: float32(number&1*2 - 1), Y: float32(number&2 - 1), Z: float32(number&4/2 - 1)}
}

func (f *frame) projectGuides() {
	const quiet = 105
	g := f.stage.guides
	for _, o := range g.objects {
		selected := f.isSelected(o.Key)
		pen := Line{Color: o.color, Width: 2}
		if !selected {
			pen.Color.A, pen.Width = quiet, 1.2
		}
		if selected || !f.HideMarkers {
			for _, v := range o.Volumes {
				f.addVolume(pen, v.Shape, o.space(v), selected)
			}
			for _, key := range o.Path {
				f.addArrow(Line{Color: o.color, Width: pen.Width + 0.4}, o, key)
			}
		}
		for _, key := range o.Links {
			if selected {
				f.addArrow(Line{Color: color.NRGBA(f.Highlight), Width: 2, OnTop: true}, o, key)
			} else if f.isSelected(key) {
				f.addArrow(Line{Color: incomingLink, Width: 2, OnTop: true}, o, key)
			}
		}
	}
}

// addArrow joins an object to another, if that is in the scene. Its head is past the middle, clear of both.
func (f *frame) addArrow(pen Line, from guided, key string) {
	const headAt, headLength, headWidth = 0.62, 0.022, 5 // along the line; of the picture's height; in widths
	to, known := f.stage.guides.byKey[key]
	if !known {
		return
	}
	start, end := from.Placement.Position, f.stage.guides.objects[to].Placement.Position
	f.addSegment(pen, start, end)
	tip := between(start, end, headAt)
	share := headLength * 2 * halfView * f.lens.matrix.Point(tip).Z / end.Sub(start).Length()
	if share > 0 && share < headAt/2 {
		pen.Width, pen.Pointed = pen.Width*headWidth, true
		f.addSegment(pen, between(start, end, headAt-share), tip)
	}
}

func (f *frame) addSegment(pen Line, from, to model.Vec3) {
	pen.From, pen.To = from, to
	f.addLine(pen)
}

func (f *frame) addVolume(pen Line, shape model.Shape, m model.Matrix, selected bool) {
	if !f.lens.sees(m.Position, 2*stretch(m)) {
		return
	}
	// One that reaches round the eye is lines across the whole picture.
	if !selected && stretch(m) > m.Position.Sub(f.lens.eye).Length()/4 {
		pen.Color.A /= 2
	}
	switch {
	case shape == model.Cuboid:
		for corner := range 8 {
			for axis := 1; axis < 8; axis *= 2 {
				if corner&axis == 0 {
					f.addSegment(pen, m.Point(cubeCorner(corner)), m.Point(cubeCorner(corner|axis)))
				}
			}
		}
	case shape == model.Cylinder:
		top, bottom := m.Position.Add(m.Up), m.Position.Sub(m.Up)
		f.addCircle(pen, top, m.Right, m.At)
		f.addCircle(pen, bottom, m.Right, m.At)
		for _, out := range [...]model.Vec3{m.Right, m.At, m.Right.Times(-1), m.At.Times(-1)} {
			f.addSegment(pen, bottom.Add(out), top.Add(out))
		}
	case shape == model.Sphere || shape == model.Range && selected:
		f.addCircle(pen, m.Position, m.Right, m.Up)
		f.addCircle(pen, m.Position, m.At, m.Up)
		fallthrough
	default:
		f.addCircle(pen, m.Position, m.Right, m.At)
	}
}

var unitCircle = func() (points [48][2]float32) {
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i+1) / float64(len(points)))
		points[i] = [2]float32{float32(cos), float32(sin)}
	}
	return points
}()

// addCircle goes round a centre through the ends of two radii. A small one makes do with fewer sides.
func (f *frame) addCircle(pen Line, center, first, second model.Vec3) {
	const small, smallStep = 0.04, 4
	step := 1
	if first.Length() < small*center.Sub(f.lens.eye).Length() {
		step = smallStep
	}
	from := center.Add(first)
	for i := step - 1; i < len(unitCircle); i += step {
		to := center.Add(first.Times(unitCircle[i][0])).Add(second.Times(unitCircle[i][1]))
		f.addSegment(pen, from, to)
		from = to
	}
}
