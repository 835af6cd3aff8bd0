package island

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"rummage/app/internal/asset/form"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// thing is an object of the level.
type thing struct {
	name, typeCode string
	shadow         float64 // the radius of the shade that is painted under it
	x, z           float32
	edits          []form.Edit // what it has besides zeros
}

// blanks has, for BFBB, the size of each type with no links, and the number that the game knows it by.
var blanks = map[string]struct {
	size     int
	baseType byte
}{
	"TRIG": {148, 1}, "PLYR": {88, 3}, "PLAT": {192, 6}, "SIMP": {96, 11}, "MVPT": {40, 13}, "TIMR": {16, 14},
	"GRUP": {12, 17}, "SFX": {48, 19}, "CNTR": {12, 22}, "BUTN": {156, 24}, "FOG": {36, 36},
}

// blank is the thing with nothing but a header.
func (t thing) blank(platform string) archive.Entry {
	const enabled = 5
	order, data := hip.ByteOrder(platform), make([]byte, blanks[t.typeCode].size)
	order.PutUint32(data, hip.NameID(t.name))
	data[4] = blanks[t.typeCode].baseType
	order.PutUint16(data[6:], enabled)
	return archive.Entry{Name: t.name, Type: t.typeCode, Data: archive.FromBytes(data)}
}

// with adds assignments, as the command "set" takes them.
func (t thing) with(format string, args ...any) thing {
	t.edits = slices.Clip(t.edits)
	for word := range strings.FieldsSeq(fmt.Sprintf(format, args...)) {
		path, value, _ := strings.Cut(word, "=")
		t.edits = append(t.edits, form.Edit{Path: path, Value: value})
	}
	return t
}

func (t thing) adding(list string) thing {
	t.edits = append(slices.Clip(t.edits), form.Edit{Verb: form.Add, Path: list})
	return t
}

func (t thing) link(on, send, target string) thing {
	const assignments = "link[last].event_received=%s link[last].event_sent=%s link[last].target=%s"
	return t.adding("link").with(assignments, on, send, target)
}

func (t thing) vector(path string, x, y, z float32) thing {
	return t.with("%[1]s.x=%[2]v %[1]s.y=%[3]v %[1]s.z=%[4]v", path, x, y, z)
}

func (t thing) at(x, y, z float32) thing {
	t.x, t.z = x, z
	return t.vector("position", x, y, z)
}

func (t thing) onGround(x, z float32) thing {
	const sunk = 0.03
	return t.at(x, float32(math.Round((height(float64(x), float64(z))-sunk)*100)/100), z)
}

func plain(name, typeCode string) thing { return thing{name: name, typeCode: typeCode} }

// entity has a model, unless its name is empty.
func entity(name, typeCode, modelName string, shadow float64, yaw, scale float32) thing {
	t := thing{name: name, typeCode: typeCode, shadow: shadow}.vector("scale", scale, scale, scale)
	t = t.with("yaw=%v tint.r=1 tint.g=1 tint.b=1 opacity=1 fade_speed=255", yaw)
	if typeCode == "SIMP" {
		t = t.with("animation_speed=1 collides_as=2")
	}
	if modelName != "" {
		t = t.with("model=%s visibility.visible=1", modelName)
	}
	return t
}

func things() []thing { return slices.Concat(lighthouseThings(), ferryThings(), scenery()) }

// lighthouseThings are a door that a button opens for a while, and a fog that comes at the third press.
func lighthouseThings() []thing {
	const towerYaw = 0.35
	return []thing{
		entity("sky", "SIMP", "skydome", 0, 0, 1).link("SceneBegin", "SetSkyDome", "sky"),
		entity("keeper", "PLYR", "penguin", 0.9, 0.5, 1.25).onGround(3.4, 6.2).with("animations=%s", penguinMoves),
		entity("tower", "SIMP", "lighthouse", 2.4, towerYaw, 1).onGround(hillX, hillZ),
		entity("tower_door", "SIMP", "door", 0, towerYaw, 1).onGround(hillX, hillZ),
		entity("door_button", "BUTN", "button", 1, 0, 1).onGround(-0.4, 3.4).
			with("pressed_by=0xFFFF motion.type=mechanism motion.slide_axis=y").
			with("motion.slide_distance=-0.2 motion.slide_time=0.5 motion.repeat.returns=1").
			link("Press", "Invisible", "tower_door").link("Press", "Play", "door_sfx").
			link("Press", "Run", "door_timer"),
		plain("door_timer", "TIMR").with("seconds=8").
			link("Expired", "Visible", "tower_door").link("Expired", "Unpress", "door_button").
			link("Expired", "Decrement", "visits_left"),
		plain("door_sfx", "SFX").onGround(hillX+2.1, hillZ+1.5).
			with("sound=%s sound_flags=0x1C2 frequency_factor=1", hip.Key(hip.NameID("door_chime"))).
			with("priority=128 volume=100 inner_radius=12.5 outer_radius=25"),
		plain("visits_left", "CNTR").with("start_value=3").link("Expired", "On", "sea_mist"),
		plain("sea_mist", "FOG").with("density=1 starts_at=20 ends_at=90 blend_time=4").
			with("colour.r=198 colour.g=222 colour.b=232 colour.a=255").
			with("background.r=160 background.g=205 background.b=228 background.a=255"),
	}
}

// ferryThings are a boat that sails a round of move points once the player steps on the pier.
func ferryThings() []thing {
	all := []thing{
		entity("landing", "SIMP", "pier", 0, 0.6, 1).at(5.4, 0.55, 8),
		entity("ferry", "PLAT", "sailboat", 0, 1.75, 1).at(11.6, 0, 10.2).
			with("platform_type=move_points platform_flags.solid=1 motion.type=move_points motion.speed=3").
			with("motion.flags.faces_its_way=1 motion.flags.starts_stopped=1 motion.first_point=ferry_route_1"),
		entity("landing_trigger", "TRIG", "", 0, 0, 1).at(8.2, 0.7, 12.1).
			with("shape=sphere radius=2 direction.z=1").vector("centre", 8.2, 0.7, 12.1).
			link("EnterPlayer", "Run", "ferry").link("EnterPlayer", "Play", "door_sfx"),
	}
	route := [][2]float32{{11.6, 10.2}, {16.5, 5}, {17.5, 12}}
	for n, stop := range route {
		point := plain(fmt.Sprintf("ferry_route_%d", n+1), "MVPT").at(stop[0], 0, stop[1])
		point = point.with("weight=10000 on=1 wander_radius=-1 arena_radius=-1")
		all = append(all, point.adding("next").with("next[0]=ferry_route_%d", (n+1)%len(route)+1))
	}
	return all
}

func scenery() []thing {
	var all []thing
	scatter := func(modelName string, shadow float64, spots ...[4]float32) {
		for n, s := range spots { // x, z, yaw and scale
			name := fmt.Sprintf("%s_%d", modelName, n+1)
			all = append(all, entity(name, "SIMP", modelName, shadow*float64(s[3]), s[2], s[3]).onGround(s[0], s[1]))
		}
	}
	scatter("palm", 1.7, [4]float32{7.2, -0.6, 0.2, 1.1}, [4]float32{5.6, -3.4, 1.2, 0.9}, [4]float32{8.4, 2.2, -0.7, 0.75},
		[4]float32{-6.2, 5, 3.6, 1}, [4]float32{-8.2, 2.6, 2.7, 0.8})
	scatter("crate", 1.1, [4]float32{5.9, 4.2, 0.3, 1}, [4]float32{6.9, 5.1, 0.9, 0.7}, [4]float32{-2.6, 7.6, 1.1, 0.8})
	scatter("boulder", 0.9, [4]float32{-7.4, 11, 0, 1.9}, [4]float32{-5.4, 12, 2, 1.1}, [4]float32{13.2, -3, 1, 1.9},
		[4]float32{2.6, -1.2, 4, 0.7}, [4]float32{0.2, 9, 3, 0.45})
	cargo := plain("cargo", "GRUP")
	for n := range 3 {
		cargo = cargo.adding("member").with("member[last]=crate_%d", n+1)
	}
	return append(all, cargo)
}
