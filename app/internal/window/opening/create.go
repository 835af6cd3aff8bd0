package opening

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/unpacked"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/workspace"
	"rummage/assets/theme"
	"rummage/formats"
	"rummage/formats/archive"
)

// askForVariant asks for a game, and then for a platform if it has several.
func (o *Opener) askForVariant(title string, chosen func(archive.Variant)) {
	var games []parts.Row
	variantsOf := map[string][]archive.Variant{}
	containers := formats.Containers()
	slices.SortStableFunc(containers, func(a, b *archive.Format) int { return len(a.Variants) - len(b.Variants) })
	for _, format := range containers {
		for _, v := range format.Variants {
			variantsOf[v.Game] = append(variantsOf[v.Game], v)
			if at := slices.IndexFunc(games, func(row parts.Row) bool { return row.Text == v.Game }); at >= 0 {
				games[at].Detail = format.Title
				continue
			}
			detail := strings.TrimSuffix(format.Title+", "+v.Platform, ", ")
			games = append(games, parts.Row{Icon: theme.ArchiveIcon, Text: v.Game, Detail: detail})
		}
	}
	o.Dialogs.Choose(title, "Which game is it for?", "Next", games, func(game int) {
		variants := variantsOf[games[game].Text]
		if len(variants) == 1 {
			chosen(variants[0])
			return
		}
		var platforms []parts.Row
		for _, v := range variants {
			platforms = append(platforms, parts.Row{Text: v.Platform})
		}
		choose := func(at int) { chosen(variants[at]) }
		o.Dialogs.Choose(variants[0].Game, "On which platform?", "Create", platforms, choose)
	})
}

// AskForNew asks which kind of empty archive to make.
func (o *Opener) AskForNew() {
	o.askForVariant("New archive", func(variant archive.Variant) {
		o.New(variant.Empty().In(content.CodePage), "Untitled")
	})
}

// New shows an archive that is not on disk. Its name gains the format's extension.
func (o *Opener) New(c *archive.Contents, name string) *workspace.Archive {
	a := o.Workspace.Prepare(document.New(c, name+c.Format.Extensions[0], o.Workspace.Store))
	o.Show(a)
	return a
}

// AskForFolderToPack asks for a folder to make an archive of.
func (o *Opener) AskForFolderToPack() {
	request := picker.Request{Want: picker.Folder, Title: "New archive from a folder", Verb: "Choose"}
	request.Folder = o.Settings.Folder(remembered.ImportFolder)
	o.Pick(request, func(paths []string) { o.Pack(paths[0], func() {}) })
}

// Pack opens, unsaved, the archive that a folder's files make. It asks for the game unless the folder says.
func (o *Opener) Pack(folder string, done func()) {
	name := filepath.Base(folder)
	pack := func(variant archive.Variant) {
		o.InBackground("Reading "+name, func(ctx context.Context) (func(), error) {
			packed, err := unpacked.Pack(ctx, folder, variant.Name, "")
			return func() {
				o.Settings.SetFolder(remembered.ArchiveFolder, filepath.Dir(folder))
				o.showPacked(packed, strings.TrimSuffix(name, filepath.Ext(name)))
				done()
			}, err
		})
	}
	if unpacked.Described(folder) {
		pack(archive.Variant{})
	} else {
		o.askForVariant("Make an archive of "+name, pack)
	}
}

func (o *Opener) showPacked(packed *unpacked.Packed, name string) {
	c := packed.Contents
	empty := &archive.Contents{Format: c.Format, Game: c.Game, Platform: c.Platform, Attrs: c.Attrs}
	a := o.New(empty.In(c.CodePage), name)
	fill := func(_ workspace.Job, draft *asset.View) (asset.Notes, error) {
		*draft.Contents = *c.Clone()
		return packed.Notes, nil
	}
	a.Apply(workspace.Edit{Title: "Add the folder's files", Change: fill})
}
