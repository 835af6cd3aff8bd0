package model

import "slices"

// Object is a thing that is placed in a level. Its instances and its marker have its key.
type Object struct {
	Key       string
	Type      string // in plain words; a viewer hides objects by it
	Placement Placement
	Handles   Handles
	Volumes   []Volume
	Path      []string // the keys of the points that follow it on a route
	Links     []string // the keys of what it sends events to
}

// Placement is where an object stands, as the arguments of [Place].
type Placement struct {
	Position         Vec3
	Yaw, Pitch, Roll float32
	Scale            Vec3
}

// Matrix maps the object's own space to the level.
func (p Placement) Matrix() Matrix { return Place(p.Position, p.Yaw, p.Pitch, p.Roll, p.Scale) }

// Handles are the ways in which an object's placement may be changed.
type Handles uint8

// The handles.
const (
	Moves Handles = 1 << iota
	Turns
	Grows     // by one factor on all axes
	Stretches // along one axis
)

// Volume is space that belongs to an object and has no surface to draw.
type Volume struct {
	Shape          Shape
	Center, Extent Vec3 // in the object's own space; Extent is half the size
}

// Shape is the form of a volume.
type Shape uint8

// The shapes.
const (
	Cuboid Shape = iota
	Sphere
	Cylinder // upright
	Ring     // flat on the ground
	Range    // a sphere that may be wider than the level, so it is a ring until its object is selected
)

// Symbol is the icon of a marker.
type Symbol string

// The symbols. Any other value shows as a plain dot.
const (
	PlayerSymbol    Symbol = "player"
	CharacterSymbol Symbol = "character"
	PickupSymbol    Symbol = "pickup"
	TriggerSymbol   Symbol = "trigger"
	SoundSymbol     Symbol = "sound"
	CameraSymbol    Symbol = "camera"
	WaypointSymbol  Symbol = "waypoint"
	FlagSymbol      Symbol = "flag"
	LightSymbol     Symbol = "light"
	EffectSymbol    Symbol = "effect"
	PlatformSymbol  Symbol = "platform"
	ButtonSymbol    Symbol = "button"
	PropSymbol      Symbol = "prop"
)

// Placed returns the scene with some objects, by key, at other placements.
func (s *Scene) Placed(placements map[string]Placement) *Scene {
	placed := *s
	placed.Instances = slices.Clone(s.Instances)
	placed.Markers = slices.Clone(s.Markers)
	placed.Objects = slices.Clone(s.Objects)
	for i, instance := range s.Instances {
		if to, moved := placements[instance.Key]; moved {
			placed.Instances[i].Matrix = to.Matrix()
		}
	}
	for i, marker := range s.Markers {
		if to, moved := placements[marker.Key]; moved {
			placed.Markers[i].Position = to.Position
		}
	}
	for i, object := range s.Objects {
		if to, moved := placements[object.Key]; moved {
			placed.Objects[i].Placement = to
		}
	}
	return &placed
}

// Without returns the scene without the objects that unwanted is true of.
func (s *Scene) Without(unwanted func(Object) bool) *Scene {
	gone := map[string]bool{}
	for _, object := range s.Objects {
		if unwanted(object) {
			gone[object.Key] = true
		}
	}
	if len(gone) == 0 {
		return s
	}
	rest := *s
	rest.Instances = slices.DeleteFunc(slices.Clone(s.Instances), func(i Instance) bool { return gone[i.Key] })
	rest.Markers = slices.DeleteFunc(slices.Clone(s.Markers), func(m Marker) bool { return gone[m.Key] })
	rest.Objects = slices.DeleteFunc(slices.Clone(s.Objects), func(o Object) bool { return gone[o.Key] })
	return &rest
}
