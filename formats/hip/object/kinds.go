package object

import "rummage/formats/hip"

// kind is what one type code has between its header and its links.
type kind struct {
	baseType uint8
	read     func(*reader, *Object)
	// earlySize tells entities left over from BFBB's early builds, which lack the
	// 4 bytes that the released game has after the flags. It leaves out the links.
	earlySize int
}

var kinds = map[string]kind{
	"BOUL": {47, readEntity, 140},
	"BUTN": {24, readEntity, 152},
	"DSTR": {27, readEntity, 136},
	"EGEN": {41, readEntity, 104},
	"HANG": {23, readEntity, 0},
	"NPC":  {2, readEntity, 0},
	"PEND": {18, readEntity, 0},
	"PKUP": {4, readEntity, 88},
	"PLAT": {6, readEntity, 188},
	"PLYR": {3, readEntity, 80},
	"SIMP": {11, readEntity, 92},
	"TRIG": {1, readTrigger, 144},
	"VIL":  {43, readEntity, 104},

	"CAM":  {baseType: 7, read: positionAt(8)},
	"DYNA": {baseType: 0, read: readDynamic},
	"GRUP": {baseType: 17, read: readGroup},
	"LITE": {baseType: 37, read: readLight},
	"LOBM": {baseType: 35, read: positionAt(16)},
	"MVPT": {baseType: 13, read: readMovePoint},
	"PARE": {baseType: 38, read: readParticleEmitter},
	"SCRP": {baseType: 42, read: readScript},
	"SDFX": {baseType: 75, read: readGroupEmitter},
	"SFX":  {baseType: 19, read: readEmitter},
	"SGRP": {baseType: 74, read: readSoundGroup},
	"TIMR": {baseType: 14, read: readTimer},
	"ZLIN": {baseType: 64, read: positionAt(12)},

	// Of these, only the header and links are read. UI and UIFT are entities, but placed on the screen.
	"CCRV": {}, "CNTR": {}, "COND": {}, "CSNM": {}, "DPAT": {}, "DSCO": {}, "DUPC": {}, "ENV": {},
	"FOG": {}, "GUST": {}, "PARP": {}, "PARS": {}, "PGRS": {}, "PORT": {}, "PRJT": {}, "SURF": {},
	"UI": {}, "UIFT": {}, "UIM": {}, "VOLU": {},
}

// The offsets of an entity's fields, without BFBB's padding, which precedes the rotation.
const (
	entityFlags    = 8
	entitySubtype  = 9
	entityRotation = 16
	entityPosition = 28
	entityScale    = 40
	entityModel    = 72
	entitySize     = 80
	bfbbPadding    = 4

	visibleFlag = 1
	boxTrigger  = 0
)

func (r *reader) entityPadding() int {
	if r.game == hip.BFBB && len(r.data) != r.kind.earlySize {
		return bfbbPadding
	}
	return 0
}

// entity reads the placement of an entity whose header is at start.
func (r *reader) entity(start, padding int) *Placement {
	at := start + padding
	return &Placement{
		Visible:  r.u8(start+entityFlags)&visibleFlag != 0,
		Rotation: r.vector(at + entityRotation),
		Position: r.vector(at + entityPosition),
		Scale:    r.vector(at + entityScale),
		Model:    r.u32(at + entityModel),
	}
}

func readEntity(r *reader, o *Object) { o.Placement = r.entity(0, r.entityPadding()) }

func readTrigger(r *reader, o *Object) {
	readEntity(r, o)
	// A trigger is never drawn: its model is the shape that the level editor showed.
	o.Placement.Model, o.Placement.Visible = 0, false
	if r.u8(entitySubtype) != boxTrigger {
		o.Radius = r.float(entitySize + r.entityPadding() + 12)
	}
}

func positionAt(at int) func(*reader, *Object) {
	return func(r *reader, o *Object) { o.Placement = point(r.vector(at)) }
}

func readGroup(r *reader, o *Object) { o.Members = r.ids(12, uint32(r.u16(8)), 4) }

func readSoundGroup(r *reader, o *Object) { o.Members = r.ids(32, uint32(r.u8(12)), 16) }

func readTimer(r *reader, o *Object) { o.Seconds = r.float(8) }

func readLight(r *reader, o *Object) { o.Placement, o.Attached = point(r.vector(48)), r.u32(64) }

func readMovePoint(r *reader, o *Object) {
	o.Placement = point(r.vector(8))
	o.Members = r.ids(r.byGame(32, 40, 40), uint32(r.u16(26)), 4)
}

func readParticleEmitter(r *reader, o *Object) {
	o.Attached, o.Placement = r.u32(44), point(r.vector(r.byGame(52, 48, 48)))
}

func readEmitter(r *reader, o *Object) {
	o.Sound, o.Attached = r.u32(16), r.u32(20)
	o.Placement, o.Radius = point(r.vector(28)), r.float(44)
}

func readGroupEmitter(r *reader, o *Object) {
	o.Sound, o.Attached, o.Placement = r.u32(8), r.u32(12), point(r.vector(16))
}

func readScript(r *reader, o *Object) {
	count, start := int64(r.u32(12)), r.byGame(16, 16, 20)
	if count == 0 || !r.holds(start, count*linkSize) {
		return
	}
	// From Rise of the Underminer on, each step ends with a switch.
	stepSize := linkSize
	if int64(len(r.data)-start) == count*(linkSize+4) {
		stepSize += 4
	}
	for i := range int(count) {
		at := start + i*stepSize
		o.Steps = append(o.Steps, Step{r.float(at), Link{
			Target: r.u32(at + 4), Send: uint16(r.u32(at + 8)), Params: r.params(at + 12), Argument: r.u32(at + 28),
		}})
	}
}
