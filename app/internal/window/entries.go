package window

import (
	"context"
	"fmt"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
)

func (t *archiveTab) editText(e *archive.Entry, text string, failed func(error)) {
	t.edit(edit{
		title:  "Edit " + e.Name,
		change: quick(func(draft *asset.View) (asset.Notes, error) { return content.SetWords(draft, e.Key, text) }),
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
	case games.KindOf(e) == asset.Archives:
		t.openNested(e)
	case games.KindOf(e) == asset.Texts || t.stage.editor() != nil:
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
		notes, err := content.InUse(ctx, source.View, entries)
		warnings = notes.Lines()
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

func (t *archiveTab) remove() {
	entries, title := t.tree.Chosen(), ""
	change := func(draft *asset.View) (asset.Notes, error) {
		return nil, content.Remove(draft, current(draft, entries))
	}
	if place, ok := t.selectedPlace(); ok && content.CanRemovePlaces(t.state.Contents.Format) && !t.tree.Filter().Active() {
		title = t.tree.PlaceLabel(place.ID)
		change = func(draft *asset.View) (asset.Notes, error) { return nil, content.RemovePlace(draft, place.ID) }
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
	t.edit(edit{title: "Rename " + e.Name, change: quick(func(draft *asset.View) (asset.Notes, error) {
		_, err := content.Rename(draft, e, name)
		return nil, err
	}), done: func(bool) { t.goTo(outline.Node{Kind: outline.Entry, ID: newKey}) }})
}
