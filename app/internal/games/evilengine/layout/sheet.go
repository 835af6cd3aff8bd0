package layout

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

// Sheet is an asset's bytes with its layout laid over them. A getter gives zero for a path that it lacks.
type Sheet struct {
	Fields []Field // in the order of their bytes
	Lists  []*List
	// Misfit is why the type's layout is not used. Then the fields are an object's header and links, or none.
	Misfit error
	Game   string

	typeCode string
	era      byte
	order    binary.ByteOrder
	data     []byte
	title    string
	onScreen bool
}

// Read reads an asset of an archive. That no layout fits it is no error: see [Sheet.Misfit].
func Read(c *archive.Contents, e *archive.Entry) (*Sheet, error) {
	if c.Format != hip.Format || !Has(e.Type) {
		return nil, fmt.Errorf("no layout is known for the type %s", e.Type)
	}
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	s := &Sheet{Game: c.Game, typeCode: e.Type, era: eraOf(c.Game), order: hip.ByteOrder(c.Platform), data: data}
	if c.Platform == "" || c.Game == hip.Scooby {
		s.guessOrder(e.Key, c.Platform == "")
	}
	s.fit()
	return s, nil
}

func eraOf(game string) byte {
	switch game {
	case hip.Scooby:
		return 'S'
	case hip.BFBB:
		return 'B'
	}
	return 'M'
}

// guessOrder is for archives that do not state their platform. An object repeats its ID, which tells.
func (s *Sheet) guessOrder(key string, noHint bool) {
	id, _ := hip.ID(key)
	var big, little bool
	if len(s.data) >= 4 {
		big = binary.BigEndian.Uint32(s.data) == id
		little = binary.LittleEndian.Uint32(s.data) == id
	}
	switch {
	case big && !little:
		s.order = binary.BigEndian
	case little && !big:
		s.order = binary.LittleEndian
	case noHint:
		s.order = binary.BigEndian
		s.fit()
		if s.Misfit != nil || !plausible(s.Vector("position")) {
			s.order = binary.LittleEndian
		}
	}
}

// plausible reports whether a position is of a size that levels have.
func plausible(position [3]float32) bool {
	return !slices.ContainsFunc(position[:], func(n float32) bool {
		size := math.Abs(float64(n))
		return n != 0 && (math.IsNaN(size) || size < 1e-9 || size > 1e5)
	})
}

// fit lays over the bytes the fullest layout that ends where they do.
func (s *Sheet) fit() {
	d := declared()
	own := d.types[s.typeCode]
	first, next := usual, other
	if s.Game == hip.Underminer || s.Game == hip.Ratatouille { // a script with no steps fits both
		first, next = other, usual
	}
	s.Misfit = s.lay(own, first)
	if s.Misfit == nil || s.lay(own, next) == nil {
		s.Misfit = nil
		return
	}
	var sure []string
	switch {
	case s.typeCode == "DYNA":
		sure = []string{"any class", "any object", "bare header"}
	case s.typeCode == "PLYR": // its links are not last, so they cannot be found
		sure = []string{"bare header"}
	case IsObject(s.typeCode) && s.typeCode != markerType:
		sure = []string{"any object", "bare header"}
	}
	for _, name := range sure {
		if s.lay(d.parts[name], usual) == nil {
			return
		}
	}
	s.Fields, s.Lists = nil, nil
}

// Bytes is the asset as it is now. The caller must not change the slice.
func (s *Sheet) Bytes() []byte { return s.data }

// Order is the order of the bytes in its numbers.
func (s *Sheet) Order() binary.ByteOrder { return s.order }

// Field finds a field, or gives nil.
func (s *Sheet) Field(path string) *Field {
	for at := range s.Fields {
		if s.Fields[at].Path == path {
			return &s.Fields[at]
		}
	}
	return nil
}

// List finds a list, or gives nil.
func (s *Sheet) List(path string) *List {
	for _, l := range s.Lists {
		if l.Path == path {
			return l
		}
	}
	return nil
}

// Has reports whether there is a field with this path.
func (s *Sheet) Has(path string) bool { return s.Field(path) != nil }

// Placed reports whether the asset has a position in the level.
func (s *Sheet) Placed() bool { return !s.onScreen && s.Has("position.x") }

func (s *Sheet) orderOf(f *Field) binary.ByteOrder {
	if f.littleEndian {
		return binary.LittleEndian
	}
	return s.order
}

// Bits is what a field holds, as an unsigned number.
func (s *Sheet) Bits(f *Field) uint32 {
	switch {
	case f == nil || f.Kind == Text:
		return 0
	case f.Size == 1:
		return uint32(s.data[f.Offset])
	case f.Size == 2:
		return uint32(s.order.Uint16(s.data[f.Offset:]))
	}
	return s.orderOf(f).Uint32(s.data[f.Offset:])
}

// Uint is an unsigned integer or an ID.
func (s *Sheet) Uint(path string) uint32 { return s.Bits(s.Field(path)) }

// Float is a float as it is stored.
func (s *Sheet) Float(path string) float32 { return math.Float32frombits(s.Uint(path)) }

// Vector is the x, y and z under a path.
func (s *Sheet) Vector(path string) [3]float32 {
	return [3]float32{s.Float(path + ".x"), s.Float(path + ".y"), s.Float(path + ".z")}
}

// Angle is in radians, whichever unit is stored.
func (s *Sheet) Angle(path string) float32 {
	if f := s.Field(path); f != nil && f.Meaning == Degrees {
		return float32(float64(s.Float(path)) * math.Pi / 180)
	}
	return s.Float(path)
}

// Text is a text up to its zero.
func (s *Sheet) Text(path string) string { return s.TextOf(s.Field(path)) }

// TextOf is [Sheet.Text] for a field at hand.
func (s *Sheet) TextOf(f *Field) string {
	if f == nil {
		return ""
	}
	text, _, _ := bytes.Cut(s.data[f.Offset:f.Offset+f.Size], []byte{0})
	return archive.DecodeName(text)
}

// Count is the length of a list.
func (s *Sheet) Count(list string) int {
	if l := s.List(list); l != nil {
		return l.Count
	}
	return 0
}

// IDs is the first ID in each item of a list.
func (s *Sheet) IDs(list string) []uint32 {
	var ids []uint32
	l := s.List(list)
	for at := range s.Fields {
		if f := &s.Fields[at]; l != nil && f.List == l && f.Kind == ID && f.Item == len(ids) {
			ids = append(ids, s.Bits(f))
		}
	}
	return ids
}

// Gaps lists the bytes that no field explains.
func (s *Sheet) Gaps() []Span {
	var gaps []Span
	at := 0
	for _, f := range s.Fields {
		if f.Offset > at {
			gaps = append(gaps, Span{at, f.Offset - at})
		}
		at = f.Offset + f.Size
	}
	if at < len(s.data) {
		gaps = append(gaps, Span{at, len(s.data) - at})
	}
	return gaps
}

// Clone gives a sheet that can be changed without changing s.
func (s *Sheet) Clone() *Sheet {
	clone := *s
	clone.data = slices.Clone(s.data)
	return &clone
}

// Edit changes an asset of a draft. If its bytes come out as they were, the draft is left alone.
func Edit(draft *archive.Contents, key string, change func(*Sheet) error) error {
	e := draft.Entry(key)
	if e == nil {
		return errors.New("the asset is no longer in the archive")
	}
	s, err := Read(draft, e)
	if err != nil {
		return err
	}
	before := slices.Clone(s.data)
	if err := change(s); err != nil || bytes.Equal(before, s.data) {
		return err
	}
	_, err = draft.SetData(key, archive.FromBytes(s.data))
	return err
}
