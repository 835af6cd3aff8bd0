// Package layout knows where each field of a HIP's objects and tables lies. Reading, editing, the inspector,
// diffs and uses all come from it. An edit patches a field's bytes, and leaves the rest as it was.
//
// The layouts are data, in declared/. A name at the margin opens a block: one or more type codes, "class" and the
// classes of a DYNA, a family with the values that choose it, or a part that others use. A title may follow ": ".
// Its lines are stored in order, with no alignment. "#" starts a comment, and "\" continues a line.
//
//	KIND name, name ; MEANING    fields: u8 u16 u32 s8 s16 s32 f32 id, or hash, tag, text, f32le
//	name.xyz  name[3]  row{a b}  a field for each letter, number or word
//	!name                        names the asset or sizes what follows, so it is not set by hand
//	_                            the only field of a list's item
//	?KIND                        absent when only the links are left
//	pad N, pad FIELD             bytes of no known use
//	rest                         so is all that comes before the links
//	use BLOCK [as PREFIX]
//	each COUNT: BLOCK as NAME    COUNT is a number, {titles}, a field, "sum of" earlier items' fields, or "all"
//	list FIELD: BLOCK as NAME    the same, but items can be added, removed and moved
//	case FIELD SIZE FAMILY       the block "FAMILY n" or "FAMILY else", padded to SIZE; with 0, an unknown n is rest
//	class                        the block of a DYNA's class
//	links                        where the links are, if not last
//	on the screen                the position is not one in the level
//	[Title]                      the group of what follows; [] is the type's own
//	@BMS [VERSION] [usual|other] only in BFBB, the Movie and later, or Scooby; from a DYNA's version on;
//	                             in the layout that is tried first, or in the one that is tried next
//
// A MEANING is radians, degrees, seconds, percent, switch, event, parameter, class, "bits 1 name, 2 name",
// "one of 0 name, 1 name", "hash of Name, Name", or "to" and the types that an ID may name.
//
// Order, kinds and meanings are from the BFBB decompilation (bfbbdecomp/bfbb) and Industrial Park.
package layout

import (
	"slices"

	"rummage/formats/hip/object"
)

// Kind is how a field is stored.
type Kind string

// The kinds.
const (
	U8   Kind = "u8"
	U16  Kind = "u16"
	U32  Kind = "u32"
	S8   Kind = "s8"
	S16  Kind = "s16"
	S32  Kind = "s32"
	F32  Kind = "f32"
	ID   Kind = "id"
	Text Kind = "text"
)

var widths = map[Kind]int{U8: 1, U16: 2, U32: 4, S8: 1, S16: 2, S32: 4, F32: 4, ID: 4}

// Signed reports whether the kind is an integer that may be negative.
func (k Kind) Signed() bool { return k == S8 || k == S16 || k == S32 }

// Meaning is what a field's number stands for.
type Meaning string

// The meanings. A plain number has none.
const (
	Radians   Meaning = "radians"
	Degrees   Meaning = "degrees"
	Seconds   Meaning = "seconds"
	Percent   Meaning = "percent"
	Switch    Meaning = "switch"
	Bits      Meaning = "bits"
	OneOf     Meaning = "one of"
	Event     Meaning = "event"
	Parameter Meaning = "parameter" // a float, an integer or an ID, as the event needs
	Class     Meaning = "class"
	Hash      Meaning = "hash" // of a name that is no asset's
	Tag       Meaning = "tag"  // four characters
	Colour    Meaning = "colour"
)

// Name is a value, or a bit, that has one.
type Name struct {
	Value uint32
	Words string
}

// Spec is a field as it is declared.
type Spec struct {
	Kind    Kind
	Meaning Meaning
	Label   string   // in plain words: "position"; empty for the only field of an item
	Part    string   // of a vector or a colour: "x"
	Names   []Name   // of its values or bits
	Expects []string // the types that an ID may name; nil for any
	Locked  bool     // it names the asset or sizes what follows

	path         string
	width        int
	littleEndian bool
}

// Field is one scalar of an asset.
type Field struct {
	*Spec
	Path         string // "position.x", "link[0].target"
	Offset, Size int
	Group        string
	List         *List // nil outside any
	Item         int
}

// List is a block that repeats.
type List struct {
	Path   string // "link"
	Group  string
	Titles []string // of its items, where they have their own
	Count  int

	start, itemSize int
	counter         int // the index of the field that counts it, or -1 if its length is fixed
}

// Editable reports whether items can be added, removed and moved.
func (l *List) Editable() bool { return l.counter >= 0 }

// Span is a run of an asset's bytes.
type Span struct{ Offset, Size int }

const markerType = "MRKR"

// Has reports whether a type of asset has a layout.
func Has(typeCode string) bool { return declared().types[typeCode] != nil }

// Types lists those that have one.
func Types() []string { return slices.Concat(objectTypes, tableTypes) }

// IsObject reports whether a type is one of the things that make up a level, and not a table.
func IsObject(typeCode string) bool { return slices.Contains(objectTypes, typeCode) }

// ObjectTypes lists those types. The caller must not change the slice.
func ObjectTypes() []string { return objectTypes }

// ClassName is a DYNA's class in plain words, or empty.
func ClassName(class uint32) string { return object.ClassName(class) }
