package window

import (
	"context"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
)

// edit is one undoable change.
type edit struct {
	title string // as Undo will name it
	// change runs off the UI thread, and returns what the user should know.
	change func(ctx context.Context, draft *asset.View, progress document.Progress) (notes asset.Notes, err error)
	// done and failed run on it. Both may be nil.
	done   func(changed bool)
	failed func(error)
}

func (t *archiveTab) edit(e edit) {
	var notes asset.Notes
	var changed bool
	view := t.freshView()
	t.run(job{title: e.title, work: func(ctx context.Context, progress document.Progress) (err error) {
		changed, err = t.doc.Apply(ctx, e.title, func(draft *archive.Contents) (err error) {
			notes, err = e.change(ctx, view().Of(draft), progress)
			return err
		})
		return err
	}, then: func(err error) {
		t.banner.Clear()
		switch {
		case err != nil && e.failed != nil:
			e.failed(err)
			return
		case err != nil:
			t.fail(fmt.Errorf("%s failed: %w", e.title, err))
			return
		case len(notes) > 0:
			t.banner.Tell(parts.Notice{Severity: parts.Warning, Lines: notes.Lines()})
		}
		t.status.flash(map[bool]string{true: e.title + ": done. Ctrl+Z undoes it.", false: "Nothing changed."}[changed])
		t.lastNotes = notes
		if e.done != nil {
			e.done(changed)
		}
	}})
}

// quick adapts a change that needs neither cancelling nor progress.
func quick(change func(draft *asset.View) (asset.Notes, error)) func(context.Context, *asset.View, document.Progress) (asset.Notes, error) {
	return func(_ context.Context, draft *asset.View, _ document.Progress) (asset.Notes, error) {
		return change(draft)
	}
}

// current returns entries as draft has them: earlier jobs may have changed or removed some.
func current(draft *asset.View, entries []*archive.Entry) []*archive.Entry {
	var now []*archive.Entry
	for _, e := range entries {
		if e := draft.Entry(e.Key); e != nil {
			now = append(now, e)
		}
	}
	return now
}

// named is "wall.tga" or "3 files".
func (t *archiveTab) named(entries []*archive.Entry) string {
	if len(entries) == 1 {
		return entries[0].Name
	}
	return asset.Count(len(entries), asset.EntryNoun(t.state.Contents.Format))
}

func (t *archiveTab) undo() {
	t.travel("Undid", t.doc.Undo, func(s document.State) string { return s.Undo })
}
func (t *archiveTab) redo() {
	t.travel("Redid", t.doc.Redo, func(s document.State) string { return s.Redo })
}

func (t *archiveTab) travel(verb string, move func(), title func(document.State) string) {
	var moved string
	t.run(job{title: "Undoing", work: func(context.Context, document.Progress) error {
		moved = title(t.doc.State())
		move()
		return nil
	}, then: func(error) {
		if t.banner.Clear(); moved != "" {
			t.status.flash(verb + ": " + moved)
		}
	}})
}

func (t *archiveTab) revert(change document.Change) {
	key := change.Entry().Key
	t.edit(edit{title: "Revert " + change.Entry().Name, change: quick(func(draft *asset.View) (asset.Notes, error) {
		state := t.doc.State()
		if at := slices.IndexFunc(state.Changes, func(c document.Change) bool { return c.Entry().Key == key }); at >= 0 {
			return nil, content.Revert(draft, state.Saved, state.Changes[at])
		}
		return nil, nil
	})})
}
