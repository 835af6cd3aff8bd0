package objects

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
)

// These come before a value that a float's bytes are to hold, though it is no float.
const (
	asBits    = "bits:"
	asInteger = "int:"
)

// Edit changes an asset of the library's first archive, which is a draft. If one edit is refused, none is made.
func Edit(library []*archive.Contents, key string, edits []form.Edit) error {
	return layout.Edit(library[0], key, func(s *layout.Sheet) error {
		for _, edit := range edits {
			if err := assets(library).apply(s, edit); err != nil {
				return err
			}
		}
		return nil
	})
}

func (a assets) apply(s *layout.Sheet, edit form.Edit) error {
	switch edit.Verb {
	case form.Add:
		return add(s, edit.Path)
	case form.Repeat:
		return s.Repeat(edit.Path, edit.Item)
	case form.Remove:
		return s.Remove(edit.Path, edit.Item)
	case form.Move:
		return s.Move(edit.Path, edit.Item, edit.To)
	}
	f, bit := find(s, edit.Path)
	if f == nil {
		return fmt.Errorf("there is no field %s", edit.Path)
	}
	if err := a.set(s, f, bit, edit.Value); err != nil {
		return &form.Refusal{Path: edit.Path, Value: edit.Value, Why: err}
	}
	return nil
}

// add aims a new link or step at the object itself, so that it does not lead nowhere while it is filled in.
func add(s *layout.Sheet, list string) error {
	if err := s.Append(list); err != nil {
		return err
	}
	if target := s.Field(layout.ItemPath(list, s.Count(list)-1) + ".target"); target != nil {
		return s.SetBits(target, s.Uint("own_id"))
	}
	return nil
}

// find reads a path, in which "last" may stand for an index. If it names one bit of a field, that is its mask.
func find(s *layout.Sheet, path string) (*layout.Field, uint32) {
	path = strings.ToLower(strings.TrimSpace(path))
	if list, rest, found := strings.Cut(path, "[last]"); found {
		path = layout.ItemPath(list, s.Count(list)-1) + rest
	}
	dot := strings.LastIndexByte(path, '.')
	if f := s.Field(path); f != nil || dot < 0 {
		return f, 0
	}
	f := s.Field(path[:dot])
	if f == nil || f.Meaning != layout.Bits {
		return nil, 0
	}
	for _, name := range f.Names {
		if layout.PathWord(name.Words) == path[dot+1:] {
			return f, name.Value
		}
	}
	for bit := range 8 * f.Size {
		if form.BitPath(f.Path, bit) == path {
			return f, 1 << bit
		}
	}
	return nil, 0
}

func (a assets) set(s *layout.Sheet, f *layout.Field, bit uint32, text string) error {
	if f.Kind == layout.Text {
		return s.SetText(f, text)
	}
	old := s.Bits(f)
	bits, err := a.parse(s, f, bit, strings.TrimSpace(text))
	switch {
	case err != nil || bits == old:
		return err
	case f.Locked:
		return errors.New("it names the asset or sizes what follows, so it is not set by hand")
	}
	return s.SetBits(f, bits)
}

var switchWords = map[string]uint32{"0": 0, "no": 0, "off": 0, "false": 0, "1": 1, "yes": 1, "on": 1, "true": 1}

func (a assets) parse(s *layout.Sheet, f *layout.Field, bit uint32, text string) (uint32, error) {
	on, isSwitch := switchWords[strings.ToLower(text)]
	switch {
	case bit != 0 && !isSwitch:
		return 0, errors.New("a flag is 0 or 1")
	case bit != 0:
		return s.Bits(f)&^bit | bit*on, nil
	case f.Meaning == layout.Switch && isSwitch:
		return on, nil
	case f.Kind == layout.ID:
		return a.id(text)
	case f.Meaning == layout.Parameter:
		return a.parameter(f, text)
	case f.Kind == layout.F32:
		return parseFloat(f, text)
	case f.Meaning == layout.Tag && isTag(text):
		return tagBits(text, s.Bits(f)), nil
	}
	for _, choice := range a.choices(f, s.Game) {
		if f.Meaning != layout.Bits && layout.PathWord(choice.Words) == layout.PathWord(text) {
			return choice.Value, nil
		}
	}
	bits, err := parseInteger(f.Kind, f.Size, withoutUnit(f, strings.TrimPrefix(text, unnamedEvent)))
	if errors.Is(err, errNotWhole) && (f.Meaning == layout.Event || f.Meaning == layout.OneOf) {
		return 0, errors.New("it is not one of the names that the field takes, nor a whole number")
	}
	return bits, err
}

func (a assets) parameter(f *layout.Field, text string) (uint32, error) {
	if name, found := strings.CutPrefix(text, form.AsAsset); found {
		return a.id(name)
	}
	if digits, found := strings.CutPrefix(text, asInteger); found {
		return parseInteger(layout.S32, 4, digits)
	}
	bits, err := parseFloat(f, text)
	if !errors.Is(err, errNotANumber) {
		return bits, err
	}
	bits, err = a.id(text)
	if errors.Is(err, errNoAsset) {
		return 0, errors.New("it is not a number, and no asset has that name")
	}
	return bits, err
}

var (
	errNotANumber = errors.New("it is not a number")
	errNotWhole   = errors.New("it is not a whole number")
	decimal       = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$`)
)

func withoutUnit(f *layout.Field, text string) string {
	unit := units[f.Meaning]
	if unit == "°" {
		text = strings.TrimSuffix(text, "deg")
	}
	return strings.TrimSpace(strings.TrimSuffix(text, unit))
}

func parseFloat(f *layout.Field, text string) (uint32, error) {
	if digits, found := strings.CutPrefix(text, asBits); found {
		return parseInteger(layout.U32, 4, "0x"+digits)
	}
	digits := withoutUnit(f, text)
	if !decimal.MatchString(digits) {
		return 0, errNotANumber
	}
	inDegrees := f.Meaning == layout.Radians && digits != text
	precision := 32
	if inDegrees {
		precision = 64
	}
	n, _ := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), precision) // out of range, it is infinite
	if inDegrees {
		n *= math.Pi / 180
	}
	if math.Abs(n) > math.MaxFloat32 {
		return 0, fmt.Errorf("it is out of range: the largest is %.2g", math.MaxFloat32)
	}
	return math.Float32bits(float32(n)), nil
}

func parseInteger(kind layout.Kind, size int, text string) (uint32, error) {
	base, span := 10, int64(1)<<(8*size)
	if digits, isHex := strings.CutPrefix(strings.ToLower(text), "0x"); isHex {
		base, text = 16, digits
	}
	least, most := int64(0), span-1
	if kind.Signed() {
		least, most = -span/2, span/2-1
	}
	n, err := strconv.ParseInt(text, base, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, errNotWhole
	case err != nil || n < least || n > most:
		return 0, fmt.Errorf("it is out of range: give %d to %d", least, most)
	}
	return uint32(n & (span - 1)), nil
}
