package island

import (
	"fmt"

	"rummage/formats/hip"
	"rummage/formats/hip/object"
)

// BFBB's numbers for the events that the level uses.
const (
	visible     = 3
	invisible   = 4
	enterPlayer = 5
	run         = 18
	expired     = 20
	play        = 24
	press       = 55
	unpress     = 56
	sceneBegin  = 87
	setSkyDome  = 306
)

// thing is an object of the level.
type thing struct {
	name, typeCode string
	shadow         float64 // the radius of the shade that is painted under it
	object.Object
}

func link(on, send uint16, target string) object.Link {
	return object.Link{On: on, Send: send, Target: hip.NameID(target)}
}

// at places a model, or with no name a bare position.
func at(modelName string, x, y, z, yaw, scale float32) *object.Placement {
	return &object.Placement{
		Position: [3]float32{x, y, z}, Rotation: [3]float32{yaw}, Scale: [3]float32{scale, scale, scale},
		Model: hip.NameID(modelName), Visible: modelName != "",
	}
}

func onGround(modelName string, x, z, yaw, scale float32) *object.Placement {
	return at(modelName, x, float32(height(float64(x), float64(z)))-0.03, z, yaw, scale)
}

func things() []thing {
	const towerYaw = 0.35
	all := []thing{
		{"sky", "SIMP", 0, object.Object{Placement: at("skydome", 0, 0, 0, 0, 1), Links: []object.Link{link(sceneBegin, setSkyDome, "sky")}}},
		{"keeper", "PLYR", 0.9, object.Object{Placement: onGround("penguin", 3.4, 6.2, 0.5, 1.25)}},
		{"tower", "SIMP", 2.4, object.Object{Placement: onGround("lighthouse", hillX, hillZ, towerYaw, 1)}},
		{"tower_door", "SIMP", 0, object.Object{Placement: onGround("door", hillX, hillZ, towerYaw, 1)}},
		{"landing", "SIMP", 0, object.Object{Placement: at("pier", 5.4, 0.55, 8, 0.6, 1)}},
		{"ferry", "PLAT", 0, object.Object{Placement: at("sailboat", 11.6, 0, 10.2, 1.75, 1)}},
		{"door_button", "BUTN", 1, object.Object{Placement: onGround("button", -0.4, 3.4, 0, 1), Links: []object.Link{
			link(press, invisible, "tower_door"), link(press, play, "door_sfx"), link(press, run, "door_timer"),
		}}},
		{"door_timer", "TIMR", 0, object.Object{Seconds: 8, Links: []object.Link{
			link(expired, visible, "tower_door"), link(expired, unpress, "door_button"),
		}}},
		{"landing_trigger", "TRIG", 0, object.Object{Placement: at("", 8.2, 0.7, 12.1, 0, 1), Radius: 2, Links: []object.Link{
			link(enterPlayer, run, "ferry"), link(enterPlayer, play, "door_sfx"),
		}}},
		{"door_sfx", "SFX", 0, object.Object{Placement: onGround("", hillX+2.1, hillZ+1.5, 0, 1), Sound: hip.NameID("door_chime"), Radius: 25}},
	}
	scatter := func(modelName string, shadow float64, spots ...[4]float32) {
		for n, s := range spots { // x, z, yaw and scale
			placement := onGround(modelName, s[0], s[1], s[2], s[3])
			all = append(all, thing{fmt.Sprintf("%s_%d", modelName, n+1), "SIMP", shadow * float64(s[3]), object.Object{Placement: placement}})
		}
	}
	scatter("palm", 1.7, [4]float32{7.2, -0.6, 0.2, 1.1}, [4]float32{5.6, -3.4, 1.2, 0.9}, [4]float32{8.4, 2.2, -0.7, 0.75},
		[4]float32{-6.2, 5, 3.6, 1}, [4]float32{-8.2, 2.6, 2.7, 0.8})
	scatter("crate", 1.1, [4]float32{5.9, 4.2, 0.3, 1}, [4]float32{6.9, 5.1, 0.9, 0.7}, [4]float32{-2.6, 7.6, 1.1, 0.8})
	scatter("boulder", 0.9, [4]float32{-7.4, 11, 0, 1.9}, [4]float32{-5.4, 12, 2, 1.1}, [4]float32{13.2, -3, 1, 1.9},
		[4]float32{2.6, -1.2, 4, 0.7}, [4]float32{0.2, 9, 3, 0.45})
	return all
}
