package models

import (
	"errors"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/model"
)

// carried are the points that an object keeps in the level's space, and that go where it goes.
// Were a platform's home left behind, the game would put the platform back there.
var carried = []string{"corner", "other_corner", "centre", "motion.home", "motion.centre"}

// Place gives an object a placement that is like the one that [Level] shows for it. What is the same keeps its bytes.
func Place(draft *asset.View, key string, to model.Placement) error {
	e := draft.Entry(key)
	if e == nil {
		return errors.New("the object is no longer in the archive")
	}
	t := readThing(draft.Contents, e)
	if !t.placed || t.Handles == 0 {
		return fmt.Errorf("%s has no place in the level that can be changed", e.Name)
	}
	return layout.Edit(draft.Contents, key, func(s *layout.Sheet) error {
		p := placer{Sheet: s, was: t.Placement, to: to}
		p.move()
		if t.Handles&model.Turns != 0 {
			p.turn()
		}
		switch {
		case t.Handles&model.Grows == 0 || to.Scale == p.was.Scale:
		case len(t.Volumes) > 0:
			p.resizeVolumes(t.Volumes[0].Shape)
		default:
			p.setVector("scale", to.Scale)
		}
		return p.err
	})
}

type placer struct {
	*layout.Sheet
	was, to model.Placement
	err     error
}

// set passes over a field that the object lacks.
func (p *placer) set(path string, n float32) {
	if p.err == nil && p.Has(path) && p.Float(path) != n {
		p.err = p.SetFloat(path, n)
	}
}

func (p *placer) setVector(path string, v model.Vec3) {
	p.set(path+".x", v.X)
	p.set(path+".y", v.Y)
	p.set(path+".z", v.Z)
}

func (p *placer) move() {
	shift := p.to.Position.Sub(p.was.Position)
	for _, path := range carried {
		if point := vector(p.Vector(path)); point == p.was.Position {
			p.setVector(path, p.to.Position) // with no rounding to part the two
		} else {
			p.setVector(path, point.Add(shift))
		}
	}
	p.setVector("position", p.to.Position)
}

func (p *placer) turn() {
	for path, angle := range map[string]float32{"yaw": p.to.Yaw, "pitch": p.to.Pitch, "roll": p.to.Roll} {
		if p.err == nil && angle != p.Angle(path) {
			p.err = p.SetAngle(path, angle)
		}
	}
}

// resizeVolumes scales a trigger's shape, or a sound's radii, about the object's position.
func (p *placer) resizeVolumes(shape model.Shape) {
	factor := divided(p.to.Scale, p.was.Scale)
	growth := model.Place(model.Vec3{}, 0, 0, 0, factor.Sub(unscaled))
	for _, path := range []string{"corner", "other_corner", "centre"} {
		point := vector(p.Vector(path))
		p.setVector(path, point.Add(growth.Direction(point.Sub(p.to.Position))))
	}
	for _, path := range []string{"radius", "inner_radius", "outer_radius"} {
		p.set(path, p.Float(path)*factor.X)
	}
	if shape == model.Cylinder {
		p.set("height", p.Float("height")*factor.Y)
	}
}
