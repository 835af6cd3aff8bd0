// Package object reads the things that make up a level in a HIP: platforms,
// triggers, timers, sound emitters and their like.
//
// An object starts with 8 bytes in the platform's byte order: its own ID, a base
// type, a count of links and flags. Its own fields follow, and the links come last,
// 32 bytes each. A link says: when this object receives one event, send another to
// that object. That is all the logic that a level has.
//
// Objects with a model are entities, and their fields start alike: flags, a surface,
// rotation, position, scale, colour, and the ID of a MODL or MINF. A DYNA names its
// class by a hash, and the class decides the rest. A marker (MRKR) is three floats
// with no header at all.
package object

import (
	"fmt"

	"rummage/formats/hip"
)

// Object is what is known of one asset. A field that its type lacks is zero.
type Object struct {
	ID       uint32 // as the asset repeats it
	BaseType uint8
	Flags    Flags

	Class     uint32 // of a DYNA: the hash of its class name
	ClassName string // the class in plain words, if it is known

	Links     []Link
	Steps     []Step     // of a script
	Placement *Placement // nil if the object has no place of its own in the level

	Sound    uint32   // what an emitter plays: a SND, SNDS or SGRP
	Attached uint32   // the object that an emitter or a light follows
	Members  []uint32 // of a group or a sound group; the points that follow a move point
	Seconds  float32  // of a timer
	Radius   float32  // of a round trigger; how far an SFX is heard
}

// Flags are the switches in an object's header.
type Flags uint16

// The flags whose meaning is known.
const (
	Enabled Flags = 1 << iota
	Saved
	valid // set on every object
	VisibleInCutscenes
	TakesShadows
)

// Link sends an event to a target when its object receives one. See [EventName].
type Link struct {
	On, Send uint16
	Target   uint32
	Params   [4]uint32 // each the bits of a float or an asset ID, as the event needs
	Argument uint32    // an asset that goes with the event
	Sender   uint32    // if set, only an event from this object counts
}

// Step is a link that a script fires at a time. Its On and Sender are zero.
type Step struct {
	Seconds float32
	Link
}

const (
	headerSize = 8
	linkSize   = 32
	markerType = "MRKR"
)

// Is reports whether [Read] knows a type of asset.
func Is(typeCode string) bool {
	_, known := kinds[typeCode]
	return known || typeCode == markerType
}

// Read parses an asset. game and platform are those of its archive; with no
// platform, the byte order is told from the asset itself.
func Read(typeCode string, data []byte, game, platform string) (*Object, error) {
	if typeCode == markerType {
		return readMarker(data, platform)
	}
	kind, known := kinds[typeCode]
	if !known {
		return nil, fmt.Errorf("a %s is not an object", typeCode)
	}
	if len(data) < headerSize {
		return nil, fmt.Errorf("truncated: the object's header is cut short at offset %d", len(data))
	}
	// Only the low byte of the flags is used, and it is never zero.
	if platform == "" && data[7] != 0 {
		platform = hip.GameCube
	}
	r := &reader{data: data, order: hip.ByteOrder(platform), game: game, kind: kind}
	o := &Object{ID: r.u32(0), BaseType: r.u8(4), Flags: Flags(r.u16(6))}

	count, end := int(r.u8(5)), len(data)
	if typeCode == "PLYR" && game != hip.Scooby {
		end -= 4 // the ID of the player's light kit
	}
	start := end - count*linkSize
	if start < headerSize {
		return nil, fmt.Errorf("truncated: the object ends at offset %d, with no room for a link count of %d", len(data), count)
	}
	for at := start; at < end; at += linkSize {
		o.Links = append(o.Links, Link{
			On: r.u16(at), Send: r.u16(at + 2), Target: r.u32(at + 4),
			Params: r.params(at + 8), Argument: r.u32(at + 24), Sender: r.u32(at + 28),
		})
	}
	r.data = data[:start]
	if kind.read != nil {
		kind.read(r, o)
	}
	if r.err != nil {
		return nil, r.err
	}
	// Links hold even where a position is nonsense, so that is no error.
	if o.Attached != 0 || o.Placement != nil && !o.Placement.finite() {
		o.Placement = nil
	}
	return o, nil
}

func readMarker(data []byte, platform string) (*Object, error) {
	r := &reader{data: data, order: hip.ByteOrder(platform)}
	position := r.vector(0)
	if r.err != nil {
		return nil, r.err
	}
	if platform == "" && !plausible(position) {
		return readMarker(data, hip.GameCube)
	}
	if p := point(position); p.finite() {
		return &Object{Placement: p}, nil
	}
	return &Object{}, nil
}
