package models

import (
	"cmp"
	"image/color"
	"slices"
	"strings"

	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
	"rummage/formats/model"
)

// thing is what an object's own bytes say of its part in the level.
type thing struct {
	model.Object
	placed, visible, sky bool
	model, pickupKind    uint32
	symbol               model.Symbol
	soundGroup           string   // the key of what has its radii
	members              []string // of a group
}

var unscaled = model.Vec3{X: 1, Y: 1, Z: 1}

func vector(v [3]float32) model.Vec3 { return model.Vec3{X: v[0], Y: v[1], Z: v[2]} }

// keys leaves out the ID 0, which is none.
func keys(ids ...uint32) (all []string) {
	for _, id := range ids {
		if id != 0 {
			all = append(all, hip.Key(id))
		}
	}
	return all
}

func readThing(c *archive.Contents, e *archive.Entry) *thing {
	t := &thing{Object: model.Object{Key: e.Key}}
	s, err := layout.Read(c, e)
	if err != nil {
		return t
	}
	t.Type = cmp.Or(layout.ClassName(s.Uint("class")), e.TypeName, e.Type)
	t.symbol = symbolOf(e.Type, t.Type, s.Has("model"))
	t.Links, t.members = keys(s.IDs("link")...), keys(s.IDs("member")...)
	t.Path = keys(append(s.IDs("next"), s.Uint("first_point"), s.Uint("motion.first_point"))...)
	for link, target := range s.IDs("link") {
		if hip.Key(target) == e.Key {
			event := s.Uint(layout.ItemPath("link", link) + ".event_sent")
			t.sky = t.sky || saysSky(object.EventName(c.Game, uint16(event)))
		}
	}
	if s.Misfit != nil {
		t.placeMisfit(c, e.Type, s.Bytes())
	} else {
		t.place(s, e.Type)
	}
	const farthest = 1e6
	p := t.Placement
	angles := model.Vec3{X: p.Yaw, Y: p.Pitch, Z: p.Roll}
	t.placed = t.placed && p.Position.Length() <= farthest && p.Scale.Length() <= farthest && angles.Length() <= farthest
	return t
}

// placeMisfit shows an object that no layout fits, by the start that all entities share. It gets no handles.
func (t *thing) placeMisfit(c *archive.Contents, typeCode string, data []byte) {
	if o, err := object.Read(typeCode, data, c.Game, c.Platform); err == nil && o.Placement != nil {
		p := o.Placement
		t.placed, t.visible, t.model = true, p.Visible, p.Model
		t.Placement = model.Placement{Position: vector(p.Position), Scale: vector(p.Scale)}
		t.Placement.Yaw, t.Placement.Pitch, t.Placement.Roll = p.Rotation[0], p.Rotation[1], p.Rotation[2]
	}
}

func (t *thing) place(s *layout.Sheet, typeCode string) {
	const visible, hasPlace = 1, 2
	t.placed = s.Placed() && s.Uint("follows") == 0
	t.visible, t.model, t.pickupKind = s.Uint("visibility")&visible != 0, s.Uint("model"), s.Uint("pickup_kind")
	t.Handles = model.Moves
	t.Placement = model.Placement{Position: vector(s.Vector("position")), Scale: unscaled}
	if s.Has("yaw") {
		t.Handles |= model.Turns
		t.Placement.Yaw, t.Placement.Pitch, t.Placement.Roll = s.Angle("yaw"), s.Angle("pitch"), s.Angle("roll")
	}
	switch {
	case typeCode == "TRIG":
		t.shapeTrigger(s)
	case typeCode == "SFX" && s.Uint("sound_flags")&hasPlace != 0:
		t.Volumes = radii(s, model.Range, "inner_radius", "outer_radius")
		t.scaleByVolume(model.Grows)
	case typeCode == "SGRP":
		t.Volumes = radii(s, model.Range, "inner_radius", "outer_radius")
	case typeCode == "SDFX":
		t.soundGroup = hip.Key(s.Uint("sound_group"))
	case typeCode == "MVPT":
		t.Volumes = radii(s, model.Ring, "wander_radius", "arena_radius")
	case s.Has("scale.x"):
		t.Handles |= model.Grows | model.Stretches
		t.Placement.Scale = vector(s.Vector("scale"))
	}
}

func radii(s *layout.Sheet, shape model.Shape, paths ...string) (volumes []model.Volume) {
	for _, path := range paths {
		if radius := s.Float(path); radius > 0 {
			volumes = append(volumes, model.Volume{Shape: shape, Extent: unscaled.Times(radius)})
		}
	}
	return volumes
}

// shapeTrigger follows the game, which turns a box about the trigger's position, and heeds no trigger's scale.
// A trigger is never drawn: its model is the shape that the level editor showed.
func (t *thing) shapeTrigger(s *layout.Sheet) {
	const box, sphere = 0, 1
	t.visible = false
	volume := model.Volume{Shape: model.Sphere, Center: vector(s.Vector("centre"))}
	volume.Extent = unscaled.Times(s.Float("radius"))
	scales := model.Grows
	switch s.Uint("shape") {
	case box:
		bounds := model.EmptyBox().With(vector(s.Vector("corner"))).With(vector(s.Vector("other_corner")))
		volume = model.Volume{Shape: model.Cuboid, Center: bounds.Center(), Extent: bounds.Max.Sub(bounds.Center())}
		scales |= model.Stretches
	case sphere:
	default:
		volume.Shape, volume.Extent.Y = model.Cylinder, s.Float("height") // which reaches as far down as up
	}
	if volume.Shape != model.Cuboid {
		t.Handles, t.Placement = model.Moves, model.Placement{Position: t.Placement.Position, Scale: unscaled}
	}
	volume.Center = volume.Center.Sub(t.Placement.Position)
	t.Volumes = []model.Volume{volume}
	t.scaleByVolume(scales)
}

// scaleByVolume makes the size of the last volume stand as the scale of a thing that has none of its own.
func (t *thing) scaleByVolume(handles model.Handles) {
	if len(t.Volumes) == 0 {
		return
	}
	size := t.Volumes[len(t.Volumes)-1].Extent
	if sized := size.X > 0 && size.Y > 0 && size.Z > 0 && size.Length() < 1e6; !sized {
		return
	}
	t.Handles |= handles
	t.Placement.Scale = size
	for i, v := range t.Volumes {
		t.Volumes[i].Center, t.Volumes[i].Extent = divided(v.Center, size), divided(v.Extent, size)
	}
}

func divided(v, by model.Vec3) model.Vec3 {
	return model.Vec3{X: v.X / by.X, Y: v.Y / by.Y, Z: v.Z / by.Z}
}

var symbolsByType = map[string]model.Symbol{
	"PLYR": model.PlayerSymbol, "VIL": model.CharacterSymbol, "NPC": model.CharacterSymbol,
	"PKUP": model.PickupSymbol, "TRIG": model.TriggerSymbol, "SFX": model.SoundSymbol, "SDFX": model.SoundSymbol,
	"CAM": model.CameraSymbol, "MVPT": model.WaypointSymbol, "MRKR": model.FlagSymbol, "LITE": model.LightSymbol,
	"PARE": model.EffectSymbol, "EGEN": model.EffectSymbol, "PLAT": model.PlatformSymbol, "BUTN": model.ButtonSymbol,
}

var symbolsByClass = map[string]model.Symbol{
	"Supply crate": model.PropSymbol, "Train car": model.PropSymbol, "Pickup": model.PickupSymbol,
	"Ring": model.PickupSymbol, "Light": model.LightSymbol, "Camera preset": model.CameraSymbol,
}

func symbolOf(typeCode, words string, hasModel bool) model.Symbol {
	switch {
	case typeCode != "DYNA":
		return cmp.Or(symbolsByType[typeCode], model.PropSymbol)
	case symbolsByClass[words] != "":
		return symbolsByClass[words]
	case hasModel:
		return model.CharacterSymbol
	case slices.ContainsFunc([]string{"point", "target", "icon"}, func(word string) bool {
		return strings.Contains(strings.ToLower(words), word)
	}):
		return model.FlagSymbol
	}
	return model.EffectSymbol
}

var symbolColors = map[model.Symbol]color.NRGBA{
	model.PlayerSymbol:    {R: 80, G: 230, B: 120, A: 255},
	model.CharacterSymbol: {R: 255, G: 115, B: 110, A: 255},
	model.PickupSymbol:    {R: 255, G: 220, B: 70, A: 255},
	model.TriggerSymbol:   {R: 245, G: 120, B: 220, A: 255},
	model.SoundSymbol:     {R: 180, G: 145, B: 255, A: 255},
	model.WaypointSymbol:  {R: 175, G: 225, B: 85, A: 255},
	model.CameraSymbol:    {R: 235, G: 240, B: 245, A: 255},
	model.FlagSymbol:      {R: 235, G: 240, B: 245, A: 255},
	model.LightSymbol:     {R: 255, G: 240, B: 170, A: 255},
	model.EffectSymbol:    {R: 255, G: 185, B: 130, A: 255},
	model.ButtonSymbol:    {R: 90, G: 220, B: 205, A: 255},
}

func colorOf(symbol model.Symbol) color.NRGBA {
	return cmp.Or(symbolColors[symbol], color.NRGBA{R: 110, G: 190, B: 255, A: 255})
}
