package window

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"rummage/app/internal/content"
	"rummage/app/internal/content/texts"
	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

// edit is one undoable change.
type edit struct {
	title string // as Undo will name it
	// change runs off the UI thread, and returns what the user should know.
	change func(ctx context.Context, draft *archive.Contents, progress document.Progress) (notes []string, err error)
	// done and failed run on it. Both may be nil.
	done   func(changed bool)
	failed func(error)
}

func (t *archiveTab) edit(e edit) {
	var notes []string
	var changed bool
	t.run(job{title: e.title, work: func(ctx context.Context, progress document.Progress) (err error) {
		changed, err = t.doc.Apply(ctx, e.title, func(draft *archive.Contents) (err error) {
			notes, err = e.change(ctx, draft, progress)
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
			t.banner.Tell(parts.Notice{Severity: parts.Warning, Lines: notes})
		}
		t.status.flash(map[bool]string{true: e.title + ": done. Ctrl+Z undoes it.", false: "Nothing changed."}[changed])
		if e.done != nil {
			e.done(changed)
		}
	}})
}

// quick adapts a change that needs neither cancelling nor progress.
func quick(change func(draft *archive.Contents) ([]string, error)) func(context.Context, *archive.Contents, document.Progress) ([]string, error) {
	return func(_ context.Context, draft *archive.Contents, _ document.Progress) ([]string, error) {
		return change(draft)
	}
}

// current returns entries as draft has them: earlier jobs may have changed or removed some.
func current(draft *archive.Contents, entries []*archive.Entry) []*archive.Entry {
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
	return content.Count(len(entries), content.EntryNoun(t.state.Contents.Format))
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
	t.edit(edit{title: "Revert " + change.Entry().Name, change: quick(func(draft *archive.Contents) ([]string, error) {
		state := t.doc.State()
		if at := slices.IndexFunc(state.Changes, func(c document.Change) bool { return c.Entry().Key == key }); at >= 0 {
			return nil, content.Revert(draft, state.Saved, state.Changes[at])
		}
		return nil, nil
	})})
}

func (t *archiveTab) editText(e *archive.Entry, text string, failed func(error)) {
	t.edit(edit{
		title:  "Edit " + e.Name,
		change: quick(func(draft *archive.Contents) ([]string, error) { return texts.Replace(draft, e.Key, text) }),
		done: func(changed bool) {
			if editor := t.stage.editor(); !changed && editor != nil && t.tree.One() == e {
				editor.Set(text, true)
			}
		},
		failed: func(err error) {
			if editor := t.stage.editor(); editor != nil && editor.Editing() {
				failed(err)
				return
			}
			// The editor is gone, so the typing must not go with it.
			t.banner.Fail(fmt.Errorf("%s was not changed: %w", e.Name, err), parts.Action{Label: "Copy my text", Run: func() { t.w.app.Clipboard().SetContent(text) }})
		},
	})
}

// activate does the natural thing with an entry, at Enter or a double click.
func (t *archiveTab) activate(e *archive.Entry) {
	switch {
	case content.KindOf(e) == content.Nested:
		t.openNested(e)
	case content.KindOf(e) == content.Text || t.stage.editor() != nil:
		t.stage.setMode(previewMode)
		t.stage.viewer.Edit()
	default:
		t.stage.toggle(false)
	}
}

// ifUnusedOrConfirmed goes on at once if nothing refers to entries, and asks first otherwise.
func (t *archiveTab) ifUnusedOrConfirmed(entries []*archive.Entry, verb, consequence string, proceed func()) {
	var warnings []string
	source := t.source
	t.run(job{title: "Looking for uses", work: func(ctx context.Context, _ document.Progress) (err error) {
		warnings, err = source.InUse(ctx, entries)
		return err
	}, then: func(error) { // with no index there is nothing to warn of, and the edit can be undone
		const shown = 6
		if len(warnings) == 0 {
			proceed()
			return
		}
		if len(warnings) > shown {
			warnings = append(warnings[:shown], fmt.Sprintf("And %d more.", len(warnings)-shown))
		}
		t.w.dialogs.Ask(verb+" "+t.named(entries)+"?", strings.Join(warnings, "\n")+"\n\n"+consequence, parts.Action{Label: verb, Run: proceed}, parts.Cancel)
	}})
}

// selectedPlace is the layer or folder that is selected alone.
func (t *archiveTab) selectedPlace() (archive.Place, bool) {
	if focus := t.tree.Lead(); focus.Kind == outline.Place && !t.tree.Several() {
		return t.state.Contents.Place(focus.ID)
	}
	return archive.Place{}, false
}

func (t *archiveTab) remove() {
	entries, title := t.tree.Chosen(), ""
	change := func(draft *archive.Contents) ([]string, error) { return content.Remove(draft, current(draft, entries)) }
	if place, ok := t.selectedPlace(); ok && content.CanRemovePlaces(t.state.Contents.Format) && !t.tree.Filter().Active() {
		title = t.tree.PlaceLabel(place.ID)
		change = func(draft *archive.Contents) ([]string, error) { return content.RemovePlace(draft, place.ID) }
	} else {
		title = t.named(entries)
	}
	t.ifUnusedOrConfirmed(entries, "Remove", "What uses it will no longer find it.", func() {
		row := t.sidebar.list.Cursor
		t.edit(edit{title: "Remove " + title, change: quick(change), done: func(bool) {
			// The next entry takes the selection, so that Delete can be pressed again.
			if rows := t.tree.Rows(); row >= 0 && row < len(rows) && rows[row].Entry != nil && len(entries) == 1 {
				t.goTo(rows[row].Node)
			}
		}})
	})
}

func (t *archiveTab) askToRename() {
	e, format := t.tree.One(), t.state.Contents.Format
	explanation := ""
	if format.NameIsIdentity {
		explanation = "An asset's ID is made from its name. After a rename, whatever refers to the old ID will no longer find it."
	}
	t.w.dialogs.Prompt("Rename "+e.Name, explanation, e.Name, "Rename", func(name string) error {
		if name == e.Name {
			return nil
		}
		// A trial on a copy lets the dialog say what is wrong while it is still open.
		trial, err := t.state.Contents.Clone().Rename(e.Key, name)
		if err != nil {
			return err
		}
		if rename := func() { t.rename(e, name, trial.Key) }; trial.Key == e.Key {
			rename()
		} else {
			t.ifUnusedOrConfirmed([]*archive.Entry{e}, "Rename", "Its ID will change, and they will no longer find it.", rename)
		}
		return nil
	})
}

func (t *archiveTab) rename(e *archive.Entry, name, newKey string) {
	t.edit(edit{title: "Rename " + e.Name, change: quick(func(draft *archive.Contents) ([]string, error) {
		_, err := content.Rename(draft, e, name)
		return nil, err
	}), done: func(bool) { t.goTo(outline.Node{Kind: outline.Entry, ID: newKey}) }})
}

func (t *archiveTab) move(entries []*archive.Entry, place string) {
	t.edit(edit{title: "Move " + t.named(entries), change: quick(func(draft *archive.Contents) ([]string, error) {
		return content.Move(draft, current(draft, entries), place)
	}), done: func(bool) {
		t.tree.Reveal(t.tree.Focus())
		t.sidebar.syncRows()
	}})
}

func (t *archiveTab) askToMove() {
	c, entries := t.state.Contents, t.tree.Chosen()
	title := "Move " + t.named(entries)
	if c.Format.Folders {
		t.w.dialogs.Prompt(title, "To which folder? It is made if need be. Leave it empty for the top.", entries[0].Place, "Move", func(folder string) error {
			place, err := content.FindPlace(c, folder) // for folders it changes nothing
			if err == nil {
				t.move(entries, place)
			}
			return err
		})
		return
	}
	rows := make([]parts.Row, len(c.Places))
	for at, p := range c.Places {
		rows[at] = parts.Row{Icon: theme.LayerIcon, Text: t.tree.PlaceLabel(p.ID), Detail: p.Type}
	}
	t.w.dialogs.Choose(title, "To which "+c.Format.PlaceNoun+"?", "Move", rows, func(at int) { t.move(entries, c.Places[at].ID) })
}

func (t *archiveTab) askToAddLayer() {
	kinds := t.state.Contents.Format.PlaceTypes(t.state.Contents)
	rows := make([]parts.Row, len(kinds))
	for at, kind := range kinds {
		rows[at] = parts.Row{Icon: theme.LayerIcon, Text: kind.Name, Detail: kind.Type}
	}
	t.w.dialogs.Choose("Add a layer", "What is it to hold?", "Add", rows, func(at int) {
		var id string
		t.edit(edit{title: "Add a layer", change: quick(func(draft *archive.Contents) ([]string, error) {
			id = content.AddPlace(draft, kinds[at])
			return nil, nil
		}), done: func(bool) { t.goTo(outline.Node{Kind: outline.Place, ID: id}) }})
	})
}

func (t *archiveTab) placeIndex(id string) int {
	return slices.IndexFunc(t.state.Contents.Places, func(p archive.Place) bool { return p.ID == id })
}

// stepLayer moves the selected layer past its neighbour in the tree, where empty layers are listed apart.
func (t *archiveTab) stepLayer(step int) {
	place, _ := t.selectedPlace()
	places, members := t.state.Contents.Places, t.state.Contents.ByPlace()
	to := t.placeIndex(place.ID) + step
	for len(members[place.ID]) > 0 && to > 0 && to < len(places)-1 && len(members[places[to].ID]) == 0 {
		to += step
	}
	t.moveLayer(place.ID, to)
}

func (t *archiveTab) moveLayer(id string, to int) {
	t.edit(edit{title: "Move " + t.tree.PlaceLabel(id), change: quick(func(draft *archive.Contents) ([]string, error) {
		return nil, content.MovePlace(draft, id, to)
	})})
}
