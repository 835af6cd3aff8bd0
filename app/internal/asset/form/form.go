// Package form is an entry's fields as a plain value, for the pane, the commands and diffs. It knows no game
// and no archive, so any family can offer one.
package form

import (
	"fmt"
	"slices"
	"strconv"
)

// Form is the fields of an entry, or those that several share.
type Form struct {
	Fields []Field // in the order of their bytes
	Lists  []List
	Groups []Group // in the order to show them
	Gaps   []Gap
	Notice string // why there is less than there might be

	// Check says why an edit would be refused. It reads nothing.
	Check func(Edit) error
	// Assets lists, by name, what a field that expects some types could name.
	Assets func(expects []string) []Target
}

// Field is one scalar.
type Field struct {
	Path         string
	Kind         string // how it is stored: "u8", "f32", "id", "text"
	Offset, Size int
	Value        string  // exactly what is stored, as an [Edit] takes it back
	Number       float64 // the same as a number; NaN for a text

	Group string
	List  string // the path of the list that it is in, if any
	Item  int
	Label string // neighbours that share one, and each have a Part, make a row
	Part  string // "x", "yaw"

	Editor  Editor
	Typed   string // what a person would type for it, in Unit
	Unit    string // "°", "s"; an [Edit] accepts it after the number
	Shown   string // in plain words, perhaps rounded
	Choices []Choice
	Expects []string // the types of asset that it may name; nil for any
	Target  *Target  // the asset that it names, or would name if it were taken for an ID
	IsAsset bool     // of a [NumberOrAsset]: which it seems to be

	Changed   bool
	Was       string // as Shown, where it is Changed and was there before
	Mixed     bool   // the entries differ in it
	MixedBits uint32
}

// Editor is the way in which a field is changed.
type Editor int

// The editors.
const (
	Locked Editor = iota
	Typing
	Switch
	Flags // each Choice is a bit, which [BitPath] sets
	OneOf
	Colour // a channel; a float's is full at 1, and an integer's at 255
	Asset
	NumberOrAsset
)

// Choice is a value or a bit that has a name.
type Choice struct {
	Value uint32
	Words string
}

// Target is an asset that a field names.
type Target struct {
	Key, Name, Type, TypeName string
	Archive                   int // 0 for the entry's own, more for a companion, and -1 if it is not found
}

// List is a run of fields that repeats.
type List struct {
	Path     string
	Group    string
	Items    []string // each in a few words
	Editable bool     // items can be added, removed and moved
}

// Group is a heading.
type Group struct {
	Title  string
	Folded bool // at first
}

// Gap is bytes that no field explains.
type Gap struct {
	Offset, Size int
	Shown        string // the first of them in hex
}

// Edit is one change to an entry.
type Edit struct {
	Verb     Verb
	Path     string // of a field; for the verbs from Add on, of a list
	Value    string
	Item, To int
}

// Verb is what an edit does.
type Verb int

// The verbs.
const (
	Set    Verb = iota
	Revert      // to what is saved
	Add
	Repeat
	Remove
	Move
)

// Refusal is the error for a value that a field does not take.
type Refusal struct {
	Path, Value string
	Why         error
}

func (r *Refusal) Error() string {
	return fmt.Sprintf("%s cannot be \"%s\": %v", r.Path, r.Value, r.Why)
}

// AsAsset goes before a name or a key to make a [NumberOrAsset] take it for an asset.
const AsAsset = "id:"

// BitPath is the path by which one bit of a field is set to 0 or 1. The lowest is bit 0.
func BitPath(path string, bit int) string { return path + ".bit" + strconv.Itoa(bit) }

// ItemPath is the path of a list's item: "link[2]".
func ItemPath(list string, item int) string { return list + "[" + strconv.Itoa(item) + "]" }

// Field finds a field, or gives nil.
func (f *Form) Field(path string) *Field {
	for at := range f.Fields {
		if f.Fields[at].Path == path {
			return &f.Fields[at]
		}
	}
	return nil
}

// List finds a list, or gives nil.
func (f *Form) List(path string) *List {
	for at := range f.Lists {
		if f.Lists[at].Path == path {
			return &f.Lists[at]
		}
	}
	return nil
}

// Range is a field, or bytes that none explains, as a line of a listing.
type Range struct {
	Name, Kind, Words string
	Offset, Size      int
}

// Ranges accounts for every byte, in order.
func (f *Form) Ranges() []Range {
	var ranges []Range
	for _, field := range f.Fields {
		words := field.Value
		onlyRounded := field.Kind == "f32" && field.Unit == "" && field.Editor != NumberOrAsset
		if field.Shown != words && !onlyRounded {
			words += " (" + field.Shown + ")"
		}
		ranges = append(ranges, Range{field.Path, field.Kind, words, field.Offset, field.Size})
	}
	for _, gap := range f.Gaps {
		ranges = append(ranges, Range{"(not explained)", "", gap.Shown, gap.Offset, gap.Size})
	}
	slices.SortFunc(ranges, func(a, b Range) int { return a.Offset - b.Offset })
	return ranges
}
