package form

import (
	"slices"
	"strings"
)

// Change is a field or a list's item that differs between two forms. The side that lacks it is nil.
type Change struct {
	Path     string
	Old, New *Side
}

// Side is a value as it is stored and in plain words. An item has only the words.
type Side struct{ Kind, Value, Shown string }

// Compare lists what differs: fields, then the items that only one side has. What sizes a list is left out.
func Compare(old, now *Form) []Change {
	var changes []Change
	earlier := pairItems(old, now)
	paired := map[*Field]bool{}
	for at, was := range counterparts(old, now, earlier) {
		f := &now.Fields[at]
		paired[was] = true
		switch {
		case was == nil && f.List == "":
			changes = append(changes, Change{f.Path, nil, f.side()})
		case was != nil && was.Value != f.Value && !f.counts():
			changes = append(changes, Change{f.Path, was.side(), f.side()})
		}
	}
	for at := range old.Fields {
		if f := &old.Fields[at]; !paired[f] && f.List == "" {
			changes = append(changes, Change{f.Path, f.side(), nil})
		}
	}
	return append(changes, loneItems(old, now, earlier)...)
}

func (f *Field) side() *Side { return &Side{f.Kind, f.Value, f.Shown} }

func (f *Field) counts() bool { return f.Editor == Locked && strings.HasSuffix(f.Path, "_count") }

func loneItems(old, now *Form, earlier map[string][]int) []Change {
	var changes []Change
	for _, l := range now.Lists {
		for item, was := range earlier[l.Path] {
			if was < 0 {
				changes = append(changes, Change{ItemPath(l.Path, item), nil, &Side{Shown: l.Items[item]}})
			}
		}
	}
	for _, l := range old.Lists {
		kept := make([]bool, len(l.Items))
		for _, was := range earlier[l.Path] {
			if was >= 0 {
				kept[was] = true
			}
		}
		for item, words := range l.Items {
			if !kept[item] {
				changes = append(changes, Change{ItemPath(l.Path, item), &Side{Shown: words}, nil})
			}
		}
	}
	return changes
}

// Counterparts gives for each field of now the one that it was in old, or nil.
func Counterparts(old, now *Form) []*Field { return counterparts(old, now, pairItems(old, now)) }

func counterparts(old, now *Form, earlier map[string][]int) []*Field {
	byPath := make(map[string]*Field, len(old.Fields))
	for at := range old.Fields {
		byPath[old.Fields[at].Path] = &old.Fields[at]
	}
	found := make([]*Field, len(now.Fields))
	for at, f := range now.Fields {
		path := f.Path
		if f.List != "" {
			path = ItemPath(f.List, earlier[f.List][f.Item]) + strings.TrimPrefix(path, ItemPath(f.List, f.Item))
		}
		found[at] = byPath[path]
	}
	return found
}

// pairItems gives for each item of each list the index that it had, or -1. Where a list's length has changed, the
// items that are alike pair first, so that one that is added or removed does not seem to change all after it.
func pairItems(old, now *Form) map[string][]int {
	before, after := old.itemValues(), now.itemValues()
	earlier := map[string][]int{}
	for _, l := range now.Lists {
		earlier[l.Path] = pair(before[l.Path], after[l.Path])
	}
	return earlier
}

func pair(before, after []string) []int {
	earlier := make([]int, len(after))
	if len(before) == len(after) {
		for item := range earlier {
			earlier[item] = item
		}
		return earlier
	}
	alike := map[string][]int{}
	for item, values := range before {
		alike[values] = append(alike[values], item)
	}
	taken := make([]bool, len(before))
	for item, values := range after {
		earlier[item] = -1
		if candidates := alike[values]; len(candidates) > 0 {
			earlier[item], alike[values] = candidates[0], candidates[1:]
			taken[candidates[0]] = true
		}
	}
	next := 0 // an item that was edited follows the one that it followed before
	for item, was := range earlier {
		if was < 0 && next < len(before) && !taken[next] {
			earlier[item], taken[next] = next, true
		}
		next = max(next, earlier[item]+1)
	}
	return earlier
}

func (f *Form) itemValues() map[string][]string {
	values := map[string][]string{}
	for _, l := range f.Lists {
		values[l.Path] = make([]string, len(l.Items))
	}
	for _, field := range f.Fields {
		if field.List != "" {
			values[field.List][field.Item] += field.Value + " "
		}
	}
	return values
}

// Mark notes which fields differ from what is saved.
func (f *Form) Mark(saved *Form) {
	for at, was := range Counterparts(saved, f) {
		field := &f.Fields[at]
		field.Changed = was == nil || was.Value != field.Value
		if was != nil && field.Changed {
			field.Was = was.Shown
		}
	}
}

// Share keeps only the fields that another form has too. An edit is then meant for both.
func (f *Form) Share(other *Form) {
	f.Gaps, f.Notice = nil, ""
	f.keepFieldsOf(other)
	f.keepListsOf(other)
}

func (f *Form) keepFieldsOf(other *Form) {
	byPath := make(map[string]*Field, len(other.Fields))
	for at := range other.Fields {
		byPath[other.Fields[at].Path] = &other.Fields[at]
	}
	kept := f.Fields[:0]
	for _, field := range f.Fields {
		theirs := byPath[field.Path]
		if theirs == nil || !field.meansTheSame(theirs) {
			continue
		}
		field.Changed = field.Changed || theirs.Changed
		if theirs.Was != "" && field.Was != theirs.Was {
			field.Was = "various"
		}
		field.Mixed = field.Mixed || theirs.Value != field.Value
		if field.Editor == Flags {
			field.MixedBits |= uint32(field.Number) ^ uint32(theirs.Number)
		}
		kept = append(kept, field)
	}
	f.Fields = kept
}

// meansTheSame tells apart fields that only happen to have one path, such as two kinds of "shape".
func (f *Field) meansTheSame(other *Field) bool {
	return f.Kind == other.Kind && f.Editor == other.Editor && f.Unit == other.Unit &&
		slices.Equal(f.Choices, other.Choices)
}

func (f *Form) keepListsOf(other *Form) {
	kept := f.Lists[:0]
	for _, l := range f.Lists {
		theirs := other.List(l.Path)
		if theirs == nil {
			continue
		}
		l.Editable = l.Editable && len(l.Items) == len(theirs.Items)
		l.Items = l.Items[:min(len(l.Items), len(theirs.Items))]
		for item, words := range l.Items {
			if words != theirs.Items[item] {
				l.Items[item] = "various"
			}
		}
		kept = append(kept, l)
	}
	f.Lists = kept
}

// Words gives both values for people, exactly where rounding would hide the difference. One that is absent is empty.
func (c Change) Words() (old, now string) {
	if c.Old != nil {
		old = c.Old.Shown
	}
	if c.New != nil {
		now = c.New.Shown
	}
	if old == now && c.Old != nil && c.New != nil {
		return c.Old.Value, c.New.Value
	}
	return old, now
}
