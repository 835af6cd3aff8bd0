package actions

import (
	"fmt"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/workspace"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

// EditText takes what was typed in the editor. failed shows an error there.
func EditText(c *Context, e *archive.Entry, text string, failed func(error)) {
	c.Archive.Apply(workspace.Edit{
		Title: "Edit " + e.Name,
		Change: func(_ workspace.Job, draft *asset.View) (asset.Notes, error) {
			return content.SetWords(draft, e.Key, text)
		},
		Done: func(changed bool, _ asset.Notes) {
			if editor := c.Stage.Editor(); !changed && editor != nil && c.Archive.Tree.One() == e {
				editor.Set(text, true)
			}
		},
		Failed: func(err error) {
			if editor := c.Stage.Editor(); editor != nil && editor.Editing() {
				failed(err)
				return
			}
			// The editor is gone, so the typing must not go with it.
			keep := parts.Action{Label: "Copy my text", Run: func() { fyne.CurrentApp().Clipboard().SetContent(text) }}
			c.Banner.Fail(fmt.Errorf("%s was not changed: %w", e.Name, err), keep)
		},
	})
}

// ifUnusedOrConfirmed goes on at once if nothing refers to entries, and asks first otherwise.
func ifUnusedOrConfirmed(c *Context, entries []*archive.Entry, verb, consequence string, proceed func()) {
	view := c.Archive.View
	c.Archive.Run("Looking for uses", func(job workspace.Job) (func(), error) {
		warnings, err := content.InUse(job, view, entries)
		if len(warnings) == 0 {
			return proceed, err
		}
		return func() {
			explanation := firstFew(warnings.Lines(), 6, "And %d more.") + "\n\n" + consequence
			question := verb + " " + c.Archive.Named(entries) + "?"
			c.Dialogs.Ask(question, explanation, parts.Action{Label: verb, Run: proceed}, parts.Cancel)
		}, err
	}, func(error) { proceed() }) // with no links there is nothing to warn of, and the edit can be undone
}

// Remove removes the selection.
func Remove(c *Context) {
	a, tree := c.Archive, c.Archive.Tree
	entries, lead := tree.Chosen(), tree.Lead()
	wholePlace := tree.OnePlace() && content.CanRemovePlaces(a.State.Contents.Format) && !tree.Filter().Active()
	title := a.Named(entries)
	if wholePlace {
		title = tree.PlaceLabel(lead.ID)
	}
	change := func(_ workspace.Job, draft *asset.View) (asset.Notes, error) {
		if wholePlace {
			return nil, content.RemovePlace(draft, lead.ID)
		}
		return nil, content.Remove(draft, workspace.Current(draft.Contents, entries))
	}
	ifUnusedOrConfirmed(c, entries, "Remove", "What uses it will no longer find it.", func() {
		row := tree.Find(tree.Focus())
		a.Apply(workspace.Edit{Title: "Remove " + title, Change: change, Done: func(bool, asset.Notes) {
			// The next entry takes the selection, so that Delete can be pressed again.
			if rows := tree.Rows(); row >= 0 && row < len(rows) && rows[row].Entry != nil && len(entries) == 1 {
				a.GoTo(rows[row].Node)
			}
		}})
	})
}

// Move asks where the selection is to go.
func Move(c *Context) {
	a := c.Archive
	contents, entries := a.State.Contents, a.Tree.Chosen()
	title := "Move " + a.Named(entries)
	if contents.Format.Folders {
		const question = "To which folder? It is made if need be. Leave it empty for the top."
		c.Dialogs.Prompt(title, question, entries[0].Place, "Move", func(folder string) error {
			place, err := content.FindPlace(contents, folder) // for folders it changes nothing
			if err == nil {
				a.Move(entries, place)
			}
			return err
		})
		return
	}
	var rows []parts.Row
	for _, p := range contents.Places {
		rows = append(rows, parts.Row{Icon: theme.LayerIcon, Text: a.Tree.PlaceLabel(p.ID), Detail: p.Type})
	}
	question := "To which " + contents.Format.PlaceNoun + "?"
	c.Dialogs.Choose(title, question, "Move", rows, func(at int) { a.Move(entries, contents.Places[at].ID) })
}

// AddLayer asks which kind of layer to add.
func AddLayer(c *Context) {
	kinds := c.Archive.State.Contents.Format.PlaceTypes(c.Archive.State.Contents)
	var rows []parts.Row
	for _, kind := range kinds {
		rows = append(rows, parts.Row{Icon: theme.LayerIcon, Text: kind.Name, Detail: kind.Type})
	}
	c.Dialogs.Choose("Add a layer", "What is it to hold?", "Add", rows, func(at int) { c.Archive.AddLayer(kinds[at]) })
}
