package stage

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

// The headings of the table, but for that of the place, which is the format's own word.
const (
	byName    = "Name"
	byType    = "Type"
	byMeasure = "Measure"
	bySize    = "Size"
	byID      = "ID"
)

// table shows a group's entries as rows that sort by any column.
type table struct {
	*parts.Table
	archive  *workspace.Archive
	selected func(*archive.Entry) bool
	source   *viewer.Source
	given    []*archive.Entry
	entries  []*archive.Entry // as they are sorted
	measures viewer.Lazy[*archive.Entry, asset.Measure]
	sorting  viewer.Task
}

func newTable(a *workspace.Archive, selected func(*archive.Entry) bool) *table {
	t := &table{archive: a, selected: selected}
	t.Table = parts.NewTable(t.row)
	t.measures.Arrived = t.refresh
	t.OnSorted = func() {
		t.List.JumpTo(0)
		t.sort()
	}
	return t
}

func (t *table) refresh() { t.List.SetCount(len(t.entries)) }

// set keeps the scroll and the cursor if it is the same group.
func (t *table) set(source *viewer.Source, entries []*archive.Entry, same bool) {
	if same && source == t.source && slices.Equal(entries, t.given) {
		t.refresh()
		return
	}
	t.measures.Reset(source.Measure)
	t.source, t.given = source, entries
	if !same || t.Sort.Title == "" { // or the rows would jump about until they are sorted
		t.entries = entries
	}
	if !same {
		t.List.Cursor = -1
		t.List.SetCount(0)
	}
	t.SetColumns(t.columns())
	t.refresh()
	t.sort()
	t.measures.Task.Linger()
}

func (t *table) release() {
	t.sorting.Stop()
	t.measures.Reset(nil)
	t.source, t.given, t.entries = nil, nil, nil
	t.refresh()
}

func placeLabel(index *outline.Index, format *archive.Format, e *archive.Entry) string {
	if format.Folders {
		return e.Place
	}
	return index.PlaceLabel(e.Place)
}

func (t *table) row(index int) parts.Row {
	if index >= len(t.entries) {
		return parts.Row{} // the list is about to be told
	}
	e := t.entries[index]
	place := placeLabel(t.archive.Tree.Index, t.source.Format, e)
	return parts.Row{
		Icon: viewer.Icon(e), Text: cmp.Or(e.Name, e.Key),
		Cells:    [parts.MostCells]string{e.TypeName, t.measures.Of(e).Words, asset.Size(e.Data.Size()), e.Key, place},
		Selected: t.selected(e), Changed: t.archive.Changed(e.Key), Bad: e.Data.Err() != nil,
	}
}

// columns are as wide as a sample of the entries needs. One that would say the same of them all is left out.
func (t *table) columns() []parts.TableColumn {
	const sampled, icon, widest = 64, 44, 300
	column := func(title string, least float32, text func(*archive.Entry) string) parts.TableColumn {
		texts := []string{title + "   "}
		for at := 0; at < len(t.given); at += 1 + len(t.given)/sampled {
			texts = append(texts, text(t.given[at]))
		}
		width := min(parts.CellWidth(slices.Compact(texts)...), widest)
		return parts.TableColumn{Title: title, Width: width, Least: least}
	}
	format, first := t.source.Format, t.given[0]
	name := column(byName, 164, func(e *archive.Entry) string { return e.Name })
	name.Width = name.Width*1.1 + icon
	kind := column(byType, 92, func(e *archive.Entry) string { return e.TypeName })
	id := column(byID, 74, func(e *archive.Entry) string { return e.Key })
	id.Width += 3
	place := column(strings.TrimSuffix(parts.Sentence(format.PlaceNoun), "."), 64,
		func(e *archive.Entry) string { return placeLabel(t.archive.Tree.Index, format, e) })
	if format.NamesAreFiles {
		id.Title = ""
	}
	if !slices.ContainsFunc(t.given, func(e *archive.Entry) bool { return e.Type != first.Type }) {
		kind.Title = ""
	}
	if !slices.ContainsFunc(t.given, func(e *archive.Entry) bool { return e.Place != first.Place }) {
		place.Title = ""
	}
	size := parts.CellWidth("999.9 MB")
	return []parts.TableColumn{
		name, kind,
		{Title: byMeasure, Width: parts.CellWidth("256×256, 10 frames"), Least: 66, Trailing: true},
		{Title: bySize, Width: size, Least: size, Trailing: true},
		id, place,
	}
}

// sort runs off the UI thread, as a measure may take reading every entry.
func (t *table) sort() {
	if t.Sort.Title == "" {
		return
	}
	source, index, given, by := t.source, t.archive.Tree.Index, t.given, t.Sort
	t.sorting.Start(func(ctx context.Context) (func(), error) {
		entries, err := sorted(ctx, source, index, given, by)
		return func() {
			t.entries = entries
			if at := slices.IndexFunc(entries, t.selected); at >= 0 {
				t.List.Cursor = at
			}
			t.refresh()
		}, err
	}, t.archive.On.Failed, func() { t.archive.On.News("Sorting by " + strings.ToLower(by.Title) + "…") })
	t.sorting.Linger()
}

// sortKey is compared field by field. Its rank holds in both directions, so that seconds and pixels stay apart.
type sortKey struct {
	rank   int
	amount float64
	text   string
	entry  *archive.Entry
}

func sorted(
	ctx context.Context, source *viewer.Source, index *outline.Index, entries []*archive.Entry, by parts.Sort,
) ([]*archive.Entry, error) {
	keys := make([]sortKey, len(entries))
	for at, e := range entries {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		keys[at] = keyOf(ctx, source, index, e, by.Title)
	}
	compareTexts := content.CompareNames
	if by.Title == byID { // hex digits are no runs of numbers
		compareTexts = strings.Compare
	}
	slices.SortFunc(keys, func(a, b sortKey) int {
		order := cmp.Or(cmp.Compare(a.amount, b.amount), compareTexts(a.text, b.text))
		if by.Descending {
			order = -order
		}
		if order = cmp.Or(a.rank-b.rank, order); order != 0 {
			return order
		}
		return cmp.Or(content.CompareNames(a.entry.Name, b.entry.Name), strings.Compare(a.entry.Key, b.entry.Key))
	})
	inOrder := make([]*archive.Entry, len(keys))
	for at, key := range keys {
		inOrder[at] = key.entry
	}
	return inOrder, nil
}

func keyOf(ctx context.Context, source *viewer.Source, index *outline.Index, e *archive.Entry, title string) sortKey {
	const unmeasured = 1 << 20
	key := sortKey{entry: e}
	switch title {
	case byName:
		key.text = e.Name
	case byType:
		key.text = asset.TypeLabel(e)
	case bySize:
		key.amount = float64(e.Data.Size())
	case byID:
		key.text = e.Key
	case byMeasure:
		measure := source.Measure(ctx, e)
		key.rank, key.amount, key.text = source.Type(e).Kind.Order, measure.Amount, measure.Words
		if measure.Words == "" {
			key.rank = unmeasured
		}
	default:
		key.text = placeLabel(index, source.Format, e)
	}
	return key
}
