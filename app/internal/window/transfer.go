package window

import (
	"context"
	"errors"
	"fmt"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/formats/archive"
)

// clipboard is the entries last copied. Their bytes are read when they are pasted.
type clipboard struct {
	from    *archiveTab
	entries []*archive.Entry
}

func (c clipboard) usable() bool { return c.from != nil }

func (t *archiveTab) copy() {
	t.w.clipboard = clipboard{t, t.tree.Chosen()}
	t.status.flash("Copied " + t.named(t.w.clipboard.entries) + ". Paste into another archive.")
	t.w.refresh()
}

func (t *archiveTab) paste() {
	t.copyFrom(t.w.clipboard.from, t.w.clipboard.entries, t.chosenPlace())
}

// copyFrom brings in entries of another tab. One that fails stops no other.
func (t *archiveTab) copyFrom(other *archiveTab, entries []*archive.Entry, place string) {
	from := other.state.Contents
	entries = current(content.NewView(from, asset.Surroundings{}), entries)
	title := "Copy " + other.named(entries)
	t.edit(edit{title: title, change: func(ctx context.Context, draft *asset.View, progress document.Progress) (asset.Notes, error) {
		var lines asset.Notes
		var failures []error
		for at, e := range entries {
			progress(float64(at) / float64(len(entries)))
			notes, err := content.Copy(ctx, draft, content.NewView(from, asset.Surroundings{}), e, place)
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if err != nil {
				failures = append(failures, fmt.Errorf("%s: %w", e.Name, err))
				notes = asset.Notes{{Words: fmt.Sprintf("not copied: %v.", err)}}
			}
			for _, note := range notes {
				lines.Tell(note.Code, "%s: %s", e.Name, note.Words)
			}
		}
		if len(failures) == len(entries) {
			return nil, errors.Join(failures...)
		}
		return lines, nil
	}, done: func(bool) {
		if len(entries) == 1 && t.state.Contents.Entry(entries[0].Key) != nil {
			t.goTo(outline.Node{Kind: outline.Entry, ID: entries[0].Key})
		}
	}})
}

// dragged follows rows of the tree: entries go to a layer, a folder or another tab, and a layer to another's position.
func (t *archiveTab) dragged(from int, at fyne.Position, done bool) {
	list, rows := t.sidebar.list, t.tree.Rows()
	if from >= len(rows) || rows[from].Kind != outline.Entry && rows[from].Kind != outline.Place {
		return
	}
	over, _ := list.IndexAt(at)
	hint, act := t.dragOutcome(rows[from], over, t.w.strip.IndexAt(at))
	if act == nil {
		over = -1
	}
	if !done {
		list.SetTarget(over)
		t.status.flash(hint)
	} else if t.status.flash(""); act != nil {
		act()
	}
}

// dragOutcome says what letting go over a row or a tab would do, and returns how to do it.
func (t *archiveTab) dragOutcome(from outline.Row, row, tab int) (hint string, act func()) {
	format := t.state.Contents.Format
	carried := func() []*archive.Entry {
		switch {
		case t.tree.Selected(from.Node):
			return t.tree.Chosen()
		case from.Entry != nil:
			return []*archive.Entry{from.Entry}
		}
		return t.tree.Members(from.Node)
	}
	if tab >= 0 {
		if to, ok := t.w.pages[tab].(*archiveTab); ok && to != t {
			return "Copy to " + to.state.Name, func() {
				t.w.bringForward(to)
				to.copyFrom(t, carried(), "")
			}
		}
	}
	if row < 0 {
		return "", nil
	}
	onto := t.tree.Rows()[row].Node
	switch place := t.tree.PlaceOf(onto); {
	case place == t.tree.PlaceOf(from.Node):
	case from.Kind == outline.Place && place != "" && format.PlaceTypes != nil:
		return "Put it where " + t.tree.PlaceLabel(place) + " is", func() { t.moveLayer(from.ID, t.placeIndex(place)) }
	case from.Kind == outline.Entry && place != "":
		return "Move to " + t.tree.PlaceLabel(place), func() { t.move(carried(), place) }
	case from.Kind == outline.Entry && format.Folders && (onto.Kind == outline.Root || onto.Kind == outline.Entry):
		return "Move to the top", func() { t.move(carried(), "") }
	}
	return "", nil
}
