package viewer

import (
	"cmp"
	"context"
	"strings"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/asset/form"
	"rummage/app/internal/compare"
	"rummage/app/internal/content"
	"rummage/app/internal/window/grid"
	"rummage/formats/archive"
	"rummage/preview"
)

func newGrid(hooks Hooks) *grid.Grid {
	own := grid.Hooks{
		Icon:  func(typeCode string) fyne.Resource { return Icon(&archive.Entry{Type: typeCode}) },
		Leave: hooks.Leave, Entered: hooks.Entered,
	}
	if hooks.Follow != nil {
		own.Follow = func(to form.Target) {
			hooks.Follow(asset.Reference{Key: to.Key, Name: to.Name, Type: to.Type, Archive: to.Archive})
		}
	}
	return grid.New(own)
}

// SetFields shows the fields that some entries share, whatever else they could be shown as.
func (v *Viewer) SetFields(source *Source, entries []*archive.Entry) {
	l := loading{Viewer: v, source: source, entry: entries[0]}
	if len(entries) == 1 && (l.entry.Data.Size() == 0 || l.entry.Data.Err() != nil) {
		v.Set(source, l.entry, false) // which says what is wrong with it
		return
	}
	v.halt()
	v.entry = nil
	v.task.Start(func(ctx context.Context) (func(), error) { return l.fields(ctx, entries) }, l.failed, nil)
}

func (l loading) fields(ctx context.Context, entries []*archive.Entry) (func(), error) {
	shared, err := content.SharedFields(ctx, l.source.View, cmp.Or(l.source.Saved, l.source.View), entries)
	subject := grid.Subject{Form: shared, ID: strings.Join(asset.Keys(entries), " ")}
	if edit := l.hooks.EditFields; edit != nil {
		subject.Apply = func(what string, edits []form.Edit) { edit(entries, what, edits) }
	}
	return func() {
		l.grid().Set(subject)
		l.hold(l.grid(), nil, nil)
		if l.wanted.withGrid != nil {
			l.wanted.withGrid(l.grid())
		}
	}, err
}

// Grid is the pane of fields, if it shows.
func (v *Viewer) Grid() *grid.Grid {
	shown, _ := v.Held().(*grid.Grid)
	return shown
}

// WithGrid does something in the pane of fields, now or as soon as it is ready.
func (v *Viewer) WithGrid(do func(*grid.Grid)) {
	if v.task.Running() {
		v.wanted.withGrid = do
	} else if v.Grid() != nil {
		do(v.Grid())
	}
}

// leaveGrid sees that no typing is lost, and that none goes on into a grid that is out of sight.
func (v *Viewer) leaveGrid() {
	if shown := v.Grid(); shown != nil {
		shown.Clear()
	}
}

// ranges shows an entry's bytes beside the fields that they hold. It gives nil if none are known.
func (l loading) ranges() func() {
	f, err := content.Fields(l.source.View, l.entry)
	if err != nil || len(f.Fields) == 0 {
		return nil
	}
	data, err := l.entry.Data.Seekable()
	if err != nil {
		return nil
	}
	var fields []preview.Field
	for _, r := range f.Ranges() {
		field := preview.Field{Name: r.Name, Value: r.Words, Offset: int64(r.Offset), Size: int64(r.Size)}
		fields = append(fields, field)
	}
	return func() {
		l.inspector().Set(fields, data, data.Size(), 0)
		l.hold(l.inspector(), nil, nil)
	}
}

// changedFields has a line for each value that a field had or has.
func changedFields(older, newer Side) []preview.DiffLine {
	var lines []preview.DiffLine
	for _, change := range compare.Fields(older.Source.View, newer.Source.View, older.Entry, newer.Entry) {
		old, now := change.Words()
		if change.Old != nil {
			lines = append(lines, preview.DiffLine{Kind: preview.DiffRemoved, Text: change.Path + ": " + old})
		}
		if change.New != nil {
			lines = append(lines, preview.DiffLine{Kind: preview.DiffAdded, Text: change.Path + ": " + now})
		}
	}
	return lines
}
