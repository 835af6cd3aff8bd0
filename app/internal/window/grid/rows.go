package grid

import (
	"fmt"
	"slices"
	"strings"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/window/parts"
)

type rowKind int

const (
	groupRow rowKind = iota
	itemRow          // of a list, over its fields
	valueRow
	flagRow
	gapRow
)

// row is one line of the grid.
type row struct {
	kind           rowKind
	id             string
	depth          int
	label, detail  string
	foldable, open bool
	changed        bool

	fields []*form.Field // one for each cell
	boxes  []box         // of a row of flags, one for each cell
	list   *form.List    // that a group can add to, or that the row is an item of
	item   int
}

func (r row) isItem() bool { return r.list != nil && r.kind != groupRow }

// flattener lists the rows that are not folded away. A filter shows what matches, whatever is folded.
type flattener struct {
	form    *form.Form
	words   []string
	toggled map[string]bool
	width   float32
	rows    []row
}

const gapsTitle = "Bytes not explained"

func flatten(f *form.Form, filter string, toggled map[string]bool, width float32) []row {
	t := &flattener{form: f, words: strings.Fields(strings.ToLower(filter)), toggled: toggled, width: width}
	for _, group := range f.Groups {
		t.group(group)
	}
	if len(f.Gaps) > 0 && t.matches(gapsTitle) {
		t.gaps()
	}
	return t.rows
}

func (t *flattener) matches(texts ...string) bool {
	if len(t.words) == 0 {
		return true
	}
	text := strings.ToLower(strings.Join(texts, " "))
	return !slices.ContainsFunc(t.words, func(word string) bool { return !strings.Contains(text, word) })
}

// over adds a row that folds, and those that children adds beneath it.
func (t *flattener) over(r row, openAtFirst, matches bool, children func()) {
	r.foldable, r.open = true, openAtFirst != t.toggled[r.id] || len(t.words) > 0
	at := len(t.rows)
	t.rows = append(t.rows, r)
	if r.open {
		children()
	}
	if !matches && len(t.rows) == at+1 {
		t.rows = t.rows[:at]
	}
}

func (t *flattener) group(group form.Group) {
	var fields []*form.Field
	for at := range t.form.Fields {
		if f := &t.form.Fields[at]; f.Group == group.Title {
			fields = append(fields, f)
		}
	}
	isPosition := func(f *form.Field) bool { return f.Label == "position" && f.List == "" }
	if at := slices.IndexFunc(fields, isPosition); at > 0 { // it is looked for first, wherever it is stored
		position := prefix(fields[at:], isPosition)
		fields = slices.Concat(position, fields[:at], fields[at+len(position):])
	}
	r := row{kind: groupRow, id: "group " + group.Title, label: group.Title, changed: anyChanged(fields)}
	for at := range t.form.Lists {
		if l := &t.form.Lists[at]; l.Group == group.Title {
			r.list, r.detail = l, fmt.Sprint(len(l.Items))
		}
	}
	if fields == nil && r.list == nil {
		return
	}
	t.over(r, !group.Folded, t.matches(group.Title), func() {
		for len(fields) > 0 {
			first := fields[0]
			run := prefix(fields, func(f *form.Field) bool { return f.List == first.List && f.Item == first.Item })
			if list := t.form.List(first.List); list != nil {
				t.item(list, run)
			} else {
				t.values(run, 1, group.Title)
			}
			fields = fields[len(run):]
		}
	})
}

func prefix(fields []*form.Field, belongs func(*form.Field) bool) []*form.Field {
	count := 1
	for count < len(fields) && belongs(fields[count]) {
		count++
	}
	return fields[:count]
}

func anyChanged(fields []*form.Field) bool {
	return slices.ContainsFunc(fields, func(f *form.Field) bool { return f.Changed })
}

func (t *flattener) item(list *form.List, fields []*form.Field) {
	item := fields[0].Item
	r := row{kind: itemRow, id: form.ItemPath(list.Path, item), depth: 1, label: list.Items[item]}
	r.list, r.item, r.changed = list, item, anyChanged(fields)
	if fields[0].Label != "" {
		t.over(r, false, t.matches(list.Group, r.label), func() { t.values(fields, 2, list.Group+" "+r.label) })
		return
	}
	r.kind, r.label, r.fields = valueRow, fmt.Sprintf("%s %d", parts.Capital(list.Path), item), fields
	if t.matches(list.Group, r.label, fields[0].Shown) {
		t.rows = append(t.rows, r)
	}
}

// values adds the rows of some fields. A filter may also match the headings that they are under.
func (t *flattener) values(fields []*form.Field, depth int, under string) {
	for len(fields) > 0 {
		first := fields[0]
		cells := prefix(fields, func(f *form.Field) bool { return f.Part != "" && f.Label == first.Label })
		fields = fields[len(cells):]
		r := row{kind: valueRow, id: first.Path, depth: depth, label: parts.Capital(first.Label), fields: cells}
		r.changed = anyChanged(cells)
		texts := []string{under, first.Label}
		for _, f := range cells {
			texts = append(texts, f.Path, f.Shown)
		}
		switch {
		case first.Editor == form.Flags:
			t.over(r, first.Choices != nil, t.matches(texts...), func() { t.flags(first, depth+1, under) })
		case t.matches(texts...):
			t.rows = append(t.rows, r)
		}
	}
}

func (t *flattener) gaps() {
	total := 0
	for _, gap := range t.form.Gaps {
		total += gap.Size
	}
	t.over(row{kind: groupRow, id: gapsTitle, label: gapsTitle, detail: fmt.Sprint(total)}, false, true, func() {
		for _, gap := range t.form.Gaps {
			label := fmt.Sprintf("%d at 0x%X", gap.Size, gap.Offset)
			t.rows = append(t.rows, row{kind: gapRow, id: label, depth: 1, label: label, detail: gap.Shown})
		}
	})
}
