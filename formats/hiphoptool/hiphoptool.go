// Package hiphoptool reads the Settings.ini with which HipHopTool and Industrial Park extract a HIP.
package hiphoptool

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

// Matches reports whether a text is such a file.
func Matches(text string) bool { return strings.Contains(strings.ToUpper(text), "PACK.PVER") }

// Read gives the archive with its layers but empty, and the assets that belong in it.
// find gives an asset's bytes, or nil. variant may name the platform, which Scooby-Doo's header does not.
func Read(text, variant string, find func(key string) *archive.Data) (*archive.Contents, []archive.Entry, error) {
	s := &settings{Contents: &archive.Contents{Format: hip.Format}}
	if err := s.parse(text); err != nil {
		return nil, nil, err
	}
	for at := range s.assets {
		e := &s.assets[at]
		e.Data = find(e.Key)
		code := s.typeCode(e, e.Data)
		if code == "" {
			return nil, nil, fmt.Errorf("the asset %s has the type %q, which Rummage does not know; "+
				"give its code instead, such as RWTX or DYNA", e.Key, e.Type)
		}
		e.Type = code
	}
	return s.Contents, s.assets, s.settleHeader(variant)
}

// typeCode returns "" for an unknown type. The tool has a name for each of well over
// a hundred DYNA classes, and has changed them, so a DYNA is told by its header.
func (s *settings) typeCode(e *archive.Entry, data *archive.Data) string {
	if code, known := toolTypes[strings.ToLower(e.Type)]; known && s.version == 2 {
		return code
	}
	if len(e.Type) <= 4 && (s.version < 2 || e.Type == strings.ToUpper(e.Type)) {
		return strings.ToUpper(e.Type)
	}
	if data == nil || e.Attrs.Get(hip.AlignmentAttr) == "-1" {
		return "DYNA"
	}
	if head, _ := data.Head(16); len(head) == 16 && head[4] == 0 && idOrder(e.Key, head) != nil {
		return "DYNA"
	}
	return ""
}

// idOrder is the byte order in which an object's bytes open with its ID, or nil.
func idOrder(key string, head []byte) binary.ByteOrder {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(head) >= 4 && hip.Key(order.Uint32(head)) == key {
			return order
		}
	}
	return nil
}

// settleHeader lets the HIP reader name the layers and the platform, from a file with
// just the header, the layers and the assets that tell a platform.
func (s *settings) settleHeader(variant string) error {
	probe := s.Clone()
	bigEndian := s.Game == hip.Scooby && s.addClues(probe)
	built, err := archive.Build(hip.Format.Write, probe)
	if err != nil {
		return err
	}
	read, err := hip.Format.Read(archive.FromBytes(built), "")
	if err != nil {
		return err
	}
	s.Platform = read.Contents.Platform
	s.Places = read.Contents.Places
	isAsked := func(v archive.Variant) bool { return strings.EqualFold(v.Name, variant) }
	asked := slices.IndexFunc(hip.Format.Variants, isAsked)
	switch told := read.Contents.Game; {
	case (told == hip.Scooby) != (s.Game == hip.Scooby), (told == hip.BFBB) != (s.Game == hip.BFBB):
		return fmt.Errorf("its PACK.PLAT lines are not those of %s", s.Game)
	case s.Game != hip.Scooby && s.Platform == "":
		return fmt.Errorf("the platform %q is none of GC, XB, BX, P2 and PS2", s.Attrs.Get("platform code"))
	case s.Game == hip.Scooby && asked >= 0:
		s.Platform = hip.Format.Variants[asked].Platform
	case bigEndian:
		s.Platform = hip.GameCube
	}
	return nil
}

// addClues is for Scooby, whose header names no platform. It adds a texture and a
// sound table to probe, and reports whether an object is big-endian.
func (s *settings) addClues(probe *archive.Contents) (bigEndian bool) {
	wanted := map[string]bool{"RWTX": true, "SNDI": true}
	for _, e := range s.assets {
		data := e.Data
		switch {
		case data == nil || data.Size() == 0:
		case wanted[e.Type]:
			wanted[e.Type] = false
			probe.Put(&archive.Entry{Key: e.Key, Type: e.Type, Place: e.Place, Data: data})
		case !bigEndian:
			head, _ := data.Head(4) // a fault shows when the archive is saved
			bigEndian = idOrder(e.Key, head) == binary.BigEndian
		}
	}
	return bigEndian
}
