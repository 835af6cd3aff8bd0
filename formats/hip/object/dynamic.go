package object

import "math"

// dynamicStart is where a class's own fields begin: after its hash, a version and a handle.
const dynamicStart = 16

type class struct {
	name string
	read func(*reader, *Object) // nil if the class has no place in the level
}

func readDynamic(r *reader, o *Object) {
	o.Class = r.u32(8)
	class := classes[o.Class]
	o.ClassName = class.name
	if class.read != nil {
		// Layouts vary between versions of a class, so a short one only loses its placement.
		fields := *r
		if class.read(&fields, o); fields.err != nil {
			o.Placement, o.Attached = nil, 0
		}
	}
}

// embeddedEntity reads a class whose fields are a whole entity, with a header of its own.
func embeddedEntity(r *reader, o *Object) { o.Placement = r.entity(dynamicStart, 0) }

const (
	radians = 1
	degrees = math.Pi / 180
)

// turnedAt reads a position that is followed by yaw, pitch and roll in a unit.
func turnedAt(at int, unit float32) func(*reader, *Object) {
	return func(r *reader, o *Object) {
		o.Placement = point(r.vector(at))
		for i, angle := range r.vector(at + 12) {
			o.Placement.Rotation[i] = angle * unit
		}
	}
}

// following reads an effect that is either at a position or attached to an object.
func following(attached, position int) func(*reader, *Object) {
	return func(r *reader, o *Object) { o.Attached, o.Placement = r.u32(attached), point(r.vector(position)) }
}

// classes is keyed by the hash, as some classes' own names are not known.
var classes = map[uint32]class{
	0x5B1CC119: {"Enemy", embeddedEntity},
	0x44EA147A: {"Enemy", embeddedEntity},
	0xD2D6A1E5: {"Enemy spawner", embeddedEntity},
	0x1F9D54BB: {"Cast member", embeddedEntity},
	0x45B73B62: {"Critter", embeddedEntity},
	0xCE41C144: {"Dennis", embeddedEntity},
	0x11FCF451: {"Frogfish", embeddedEntity},
	0xC92170B2: {"Mindy", embeddedEntity},
	0xBE8C5CAC: {"Neptune", embeddedEntity},
	0x495BFF9B: {"Supply crate", embeddedEntity},
	0x9FEC1E09: {"Enemy turret", embeddedEntity},
	0xC6C76EEE: {"Bomber", embeddedEntity},
	0x4EE03B24: {"Underminer's drill", embeddedEntity},
	0xCDB57387: {"Underminer", embeddedEntity},
	0x460F4FB2: {"Chicken robot", embeddedEntity},
	0xCF21DB89: {"Driller", embeddedEntity},
	0xE5D82D97: {"Enforcer", embeddedEntity},
	0x2743B85C: {"Humanoid robot", embeddedEntity},
	0x9F234F8E: {"Rat robot", embeddedEntity},
	0xAD7CB421: {"Robot tank", embeddedEntity},
	0xE2301EA9: {"Scientist", embeddedEntity},
	0xFC2951C1: {"Shooter", embeddedEntity},
	0xB34B0083: {"Left arm", embeddedEntity},
	0x89F5441A: {"Right arm", embeddedEntity},
	0x544AA34C: {"Swarm of bugs", embeddedEntity},
	0x544E0BCC: {"Swarm of owls", embeddedEntity},
	0xEF5FD10C: {"Thief", embeddedEntity},
	0xF5B8CC9C: {"Waiter", embeddedEntity},
	0xC279D693: {"Train car", embeddedEntity},

	0x2196C135: {"Pointer", turnedAt(16, degrees)},
	0x1F662B3C: {"Point of interest", turnedAt(16, degrees)},
	0x48C0D3A6: {"Cover point", turnedAt(16, degrees)},
	0xD6093241: {"Icon", turnedAt(16, degrees)},
	0xFB1179F5: {"Flamethrower", turnedAt(16, degrees)},
	0x4D81C1EE: {"Ring", turnedAt(16, radians)},
	0x4E09EC43: {"Vent", turnedAt(20, radians)},
	0xCDAB9190: {"Camera preset", turnedAt(24, radians)},
	0x94B8EF2D: {"Lightning", positionAt(16)},
	0xE6120704: {"Flame emitter", positionAt(20)},
	0x832E4208: {"Pickup", positionAt(20)},
	0x50B5E94C: {"Compass target", positionAt(20)},
	0x1337E641: {"Rumble sphere", positionAt(24)},
	0xC2783A7F: {"Screen warp", positionAt(24)},
	0x0903FBB9: {"Smoke emitter", following(20, 24)},
	0xA7039867: {"Spark emitter", following(28, 32)},
	0x5EAB97E1: {"Light", following(64, 48)},

	0x0934B196: {name: "Talk box"},
	0xE9D2C1BB: {name: "Task box"},
	0x442E1337: {name: "Text box"},
	0x3A335FCF: {name: "Conversation"},
	0x8768334A: {name: "Character settings"},
	0x2326640A: {name: "Character group"},
	0xBB4864D8: {name: "Boulder generator"},
	0x3D0D5121: {name: "Rubble generator"},
	0x8F012778: {name: "Bus stop"},
	0x4DC449FC: {name: "Taxi"},
	0x70ADB7F9: {name: "Teleport box"},
	0x2DE7AB98: {name: "Checkpoint"},
	0x574749A4: {name: "Bungee drop"},
	0x57CFB6F0: {name: "Bungee hook"},
	0x844BCF76: {name: "Race timer"},
	0x18028CA7: {name: "Ring controller"},
	0x5E5B5165: {name: "Vent settings"},
	0x798A7982: {name: "Turret"},
	0xBBCB17C1: {name: "Laser beam"},
	0xE7928821: {name: "Grapple point"},
	0x1D3C54EE: {name: "Hangable"},
	0xEA7B28D9: {name: "Train junction"},
	0x4B03B4F7: {name: "Launcher"},
	0x4C1F2B57: {name: "Lift"},
	0x28478E46: {name: "Lever"},
	0xD9CA96BC: {name: "Swinging pole"},
	0x2D0D198B: {name: "Springboard"},
	0x105DFF22: {name: "Tightrope"},
	0x284375FD: {name: "Carried object"},
	0x35F3B22A: {name: "Use of a carried object"},
	0x45F261C6: {name: "Use of a carried object: attract"},
	0x0A21FFAD: {name: "Use of a carried object: repel"},
	0x1E175B3F: {name: "Use of a carried object: swipe"},
	0x890EB71C: {name: "Mission"},
	0x1D40CE5D: {name: "Task"},
	0xF98698FF: {name: "Reference"},
	0x4494F483: {name: "Function generator"},
	0xFABDB3B3: {name: "Scene properties"},
	0x204D6ADB: {name: "Level mesh settings"},
	0x9092FB14: {name: "Camera tweak"},
	0x85BFDF34: {name: "Fly-through"},
	0xE44DCEBA: {name: "Camera settings"},
	0xBBA5036A: {name: "Camera transition on a path"},
	0xBC304E86: {name: "Timed camera transition"},
	0x4AF4ABC7: {name: "Particle generator"},
	0x2A59443A: {name: "Rumble"},
	0x56F5D96F: {name: "Rumble box"},
	0x9535DB9D: {name: "Screen fade"},
	0x6AA8BF67: {name: "Spotlight"},
	0x53CE3CA4: {name: "Light flicker"},
	0x96727F69: {name: "Light strobe"},
	0x2CD29541: {name: "Lens flare element"},
	0xA072A4DA: {name: "Lens flare source"},
	0xCDF6730C: {name: "Splash"},
	0x081A3629: {name: "Grass"},
	0x90D4BA5B: {name: "Water"},
	0xB8DA553C: {name: "HUD picture"},
	0x8B3E732F: {name: "HUD number"},
	0x8D40B9AC: {name: "HUD meter"},
	0xFF5691D2: {name: "HUD model"},
	0x687ED0B0: {name: "HUD text"},
	0x8C2D107D: {name: "Menu box"},
	0xE8753BAE: {name: "Menu controller"},
	0x337BCB31: {name: "Menu picture"},
	0x79F807C7: {name: "Menu model"},
	0xBD7646D7: {name: "Menu text"},
	0xFB50BACB: {name: "Menu text entry"},
}

// ClassName is a DYNA's class in plain words, or empty if the hash is not known.
func ClassName(class uint32) string { return classes[class].name }
