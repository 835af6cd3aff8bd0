package window

import (
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

// selectedPlace is the layer or folder that is selected alone.
func (t *archiveTab) selectedPlace() (archive.Place, bool) {
	if focus := t.tree.Lead(); focus.Kind == outline.Place && !t.tree.Several() {
		return t.state.Contents.Place(focus.ID)
	}
	return archive.Place{}, false
}

func (t *archiveTab) move(entries []*archive.Entry, place string) {
	t.edit(edit{title: "Move " + t.named(entries), change: quick(func(draft *asset.View) (asset.Notes, error) {
		return content.Move(draft, current(draft, entries), place)
	}), done: func(bool) { t.selectMoved(entries, place) }})
}

// selectMoved finds entries by their bytes, as a key may be made from the place.
func (t *archiveTab) selectMoved(entries []*archive.Entry, place string) {
	names := map[*archive.Data][]string{}
	for _, e := range entries {
		names[e.Data] = append(names[e.Data], e.Name)
	}
	t.goToEntries(slices.DeleteFunc(slices.Clone(t.state.Contents.Entries()), func(e *archive.Entry) bool {
		return e.Place != place || !slices.Contains(names[e.Data], e.Name)
	}))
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
		t.edit(edit{title: "Add a layer", change: quick(func(draft *asset.View) (asset.Notes, error) {
			id = content.AddPlace(draft.Contents, kinds[at])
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
	t.edit(edit{title: "Move " + t.tree.PlaceLabel(id), change: quick(func(draft *asset.View) (asset.Notes, error) {
		return nil, content.MovePlace(draft.Contents, id, to)
	})})
}
