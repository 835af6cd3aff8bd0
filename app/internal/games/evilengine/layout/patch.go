package layout

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"rummage/formats/archive"
)

// SetBits stores an unsigned number in a field. A value that chooses other fields takes effect at once,
// so fields that were found before it must be found again.
func (s *Sheet) SetBits(f *Field, bits uint32) error {
	before := s.Bits(f)
	s.put(f, bits)
	if f.Meaning != OneOf || s.Misfit != nil {
		return nil
	}
	s.fit()
	if misfit := s.Misfit; misfit != nil {
		s.put(f, before)
		s.fit()
		return misfit
	}
	return nil
}

func (s *Sheet) put(f *Field, bits uint32) {
	switch f.Size {
	case 1:
		s.data[f.Offset] = byte(bits)
	case 2:
		s.order.PutUint16(s.data[f.Offset:], uint16(bits))
	default:
		s.orderOf(f).PutUint32(s.data[f.Offset:], bits)
	}
}

// SetUint stores an unsigned integer or an ID.
func (s *Sheet) SetUint(path string, n uint32) error {
	f := s.Field(path)
	switch {
	case f == nil || f.Kind == Text:
		return fmt.Errorf("there is no number %s", path)
	case f.Size < 4 && n>>(8*f.Size) != 0:
		return fmt.Errorf("%d is too large for %s", n, path)
	}
	return s.SetBits(f, n)
}

// SetFloat stores a float, which must be finite.
func (s *Sheet) SetFloat(path string, n float32) error {
	if f := s.Field(path); f == nil || f.Kind != F32 {
		return fmt.Errorf("there is no float %s", path)
	}
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return fmt.Errorf("%s cannot be %v", path, n)
	}
	return s.SetUint(path, math.Float32bits(n))
}

// SetVector stores the x, y and z under a path.
func (s *Sheet) SetVector(path string, v [3]float32) error {
	return errors.Join(s.SetFloat(path+".x", v[0]), s.SetFloat(path+".y", v[1]), s.SetFloat(path+".z", v[2]))
}

// SetAngle stores radians in the field's own unit.
func (s *Sheet) SetAngle(path string, radians float32) error {
	f := s.Field(path)
	switch {
	case f == nil || f.Meaning != Degrees:
		return s.SetFloat(path, radians)
	case s.Angle(path) == radians: // there and back would round
		return nil
	}
	return s.SetFloat(path, float32(float64(radians)*180/math.Pi))
}

// SetText stores a text in the room that its field has.
func (s *Sheet) SetText(f *Field, text string) error {
	if text == s.TextOf(f) {
		return nil
	}
	raw, err := archive.EncodeName(text)
	if err != nil {
		return err
	}
	if len(raw) >= f.Size {
		return fmt.Errorf("it has %d bytes, and there is room for %d", len(raw), f.Size-1)
	}
	room := s.data[f.Offset : f.Offset+f.Size]
	clear(room[copy(room, raw):])
	return nil
}

func (s *Sheet) editableList(path string) (*List, error) {
	l := s.List(path)
	switch {
	case l == nil:
		return nil, fmt.Errorf("there is no list %q", path)
	case !l.Editable():
		return nil, fmt.Errorf("the list %q has a fixed length and order", path)
	}
	return l, nil
}

// rearrange gives a list the items that change makes of its present ones.
func (s *Sheet) rearrange(path string, mustHave []int, change func(l *List, items [][]byte) [][]byte) error {
	l, err := s.editableList(path)
	if err != nil {
		return err
	}
	for _, item := range mustHave {
		if item < 0 || item >= l.Count {
			return fmt.Errorf("there is no %s", ItemPath(path, item))
		}
	}
	end := l.start + l.Count*l.itemSize
	items := change(l, slices.Collect(slices.Chunk(s.data[l.start:end], l.itemSize)))
	counter := &s.Fields[l.counter]
	if most := uint64(1)<<(8*counter.Size) - 1; uint64(len(items)) > most {
		return fmt.Errorf("the list %q is full: it holds %d", path, most)
	}
	s.data = slices.Concat(s.data[:l.start], slices.Concat(items...), s.data[end:])
	s.put(counter, uint32(len(items)))
	s.fit()
	return nil
}

// Append adds an item of zeros to the end of a list.
func (s *Sheet) Append(list string) error {
	return s.rearrange(list, nil, func(l *List, items [][]byte) [][]byte {
		return append(items, make([]byte, l.itemSize))
	})
}

// Repeat puts a copy of an item after it.
func (s *Sheet) Repeat(list string, item int) error {
	return s.rearrange(list, []int{item}, func(_ *List, items [][]byte) [][]byte {
		return slices.Insert(items, item, items[item])
	})
}

// Remove takes an item out of a list.
func (s *Sheet) Remove(list string, item int) error {
	return s.rearrange(list, []int{item}, func(_ *List, items [][]byte) [][]byte {
		return slices.Delete(items, item, item+1)
	})
}

// Move gives an item another position in its list.
func (s *Sheet) Move(list string, item, to int) error {
	return s.rearrange(list, []int{item, to}, func(_ *List, items [][]byte) [][]byte {
		moved := items[item]
		return slices.Insert(slices.Delete(items, item, item+1), to, moved)
	})
}

// ReplaceID changes every word that holds an ID, and counts them.
func (s *Sheet) ReplaceID(old, id uint32) int {
	offsets := s.Holding(old)
	for _, at := range offsets {
		s.order.PutUint32(s.data[at:], id)
	}
	return len(offsets)
}

// Holding lists the offsets of the words that hold an ID. The layouts do not know every place where the games keep
// one, so any aligned word counts but a hash or a text. An ID that could as well be a count or a round float
// counts only in the fields for IDs.
func (s *Sheet) Holding(id uint32) []int {
	var offsets []int
	distinctive := id>>16 != 0 && id&0xFFFF != 0
	for at := 0; at+4 <= len(s.data); at += 4 {
		if s.order.Uint32(s.data[at:]) != id {
			continue
		}
		f := s.FieldAt(at)
		switch {
		case f != nil && f.Kind == ID:
		case !distinctive, f != nil && (f.Kind == Text || f.Meaning == Hash || f.Meaning == Class):
			continue
		}
		offsets = append(offsets, at)
	}
	return offsets
}

// FieldAt finds the field that has the byte at an offset, or gives nil.
func (s *Sheet) FieldAt(offset int) *Field {
	at := sort.Search(len(s.Fields), func(i int) bool { return s.Fields[i].Offset+s.Fields[i].Size > offset })
	if at == len(s.Fields) || s.Fields[at].Offset > offset {
		return nil
	}
	return &s.Fields[at]
}
