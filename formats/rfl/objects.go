package rfl

import (
	"cmp"
	"image/color"
	"math"
	"strings"

	"rummage/formats/internal/volition"
	"rummage/formats/model"
)

// object is what is shown of a record in one of the lists.
type object struct {
	id          int
	class, name string
	place       model.Matrix
	volumes     []model.Volume
	links       []string
	files       []string
}

// kind is one of the lists of objects.
type kind struct {
	title  string
	symbol model.Symbol
	color  color.NRGBA
	table  string // which describes its classes
	read   func(r objectReader) object
}

var (
	green  = color.NRGBA{R: 0x3F, G: 0xB9, B: 0x6B, A: 255}
	red    = color.NRGBA{R: 0xE5, G: 0x53, B: 0x4B, A: 255}
	yellow = color.NRGBA{R: 0xE8, G: 0xB3, B: 0x2E, A: 255}
	blue   = color.NRGBA{R: 0x4A, G: 0x90, B: 0xE2, A: 255}
	teal   = color.NRGBA{R: 0x2F, G: 0xB5, B: 0xB0, A: 255}
	purple = color.NRGBA{R: 0xA3, G: 0x71, B: 0xE8, A: 255}
	grey   = color.NRGBA{R: 0x8C, G: 0x96, B: 0xA3, A: 255}
)

var playerStart = kind{title: "Player start", symbol: model.PlayerSymbol, color: green}

// kinds is by section.
var kinds = map[uint32]kind{
	0x300:   {"Light", model.LightSymbol, yellow, "", objectReader.light},
	0x400:   {"Camera", model.CameraSymbol, grey, "", objectReader.head},
	0x500:   {"Ambient sound", model.SoundSymbol, teal, "", objectReader.ambientSound},
	0x600:   {"Event", model.FlagSymbol, purple, "", objectReader.event},
	0x700:   {"Respawn point", model.PlayerSymbol, green, "", objectReader.respawnPoint},
	0xA00:   {"Particle emitter", model.EffectSymbol, purple, "", objectReader.particleEmitter},
	0xB00:   {"Gas region", model.EffectSymbol, teal, "", objectReader.gasRegion},
	0xC00:   {"Room effect", model.EffectSymbol, teal, "", objectReader.roomEffect},
	0xD00:   {"Climbing region", model.TriggerSymbol, teal, "", objectReader.climbingRegion},
	0xE00:   {"Bolt emitter", model.EffectSymbol, purple, "", objectReader.boltEmitter},
	0xF00:   {"Target", model.WaypointSymbol, grey, "", objectReader.head},
	0x1000:  {"Decal", model.EffectSymbol, grey, "", objectReader.decal},
	0x1100:  {"Push region", model.TriggerSymbol, teal, "", objectReader.pushRegion},
	0x5000:  {"Camera path", model.WaypointSymbol, grey, "", objectReader.head},
	0x20000: {"Navigation point", model.WaypointSymbol, blue, "", objectReader.navigationPoint},
	0x30000: {"Entity", model.CharacterSymbol, red, "entity.tbl", objectReader.entity},
	0x40000: {"Item", model.PickupSymbol, yellow, "items.tbl", objectReader.item},
	0x50000: {"Clutter", model.PropSymbol, grey, "clutter.tbl", objectReader.clutter},
	0x60000: {"Trigger", model.TriggerSymbol, blue, "", objectReader.trigger},
}

func (d *decoder) readObjects(s section) {
	const leastSize = 32
	if k, known := kinds[s.kind]; known {
		for left := s.Count("objects", leastSize); left > 0 && s.Err() == nil; left-- {
			d.addObject(s.Reader, k, k.read(objectReader{s.Reader, d.Version}))
		}
	}
}

func (d *decoder) addObject(r *volition.Reader, k kind, o object) {
	if len(d.Scene.Markers) == maxObjects {
		r.Fail("the level's objects are over the limit of %d", maxObjects)
	}
	if r.Err() != nil {
		return
	}
	for _, name := range o.files {
		d.addFile(name)
	}
	if class := k.table + "/" + strings.ToLower(o.class); k.table != "" && !d.named[class] {
		d.named[class] = true
		d.Classes[k.table] = append(d.Classes[k.table], o.class)
	}
	key, name := d.key(o.id), cmp.Or(o.class, k.title)
	if o.name != "" && !strings.EqualFold(o.name, name) {
		name += ": " + o.name
	}
	marker := model.Marker{Key: key, Name: name, Position: o.place.Position, Color: k.color, Symbol: k.symbol}
	d.Scene.Markers = append(d.Scene.Markers, marker)
	placed := model.Object{Key: key, Type: k.title, Placement: placement(o.place), Volumes: o.volumes, Links: o.links}
	d.Scene.Objects = append(d.Scene.Objects, placed)
}

// placement is the reverse of [model.Place], for a matrix that only turns and moves.
func placement(m model.Matrix) model.Placement {
	angle := func(y, x float32) float32 { return float32(math.Atan2(float64(y), float64(x))) }
	p := model.Placement{Position: m.Position, Scale: model.Vec3{X: 1, Y: 1, Z: 1}}
	level := model.Vec3{X: m.At.X, Z: m.At.Z}.Length()
	p.Pitch = angle(-m.At.Y, level)
	if level < 1e-4 { // straight up or down, where yaw and roll are one
		p.Yaw = angle(-m.Right.Z, m.Right.X)
		return p
	}
	p.Yaw, p.Roll = angle(m.At.X, m.At.Z), angle(m.Right.Y, m.Up.Y)
	return p
}

// objectReader has a method for each kind of record.
type objectReader struct {
	*volition.Reader
	version int
}

func (r objectReader) skip(size int) { r.Skip("object", size) }

func (r objectReader) text() string { return r.Counted("object's text") }

func (r objectReader) flag() bool { return r.U8("object") != 0 }

func (r objectReader) position() model.Matrix {
	m := model.Identity()
	m.Position = r.Vector("object's position")
	return m
}

func (r objectReader) links() (keys []string) {
	for range r.Count("links", 4) {
		keys = append(keys, keyOf(r.Int("link")))
	}
	return keys
}

func (r objectReader) sphere() []model.Volume {
	radius := r.Float("radius")
	return []model.Volume{{Shape: model.Sphere, Extent: model.Vec3{X: radius, Y: radius, Z: radius}}}
}

func box(width, height, depth float32) []model.Volume {
	return []model.Volume{{Shape: model.Cuboid, Extent: model.Vec3{X: width, Y: height, Z: depth}.Times(0.5)}}
}

func (r objectReader) box() []model.Volume {
	return box(r.Float("width"), r.Float("height"), r.Float("depth"))
}

// tallBox reads a box whose height comes first.
func (r objectReader) tallBox() []model.Volume {
	height := r.Float("height")
	return box(r.Float("width"), height, r.Float("depth"))
}

// head reads what most records start with.
func (r objectReader) head() object {
	o := object{id: r.Int("object"), class: r.text(), place: r.Place("object's place"), name: r.text()}
	r.skip(1)
	return o
}

func (r objectReader) light() object {
	o := r.head()
	r.skip(56)
	return o
}

func (r objectReader) ambientSound() object {
	o := object{id: r.Int("object"), place: r.position()}
	r.skip(1)
	o.name = r.text()
	o.files = []string{o.name}
	r.skip(16)
	return o
}

func (r objectReader) event() object {
	o := object{id: r.Int("object"), class: r.text(), place: r.position(), name: r.text()}
	r.skip(23)
	o.files = []string{r.text(), r.text()}
	o.links = r.links()
	if r.axesFollow() {
		r.skip(36)
	}
	if r.version >= hasEventColors {
		r.skip(4)
	}
	return o
}

// axesFollow reports whether three directions come next. Only some classes of event have them, and
// Alpine Faction adds to those.
func (r objectReader) axesFollow() bool {
	ahead := volition.NewReader(r.Rest(), 0)
	for range 3 {
		if length := ahead.Vector("axis").Length(); length < 0.9 || length > 1.1 {
			return false
		}
	}
	return true
}

func (r objectReader) respawnPoint() object {
	o := object{id: r.Int("object"), place: r.Place("object's place"), name: r.text()}
	r.skip(8)
	return o
}

func (r objectReader) particleEmitter() object {
	o := r.head()
	r.skip(16)
	o.files = []string{r.text()}
	r.skip(85)
	return o
}

func (r objectReader) gasRegion() object {
	o := r.head()
	switch r.Int("shape") {
	case 1:
		o.volumes = r.sphere()
	case 2:
		o.volumes = r.tallBox()
	}
	r.skip(8)
	return o
}

func (r objectReader) roomEffect() object {
	const liquidRoom, ambientLight = 2, 3
	var files []string
	switch r.Int("effect") {
	case ambientLight:
		r.skip(4)
	case liquidRoom:
		r.skip(8)
		files = []string{r.text()}
		r.skip(33)
	}
	r.skip(3)
	o := r.head()
	o.files = files
	return o
}

func (r objectReader) climbingRegion() object {
	o := r.head()
	r.skip(4)
	o.volumes = r.box()
	return o
}

func (r objectReader) boltEmitter() object {
	o := r.head()
	o.links = []string{keyOf(r.Int("target"))}
	r.skip(40)
	o.files = []string{r.text()}
	r.skip(5)
	return o
}

func (r objectReader) decal() object {
	o := r.head()
	r.skip(12)
	o.files = []string{r.text()}
	r.skip(13)
	return o
}

func (r objectReader) pushRegion() object {
	o := r.head()
	if r.Int("shape") == 1 {
		o.volumes = r.sphere()
	} else {
		o.volumes = r.box()
	}
	r.skip(8)
	return o
}

func (r objectReader) navigationPoint() object {
	o := object{id: r.Int("object")}
	r.skip(5)
	o.place = r.position()
	r.skip(8)
	if r.flag() {
		r.skip(36)
	}
	r.skip(7)
	o.links = r.links()
	return o
}

func (r objectReader) entity() object {
	o := r.head()
	r.skip(12)
	r.text() // its route,
	r.text() // and how it follows it
	r.skip(29)
	for range 7 { // its weapons, what it drops, its skin and its animations
		o.files = append(o.files, r.text())
	}
	r.skip(34)
	if r.flag() {
		r.skip(4)
	}
	r.text() // what each hand holds
	r.text()
	return o
}

func (r objectReader) item() object {
	o := r.head()
	r.skip(12)
	return o
}

func (r objectReader) clutter() object {
	o := r.head()
	r.skip(4)
	r.text() // its skin
	o.links = r.links()
	return o
}

func (r objectReader) trigger() object {
	o := object{id: r.Int("object"), name: r.text()}
	r.skip(1)
	round := r.Int("shape") == 0
	r.skip(9)
	r.text() // the key that it needs
	r.skip(5)
	if round {
		o.place = r.position()
		o.volumes = r.sphere()
	} else {
		o.place = r.Place("object's place")
		o.volumes = r.tallBox()
		r.skip(1)
	}
	r.skip(21)
	if r.version >= hasTeams {
		r.skip(4)
	}
	o.links = r.links()
	return o
}
