package object

import (
	"fmt"
	"math"

	"rummage/formats/hip"
	"rummage/formats/internal/wire"
)

// Write lays out an object for BFBB: a SIMP, PLAT, BUTN, PLYR, TRIG, TIMR or SFX.
// The base type follows from the code, and what [Object] does not express gets a plain
// value: a platform stands still, a button takes any hit, a trigger is a sphere.
func Write(typeCode string, o *Object, platform string) ([]byte, error) {
	if len(o.Links) > math.MaxUint8 {
		return nil, fmt.Errorf("an object holds up to %d links, not %d", math.MaxUint8, len(o.Links))
	}
	w := &writer{order: hip.ByteOrder(platform)}
	w.words(o.ID)
	w.bytes(kinds[typeCode].baseType, uint8(len(o.Links)))
	w.halves(uint16(o.Flags | valid))
	if err := w.fields(typeCode, o); err != nil {
		return nil, err
	}
	for _, link := range o.Links {
		w.halves(link.On, link.Send)
		w.words(link.Target)
		w.words(link.Params[:]...)
		w.words(link.Argument, link.Sender)
	}
	if typeCode == "PLYR" {
		w.words(0) // no light kit
	}
	return w.data, nil
}

func (w *writer) fields(typeCode string, o *Object) error {
	const (
		sphereTrigger   = 1
		mechanism       = 4 // as a platform's type, and as a motion's
		staticCollision = 2
		anyHit          = math.MaxUint16
		positionalSound = 0x01C2
	)
	p := o.Placement
	if p == nil {
		p = point([3]float32{})
	}
	switch typeCode {
	case "PLYR":
		w.entity(p, 0)
	case "SIMP":
		w.entity(p, 0)
		w.floats(1, 0) // the animation's speed and first state
		w.bytes(staticCollision, 0, 0, 0)
	case "PLAT":
		w.entity(p, mechanism)
		w.bytes(mechanism)
		w.fillTo(144)
		w.bytes(mechanism)
		w.fillTo(192)
	case "BUTN":
		w.entity(p, 0)
		w.fillTo(104)
		w.words(anyHit)
		w.bytes(mechanism)
		w.fillTo(156)
	case "TRIG":
		w.entity(p, sphereTrigger)
		w.floats(p.Position[:]...)
		w.floats(o.Radius)
		w.fillTo(132)
		w.floats(0, 0, 1, 0) // its direction, and no flags
	case "TIMR":
		w.floats(o.Seconds, 0)
	case "SFX":
		w.halves(positionalSound, 0)
		w.floats(1) // pitch
		w.words(o.Sound, o.Attached)
		w.bytes(0, 128, 100, 0) // loop count, priority and volume
		w.floats(p.Position[:]...)
		w.floats(o.Radius/2, o.Radius)
	default:
		return fmt.Errorf("a %s cannot be written", typeCode)
	}
	return nil
}

func (w *writer) entity(p *Placement, subtype uint8) {
	var flags uint8
	if p.Visible {
		flags = visibleFlag
	}
	w.bytes(flags, subtype)
	w.fillTo(bfbbPadding + entityRotation)
	w.floats(p.Rotation[:]...)
	w.floats(p.Position[:]...)
	w.floats(p.Scale[:]...)
	w.floats(1, 1, 1, 1, 255) // white, opaque, and how fast it fades
	w.words(p.Model, 0)
}

type writer struct {
	data  []byte
	order hip.Order
}

func (w *writer) bytes(values ...uint8) { w.data = append(w.data, values...) }

func (w *writer) fillTo(offset int) { w.bytes(make([]byte, offset-len(w.data))...) }

func (w *writer) halves(values ...uint16) {
	for _, v := range values {
		w.data = w.order.AppendUint16(w.data, v)
	}
}

func (w *writer) words(values ...uint32) { w.data = wire.AppendWords(w.order, w.data, values...) }

func (w *writer) floats(values ...float32) {
	for _, v := range values {
		w.words(math.Float32bits(v))
	}
}
