package folder

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/actions"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// CanOpen reports whether there is one asset or archive for [Browser.OpenInTab].
func (b *Browser) CanOpen() bool { return b.Results.One() != nil || b.Sidebar.one() != nil }

// OpenInTab opens the selected archive, or that of the selected asset.
func (b *Browser) OpenInTab() {
	a, key := b.Sidebar.one(), ""
	if it := b.Results.One(); it != nil {
		a, key = it.Archive, it.Key
	}
	if a.Loose {
		b.c.Archive.JumpTo(a.Name)
	} else {
		b.hooks.Visit(b.game.PathOf(a), key)
	}
}

// HasAssets reports whether the listing has any.
func (b *Browser) HasAssets() bool { return len(b.Results.assets) > 0 }

// Export asks where to write the selection, with identical assets once.
func (b *Browser) Export(o asset.ExportOptions) {
	if it := b.Results.One(); it != nil {
		b.export(o, []catalog.Asset{{Item: it}})
	} else if b.Results.hasPicks() {
		b.export(o, b.Results.chosen().assets)
	} else {
		b.onceListed(func() { b.export(o, b.Results.assets) })
	}
}

// ExportEverything does so whatever is selected.
func (b *Browser) ExportEverything() {
	b.onceListed(func() { b.export(asset.ExportOptions{}, b.catalog.Assets) })
}

func (b *Browser) export(o asset.ExportOptions, assets []catalog.Asset) {
	c, items := b.catalog, make([]*catalog.Item, len(assets))
	for at, a := range assets {
		items[at] = a.Item
	}
	write := func(job workspace.Job, folder string, overwrite bool) (all []content.Exported, err error) {
		x := catalog.Export{Items: items}
		x.ExportOptions = content.ExportOptions{ExportOptions: o, Overwrite: overwrite, Progress: job.Progress}
		x.Failed = func(a *catalog.Archive, err error) {
			all = append(all, content.Exported{Entry: &archive.Entry{Name: a.Name}, Err: err})
		}
		x.Done = func(a *catalog.Archive, _ *document.File, results []content.Exported) {
			all = append(all, summarize(a, results)...)
		}
		err = b.game.Export(job, c, folder, x)
		return all, err
	}
	what, name := asset.Count(len(items), "asset"), filepath.Base(absolute(b.game.Path()))
	if len(items) == 1 {
		what = items[0].Name
	}
	actions.ExportTo(b.c, "Export", what, name, write)
}

// summarize keeps what a report needs, and not the entries, which would hold a whole game in memory.
func summarize(a *catalog.Archive, results []content.Exported) []content.Exported {
	kept := []content.Exported{{}}
	for _, r := range results {
		if r.Err == nil && r.Notes == nil {
			kept[0].Paths = append(kept[0].Paths, r.Paths...)
		} else {
			r.Entry = &archive.Entry{Name: a.Name + ": " + r.Entry.Name}
			kept = append(kept, r)
		}
	}
	return kept
}

// Replace asks for a file to replace the selected asset, and where.
func (b *Browser) Replace() {
	it := b.Results.One()
	b.c.AskForFiles(picker.Files, "Replace "+it.Name, "Replace", func(paths []string) { b.askWhere(it, paths) })
}

// Holds reports whether the archive at a path is one of the game's.
func (b *Browser) Holds(path string) bool {
	name, err := filepath.Rel(absolute(b.game.Path()), absolute(path))
	return err == nil && filepath.IsLocal(name) && name != "."
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// ReplaceEntry is [Browser.Replace] for an entry of an archive that it holds.
func (b *Browser) ReplaceEntry(path string, e *archive.Entry) {
	b.onceListed(func() {
		name, _ := filepath.Rel(absolute(b.game.Path()), absolute(path)) // it lies within
		if a := b.catalog.Archive(filepath.ToSlash(name)); a != nil {
			if at := slices.IndexFunc(a.Items, func(it catalog.Item) bool { return it.Key == e.Key }); at >= 0 {
				b.Results.preview(&a.Items[at])
				b.Replace()
				return
			}
		}
		b.c.Banner.Say(parts.Warning, e.Name+" is not in the game's saved archives: save it first.")
	})
}

// Drop takes files that fall on an asset, and reports whether they did.
func (b *Browser) Drop(at fyne.Position, paths []string) bool {
	it := b.Results.at(at)
	if it == nil || slices.ContainsFunc(paths, workspace.IsFolder) {
		return false
	}
	b.askWhere(it, paths)
	return true
}

func (b *Browser) askWhere(it *catalog.Item, paths []string) {
	b.onceListed(func() {
		copies, others := b.catalog.Copies(it)
		if copies == nil {
			b.c.Banner.Say(parts.Warning, it.Name+" is no longer in "+it.Archive.Name+".")
			return
		}
		var rows []parts.Row
		var choices [][]*catalog.Item
		offer := func(text string, items []*catalog.Item) {
			rows = append(rows, parts.Row{Text: text, Detail: copiesCount(len(items))})
			choices = append(choices, items)
		}
		if len(copies) > 1 {
			offer("Everywhere that it is the same", copies)
		}
		offer("Only in "+it.Archive.Name, copies[:1])
		if others != nil {
			offer("Everywhere, its other versions too", slices.Concat(copies, others))
		}
		why := "The archives are saved at once: all of them, or none."
		if b.c.Archive != nil {
			why = "It is one change to the disc, which is yet to be saved."
		}
		title := "Replace " + it.Name + " with " + filepath.Base(paths[0])
		b.c.Dialogs.Choose(title, why, "Replace", rows, func(at int) { b.replace(choices[at], paths) })
	})
}

func (b *Browser) replace(items []*catalog.Item, paths []string) {
	archives := make([]*catalog.Archive, len(items))
	for at, it := range items {
		archives[at] = it.Archive
	}
	o := b.c.ImportOptions()
	b.edit("Replacing", archives, func(job workspace.Job) (*catalog.Edit, error) {
		gathered := content.Gather(job, paths)
		if err := errors.Join(append(gathered.Failures, job.Err())...); err != nil {
			return nil, err
		}
		if len(gathered.Files) == 0 {
			return nil, fmt.Errorf("%s holds no file that can be read", filepath.Base(paths[0]))
		}
		return b.game.Replace(job, items, gathered.Files, o, job.Progress)
	}, func(edit *catalog.Edit) {
		if edit.Archives == nil {
			b.c.Status.Flash("Nothing changed.")
			return
		}
		done := "Replaced " + items[0].Name + " in " + asset.Count(len(edit.Archives), "archive")
		if b.c.Archive == nil {
			b.undo, b.redo = append(b.undo, edit), nil
			done += ", and saved. Each original is kept as a .bak file. Ctrl+Z undoes it."
		} else {
			done += ". Ctrl+Z undoes it, and Ctrl+S saves the disc."
		}
		notice := parts.Notice{Lines: append([]string{done}, edit.Notes.Lines()...)}
		notice.Lines = append(notice.Lines, b.missed()...)
		if len(notice.Lines) > 1 {
			notice.Severity = parts.Warning
		}
		b.c.Banner.Tell(notice)
		b.Results.preview(items[0])
	})
}

// missed names the archives in which a copy could not be looked for.
func (b *Browser) missed() []string {
	var names []string
	for _, a := range b.catalog.Archives {
		if a.Err != nil {
			names = append(names, a.Name)
		}
	}
	if names == nil {
		return nil
	}
	return []string{"A copy may have been missed in what is damaged: " + strings.Join(names, ", ") + "."}
}

// edit changes archives, unless the tab of one has changes of its own, and then brings their tabs up to date.
func (b *Browser) edit(
	title string, archives []*catalog.Archive, work func(workspace.Job) (*catalog.Edit, error), done func(*catalog.Edit),
) {
	for _, a := range archives {
		if open := b.c.Workspace.Find(b.game.PathOf(a)); open != nil && (open.State.Dirty || open.Busy()) {
			b.c.Banner.Say(parts.Failure, a.Name+" has unsaved changes in its tab: save or undo them first.")
			return
		}
	}
	b.c.Banner.Clear()
	b.Results.shelf.clear()
	b.c.Run(title, func(job workspace.Job) (func(), error) {
		edit, err := work(job)
		return func() {
			for _, a := range edit.Archives {
				if open := b.c.Workspace.Find(b.game.PathOf(a)); open != nil {
					open.Reload()
				}
			}
			b.c.Workspace.RenewCompanions()
			done(edit)
			b.Refresh()
		}, err
	}, func(err error) {
		b.fail(err)
		b.Refresh()
	})
}

// IsFolder reports whether the browser has an Undo of its own. That of a disc is its tab's.
func (b *Browser) IsFolder() bool { return b.c.Archive == nil }

// CanUndo reports whether a folder has a replacement to take back.
func (b *Browser) CanUndo() bool { return len(b.undo) > 0 }

// CanRedo reports whether it has one to make again.
func (b *Browser) CanRedo() bool { return len(b.redo) > 0 }

// Undo saves the archives of the last replacement as they were.
func (b *Browser) Undo() { b.travel(&b.undo, &b.redo, "Undid: ") }

// Redo saves them as it made them.
func (b *Browser) Redo() { b.travel(&b.redo, &b.undo, "Redid: ") }

func (b *Browser) travel(from, to *[]*catalog.Edit, verb string) {
	last := (*from)[len(*from)-1]
	b.edit("Saving", last.Archives, func(job workspace.Job) (*catalog.Edit, error) {
		return b.game.Undo(job, last, job.Progress)
	}, func(inverse *catalog.Edit) {
		*from = slices.DeleteFunc(*from, func(e *catalog.Edit) bool { return e == last })
		*to = append(*to, inverse)
		b.c.Status.Flash(verb + last.Title + ", and saved " + asset.Count(len(inverse.Archives), "archive") + ".")
	})
}
