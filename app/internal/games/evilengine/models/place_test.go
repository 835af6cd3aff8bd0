package models

import (
	"context"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/model"
)

// laidOut adds an object of a size, at 1, 2, 3 if it has a place, and sets some of its fields.
// Each of more is a list and an ID to add to it.
func (f fixture) laidOut(name, typeCode string, size int, values map[string]float32, more ...[2]string) string {
	f.t.Helper()
	data := append(words(binary.BigEndian, hip.NameID(name), 1), make([]byte, size-8)...)
	key := f.add(name, typeCode, data, nil).Key
	check := func(err error) {
		if err != nil {
			f.t.Fatalf("%s: %v", name, err)
		}
	}
	check(layout.Edit(f.Contents, key, func(s *layout.Sheet) error {
		check(s.Misfit)
		if shape, given := values["shape"]; given {
			check(s.SetUint("shape", uint32(shape)))
		}
		if s.Placed() {
			check(s.SetVector("position", [3]float32{1, 2, 3}))
		}
		for path, n := range values {
			if s.Field(path).Kind == layout.F32 {
				check(s.SetFloat(path, n))
			} else {
				check(s.SetUint(path, uint32(n)))
			}
		}
		for _, item := range more {
			check(s.Append(item[0]))
			path := layout.ItemPath(item[0], s.Count(item[0])-1)
			if item[0] == "link" {
				path += ".target"
			}
			check(s.SetUint(path, hip.NameID(item[1])))
		}
		return nil
	}))
	return key
}

func (f fixture) level() asset.Level {
	f.t.Helper()
	level, err := Level(f.t.Context(), viewOf(f.Contents, nil, nil))
	if err != nil {
		f.t.Fatal(err)
	}
	return level
}

func objectOf(level asset.Level, key string) model.Object {
	return level.Objects[slices.IndexFunc(level.Objects, func(o model.Object) bool { return o.Key == key })]
}

// changed lists the floats in which two states of an object differ, with their new values.
func changed(t *testing.T, c *archive.Contents, before, after *archive.Entry) map[string]float32 {
	t.Helper()
	was, _ := layout.Read(c, before)
	now, err := layout.Read(c, after)
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]float32{}
	for _, field := range now.Fields {
		if was.Uint(field.Path) != now.Uint(field.Path) {
			found[field.Path] = now.Float(field.Path)
		}
	}
	return found
}

func TestPlacingChangesTheFieldsThatTheGameHeeds(t *testing.T) {
	type fields = map[string]float32
	move := func(p *model.Placement) { p.Position.X += 10 }
	grow := func(p *model.Placement) { p.Scale = p.Scale.Times(2) }
	box := fields{
		"corner.x": -1, "corner.y": 2, "corner.z": 2, "other_corner.x": 3, "other_corner.y": 6, "other_corner.z": 4,
	}
	round := func(shape float32) fields {
		return fields{"shape": shape, "centre.x": 1, "centre.y": 2, "centre.z": 3, "radius": 4, "height": 5, "yaw": 1}
	}
	for name, c := range map[string]struct {
		typeCode string
		size     int
		has      fields
		change   func(*model.Placement)
		want     fields
	}{
		"turn":          {"SIMP", 96, nil, func(p *model.Placement) { p.Pitch = 0.5 }, fields{"pitch": 0.5}},
		"scale":         {"SIMP", 96, fields{"scale.x": 1.5}, grow, fields{"scale.x": 3}},
		"platform":      {"PLAT", 192, fields{"motion.home.x": 4}, move, fields{"position.x": 11, "motion.home.x": 14}},
		"move box":      {"TRIG", 148, box, move, fields{"position.x": 11, "corner.x": 9, "other_corner.x": 13}},
		"stretch box":   {"TRIG", 148, box, func(p *model.Placement) { p.Scale.Y *= 2 }, fields{"other_corner.y": 10}},
		"move sphere":   {"TRIG", 148, round(1), move, fields{"position.x": 11, "centre.x": 11}},
		"grow sphere":   {"TRIG", 148, round(1), grow, fields{"radius": 8}},
		"grow cylinder": {"TRIG", 148, round(2), grow, fields{"radius": 8, "height": 10}},
		"grow sound": {
			"SFX", 48, fields{"sound_flags": 2, "inner_radius": 3, "outer_radius": 12},
			grow, fields{"inner_radius": 6, "outer_radius": 24},
		},
		"point": {"MVPT", 40, fields{"wander_radius": 2}, grow, fields{}},
	} {
		f := newFixture(t)
		key := f.laidOut("it", c.typeCode, c.size, c.has)
		before, to := f.Entry(key), objectOf(f.level(), key).Placement
		c.change(&to)
		if err := Place(viewOf(f.Contents, nil, nil), key, to); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := changed(t, f.Contents, before, f.Entry(key)); !maps.Equal(got, c.want) {
			t.Errorf("%s changed %v, want %v", name, got, c.want)
		}
		if shown := objectOf(f.level(), key).Placement; len(c.want) > 0 && shown != to {
			t.Errorf("%s shows at %+v, want %+v", name, shown, to)
		}
	}
}

func TestABoxTriggerTurnsAboutItsPosition(t *testing.T) {
	f := newFixture(t)
	key := f.laidOut("gate", "TRIG", 148, map[string]float32{
		"yaw": math.Pi / 2, "corner.x": 1, "corner.y": 2, "corner.z": 3,
		"other_corner.x": 5, "other_corner.y": 3, "other_corner.z": 4,
	})
	o := objectOf(f.level(), key)
	far := o.Placement.Matrix().Point(o.Volumes[0].Center.Add(o.Volumes[0].Extent))
	if far.Sub(model.Vec3{X: 2, Y: 3, Z: -1}).Length() > 1e-4 {
		t.Errorf("its far corner is at %v", far)
	}
}

func TestPathsLinksAndSymbols(t *testing.T) {
	f := newFixture(t)
	start := f.laidOut("start", "MVPT", 40, nil, [2]string{"next", "end"})
	end := f.laidOut("end", "MVPT", 40, nil)
	group := f.laidOut("both", "GRUP", 12, nil, [2]string{"member", "start"}, [2]string{"member", "both"})
	button := f.laidOut("button", "BUTN", 156, nil, [2]string{"link", "both"}, [2]string{"link", "end"})
	level := f.level()
	if got := objectOf(level, start).Path; !slices.Equal(got, []string{end}) {
		t.Errorf("the path is %v", got)
	}
	if got := objectOf(level, button).Links; !slices.Equal(got, []string{group, end, start, group}) {
		t.Errorf("the links are %v", got)
	}
	if len(level.Objects) != 3 || level.Markers[0].Symbol != model.WaypointSymbol || level.Objects[2].Type != "Button" {
		t.Errorf("the objects are %+v", level.Objects)
	}
}

func TestTheNextLevelReadsOnlyWhatChanged(t *testing.T) {
	f, partner := newFixture(t), newFixture(t)
	tree := f.model("tree", "MODL", "")
	f.object("oak", "SIMP", "tree", true)
	partner.object("elm", "SIMP", "tree", true)
	v, oak := viewOf(f.Contents, partner.Contents, nil), hip.Key(hip.NameID("oak"))
	first, err := Level(t.Context(), v)
	if err != nil || first.Objects[0].Handles == 0 || first.Objects[1].Handles != 0 {
		t.Fatalf("only the archive's own object should have handles: %+v, %v", first.Objects, err)
	}
	to := first.Objects[0].Placement
	to.Position.Y = 40
	if err := Place(v, oak, to); err != nil {
		t.Fatal(err)
	}
	moved, _ := first.Next(t.Context(), v)
	if got := moved.Instances[0]; got.Mesh != first.Instances[0].Mesh || got.Matrix.Position.Y != 40 {
		t.Errorf("after a move the oak is %+v", got)
	}

	if _, err := f.SetData(tree.Key, f.model("thicket", "MODL", "", "").Data); err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := moved.Next(cancelled, v); err == nil {
		t.Error("a cancelled level was built")
	}
	if next, _ := moved.Next(t.Context(), v); next.Triangles() != 4 {
		t.Errorf("with a new model the level has %d triangles", next.Triangles())
	}
}
