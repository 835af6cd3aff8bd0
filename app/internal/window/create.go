package window

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/unpacked"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/assets/theme"
	"rummage/formats"
	"rummage/formats/archive"
)

// askForVariant asks for a game, and then for a platform if it has several.
func (w *Window) askForVariant(title, explanation string, chosen func(archive.Variant)) {
	var games [][]archive.Variant
	var rows []parts.Row
	containers := formats.Containers()
	slices.SortStableFunc(containers, func(a, b *archive.Format) int { return len(a.Variants) - len(b.Variants) })
	for _, format := range containers {
		for _, variant := range format.Variants {
			at := slices.IndexFunc(rows, func(row parts.Row) bool { return row.Text == variant.Game })
			if at < 0 {
				row := parts.Row{Icon: theme.ArchiveIcon, Text: variant.Game, Detail: strings.TrimSuffix(format.Title+", "+variant.Platform, ", ")}
				games, rows = append(games, []archive.Variant{variant}), append(rows, row)
			} else {
				games[at], rows[at].Detail = append(games[at], variant), format.Title
			}
		}
	}
	w.dialogs.Choose(title, explanation, "Next", rows, func(game int) {
		variants := games[game]
		if len(variants) == 1 {
			chosen(variants[0])
			return
		}
		var platforms []parts.Row
		for _, variant := range variants {
			platforms = append(platforms, parts.Row{Text: variant.Platform})
		}
		w.dialogs.Choose(variants[0].Game, "On which platform?", "Create", platforms, func(platform int) { chosen(variants[platform]) })
	})
}

func (w *Window) askForNewArchive() {
	w.askForVariant("New archive", "Which game is it for?", func(variant archive.Variant) { w.newArchive(variant.Empty(), "Untitled") })
}

func (w *Window) newArchive(empty *archive.Contents, name string) *archiveTab {
	doc := document.New(empty, name+empty.Format.Extensions[0], w.Store)
	t := newArchiveTab(w, doc, outline.NewIndex(empty, w.settings.order()))
	w.addPage(t, true)
	return t
}

func (w *Window) askForFolderToPack() {
	request := picker.Request{Want: picker.Folder, Title: "New archive from a folder", Verb: "Choose", Folder: w.settings.folder(importFolderKey)}
	w.pick(request, func(paths []string) { w.packFolder(paths[0], func() {}) })
}

// packFolder opens, unsaved, the archive that a folder's files make. It asks for the game unless the folder says.
func (w *Window) packFolder(folder string, done func()) {
	name := filepath.Base(folder)
	pack := func(variant string) {
		w.inBackground("Reading "+name, func(ctx context.Context) (func(), error) {
			packed, err := unpacked.Pack(ctx, folder, variant, "")
			return func() {
				w.settings.setFolder(archiveFolderKey, filepath.Dir(folder))
				w.showPacked(packed, strings.TrimSuffix(name, filepath.Ext(name)))
				done()
			}, err
		})
	}
	if unpacked.Described(folder) {
		pack("")
		return
	}
	w.askForVariant("Make an archive of "+name, "Which game is it for?", func(variant archive.Variant) { pack(variant.Name) })
}

func (w *Window) showPacked(packed *unpacked.Packed, name string) {
	c := packed.Contents
	t := w.newArchive(&archive.Contents{Format: c.Format, Game: c.Game, Platform: c.Platform, Attrs: c.Attrs}, name)
	t.edit(edit{title: "Add the folder's files", change: func(_ context.Context, draft *asset.View, _ document.Progress) (asset.Notes, error) {
		*draft.Contents = *c.Clone()
		return packed.Notes, nil
	}})
}
