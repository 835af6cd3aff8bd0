package window

import (
	"context"
	"path/filepath"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/picker"
)

func (t *archiveTab) askForFiles(want picker.Want, title, verb string, chosen func([]string)) {
	t.w.pick(picker.Request{Want: want, Title: title, Verb: verb, Folder: t.w.settings.folder(importFolderKey)}, func(paths []string) {
		t.w.settings.setFolder(importFolderKey, filepath.Dir(paths[0]))
		chosen(paths)
	})
}

func (t *archiveTab) askToReplace() {
	e := t.tree.One()
	t.askForFiles(picker.Files, "Replace "+e.Name, "Replace", func(paths []string) { t.drop(paths, target{entry: e, place: e.Place}) })
}

func (t *archiveTab) askToAdd() { t.askToDrop(picker.Files, "Add files") }

func (t *archiveTab) askToDrop(want picker.Want, title string) {
	place := t.chosenPlace()
	t.askForFiles(want, title, "Add", func(paths []string) { t.drop(paths, target{place: place}) })
}

// askToAddAs adds files as a type that the user names, where the usual one is not wanted.
func (t *archiveTab) askToAddAs() {
	o := t.importOptions()
	o.Place = t.chosenPlace()
	example := map[bool]string{false: "SNDS for a streamed sound, or MODL", true: "vbm to make numbered pictures one animation"}[t.state.Contents.Format.NamesAreFiles]
	t.askForFiles(picker.Files, "Add files as a type", "Next", func(paths []string) {
		t.w.dialogs.Prompt("Add as which type?", "For example "+example+". Leave it empty to add the bytes as they are.", "", "Add", func(entryType string) error {
			o.Type, o.Raw = entryType, entryType == ""
			var results []content.Dropped
			var gathered content.Gathered
			t.edit(edit{title: "Add " + asset.Count(len(paths), "file"), change: func(ctx context.Context, draft *asset.View, progress document.Progress) (_ asset.Notes, err error) {
				gathered = content.Gather(ctx, paths)
				results, err = content.Drop(ctx, draft, nil, content.Additions(draft.Contents, gathered.Files, o), o, progress)
				return nil, err
			}, done: func(bool) { t.reportDrop(results, gathered.Failures) }})
			return nil
		})
	})
}

// chosenPlace is where the user means new entries to go: "" leaves it to their type.
func (t *archiveTab) chosenPlace() string {
	if focus := t.tree.Lead(); focus.Kind == outline.Place || t.state.Contents.Format.Folders {
		return t.tree.PlaceOf(focus)
	}
	return ""
}
