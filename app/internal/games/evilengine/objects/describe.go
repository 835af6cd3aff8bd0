// Package objects shows and edits the objects and tables of a HIP by their layouts.
//
// Its functions take a library: the archive in question, then those that the game loads with it.
package objects

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// Describe gives the fields of an asset of the library's first archive.
func Describe(library []*archive.Contents, e *archive.Entry) (*form.Form, error) {
	s, err := layout.Read(library[0], e)
	if err != nil {
		return nil, err
	}
	a := assets(library)
	f := &form.Form{Fields: make([]form.Field, len(s.Fields)), Groups: groups(s), Gaps: gaps(s), Assets: a.ofTypes}
	f.Check = func(edit form.Edit) error { return a.apply(s.Clone(), edit) }
	for at := range s.Fields {
		f.Fields[at] = a.field(s, &s.Fields[at])
	}
	f.Lists = lists(s, f.Fields)
	if s.Misfit != nil {
		f.Notice = fmt.Sprintf("the layout of a %s does not fit it, and is not used: %v", e.Type, s.Misfit)
	}
	return f, nil
}

// groupRanks puts a type's own groups, which rank 0, between where it is and the rest.
var groupRanks = map[string]int{
	"Placement": -1, "Links": 1, "Motion": 2, "Looks": 3, "Physics": 4, "Object": 5, "Unused": 6,
}

func groups(s *layout.Sheet) []form.Group {
	var all []form.Group
	add := func(title string) {
		group := form.Group{Title: title, Folded: title == "Unused"}
		if !slices.Contains(all, group) {
			all = append(all, group)
		}
	}
	for _, f := range s.Fields {
		add(f.Group)
	}
	for _, l := range s.Lists {
		if l.Editable() {
			add(l.Group)
		}
	}
	slices.SortStableFunc(all, func(a, b form.Group) int { return groupRanks[a.Title] - groupRanks[b.Title] })
	return all
}

func gaps(s *layout.Sheet) []form.Gap {
	const shown = 16
	var all []form.Gap
	for _, span := range s.Gaps() {
		digits := fmt.Sprintf("% X", s.Bytes()[span.Offset:][:min(span.Size, shown)])
		if span.Size > shown {
			digits += " …"
		}
		all = append(all, form.Gap{Offset: span.Offset, Size: span.Size, Shown: digits})
	}
	return all
}

var units = map[layout.Meaning]string{
	layout.Radians: "°", layout.Degrees: "°", layout.Seconds: "s", layout.Percent: "%",
}

func (a assets) field(s *layout.Sheet, f *layout.Field) form.Field {
	out := form.Field{
		Path: f.Path, Kind: string(f.Kind), Offset: f.Offset, Size: f.Size,
		Group: f.Group, Item: f.Item, Label: f.Label, Part: f.Part, Editor: form.Typing, Unit: units[f.Meaning],
	}
	if f.List != nil {
		out.List = f.List.Path
	}
	bits := s.Bits(f)
	switch f.Kind {
	case layout.Text:
		out.Value, out.Number = s.TextOf(f), math.NaN()
		out.Typed, out.Shown = out.Value, out.Value
	case layout.ID:
		a.describeID(&out, f, bits)
	case layout.F32:
		a.describeFloat(&out, f, bits)
	default:
		a.describeInteger(&out, f, bits, s.Game)
	}
	switch {
	case f.Locked:
		out.Editor = form.Locked
	case f.Meaning == layout.Colour:
		out.Editor = form.Colour
	}
	return out
}

func (a assets) describeID(out *form.Field, f *layout.Field, id uint32) {
	out.Value, out.Number = hip.Key(id), float64(id)
	out.Typed, out.Shown = out.Value, out.Value
	if f.Locked {
		return
	}
	out.Editor, out.Expects = form.Asset, f.Expects
	if slices.Contains(f.Expects, layout.AnyObject) {
		out.Expects = layout.ObjectTypes()
	}
	out.Target = a.target(id)
	out.Shown = nameOf(out.Target)
}

func (a assets) describeFloat(out *form.Field, f *layout.Field, bits uint32) {
	n := float64(math.Float32frombits(bits))
	out.Number, out.Value = n, exactly(n)
	if math.IsNaN(n) || math.IsInf(n, 0) {
		out.Value = asBits + hip.Key(bits)
	}
	out.Typed = out.Value
	if f.Meaning == layout.Radians {
		n *= 180 / math.Pi
		out.Typed = rounded(n, 7)
	}
	out.Shown = withUnit(rounded(n, 6), out.Unit)
	if f.Meaning != layout.Parameter {
		return
	}
	out.Editor, out.Target = form.NumberOrAsset, a.target(bits)
	whole := int32(bits)
	switch size := math.Abs(n); {
	case bits == 0:
	case out.Target.Archive >= 0:
		out.IsAsset = true
	case whole > -1<<16 && whole < 1<<16:
		out.Typed = asInteger + strconv.Itoa(int(whole))
		out.Shown = out.Typed
	default: // no designer would have typed it as a number
		out.IsAsset = n != 0 && (math.IsNaN(n) || size < 1e-6 || size > 1e7)
	}
	if out.IsAsset {
		out.Shown = nameOf(out.Target)
	}
}

func (a assets) describeInteger(out *form.Field, f *layout.Field, bits uint32, game string) {
	n := int64(bits)
	if unused := 64 - 8*f.Size; f.Kind.Signed() {
		n = n << unused >> unused
	}
	out.Number, out.Value = float64(n), strconv.FormatInt(n, 10)
	out.Typed, out.Choices = out.Value, a.choices(f, game)
	switch f.Meaning {
	case layout.Switch:
		out.Editor = form.Switch
	case layout.Bits:
		out.Editor, out.Typed = form.Flags, fmt.Sprintf("0x%X", bits)
	case layout.Hash, layout.Class:
		out.Typed = "0x" + hip.Key(bits)
	case layout.Tag:
		out.Typed = cmp.Or(tagText(bits), "0x"+hip.Key(bits))
	}
	out.Shown = withUnit(out.Typed, out.Unit)
	switch {
	case f.Meaning == layout.Class:
		out.Shown = fmt.Sprintf("%s (%s)", cmp.Or(layout.ClassName(bits), "Unknown"), hip.Key(bits))
	case f.Meaning == layout.Switch && bits <= 1:
		out.Shown = [...]string{"no", "yes"}[bits]
	case f.Meaning == layout.Event:
		out.Editor, out.Shown = form.OneOf, EventName(game, bits)
	case f.Meaning != layout.Bits && out.Choices != nil:
		out.Editor = form.OneOf
		if at := slices.IndexFunc(out.Choices, func(c form.Choice) bool { return c.Value == bits }); at >= 0 {
			out.Shown = out.Choices[at].Words
		}
	}
}

func (a assets) choices(f *layout.Field, game string) []form.Choice {
	switch {
	case f.Meaning == layout.Event:
		return events(game)
	case f.Path == "pickup_kind":
		return a.pickupKinds()
	}
	var all []form.Choice
	for _, name := range f.Names {
		all = append(all, form.Choice(name))
	}
	return all
}

// exactly has the fewest digits that give the same float back.
func exactly(n float64) string {
	if size := math.Abs(n); n == 0 || size >= 1e-5 && size < 1e9 {
		return strconv.FormatFloat(n, 'f', -1, 32)
	}
	return strconv.FormatFloat(n, 'g', -1, 32)
}

func rounded(n float64, digits int) string {
	if n == 0 {
		return "0" // never "-0"
	}
	if math.Abs(n) >= 1e5 { // whole numbers are shown whole
		return exactly(n)
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(n, 'g', digits, 64), 64)
	return exactly(short)
}

func withUnit(number, unit string) string {
	if unit == "s" {
		return number + " s"
	}
	return number + unit
}

func lists(s *layout.Sheet, fields []form.Field) []form.List {
	var all []form.List
	for _, l := range s.Lists {
		list := form.List{Path: l.Path, Group: l.Group, Items: make([]string, l.Count), Editable: l.Editable()}
		at := slices.IndexFunc(fields, func(f form.Field) bool { return f.List == l.Path })
		for item := range list.Items {
			start := at
			for at < len(fields) && fields[at].List == l.Path && fields[at].Item == item {
				at++
			}
			list.Items[item] = summary(l, item, fields[start:at])
		}
		all = append(all, list)
	}
	return all
}

// summary puts a list's item in a few words: its title, its sentence, or its first field that has a name.
func summary(l *layout.List, item int, fields []form.Field) string {
	switch {
	case l.Titles != nil:
		return l.Titles[item]
	case l.Path == "link" || l.Path == "step":
		return sentence(fields)
	case len(fields) == 1:
		return fields[0].Shown
	}
	for _, f := range fields {
		if f.Target != nil || f.Choices != nil && f.Editor != form.Flags || f.Kind == string(layout.Text) {
			return f.Shown
		}
	}
	return l.Path + " " + strconv.Itoa(item)
}

// sentence gives "on EnterPlayer from hero, send Play to door_sfx with 1, 0.5 and the argument key".
func sentence(fields []form.Field) string {
	var when, from, action string
	var parameters []form.Field
	var argument form.Field
	for _, f := range fields {
		switch {
		case f.Label == "event received":
			when = "on " + f.Shown
		case f.Label == "time":
			when = "at " + f.Shown
		case f.Label == "event sent":
			action = ", send " + f.Shown + action
		case f.Label == "target":
			action += " to " + f.Shown
		case f.Label == "argument":
			argument = f
		case f.Label == "required sender" && f.Target != nil:
			from = " from " + f.Shown
		case f.Editor == form.NumberOrAsset:
			parameters = append(parameters, f)
		}
	}
	return when + from + action + with(parameters, argument)
}

func with(parameters []form.Field, argument form.Field) string {
	var words []string
	told := 0
	for _, f := range parameters {
		words = append(words, f.Shown)
		if f.Target != nil && f.Target.Key != argument.Value { // SetText holds its text in both
			told = len(words)
		}
	}
	text := strings.Join(words[:told], ", ")
	switch {
	case argument.Target != nil && told > 0:
		text += " and the argument " + argument.Shown
	case argument.Target != nil:
		text = "the argument " + argument.Shown
	case told == 0:
		return ""
	}
	return " with " + text
}
