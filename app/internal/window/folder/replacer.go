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

// Replacer is Replace everywhere, with its questions and reports.
type Replacer struct {
	b          *Browser
	c          *actions.Context
	game       *catalog.Game
	undo, redo []*catalog.Edit // of a folder
}

// Replace asks for a file to replace the selected asset, and where.
func (r *Replacer) Replace() {
	it := r.b.Results.One()
	r.c.AskForFiles(picker.Files, "Replace "+it.Name, "Replace", func(paths []string) { r.askWhere(it, paths) })
}

// Holds reports whether the archive at a path is one of the game's.
func (r *Replacer) Holds(path string) bool {
	name, err := filepath.Rel(absolute(r.game.Path()), absolute(path))
	return err == nil && filepath.IsLocal(name) && name != "."
}

// ReplaceEntry is [Replacer.Replace] for an entry of an archive that it holds.
func (r *Replacer) ReplaceEntry(path string, e *archive.Entry) {
	r.b.onceListed(func() {
		name, _ := filepath.Rel(absolute(r.game.Path()), absolute(path)) // it lies within
		if a := r.b.catalog.Archive(filepath.ToSlash(name)); a != nil {
			if at := slices.IndexFunc(a.Items, func(it catalog.Item) bool { return it.Key == e.Key }); at >= 0 {
				r.b.Results.preview(&a.Items[at])
				r.Replace()
				return
			}
		}
		r.c.Banner.Say(parts.Warning, e.Name+" is not in the game's saved archives: save it first.")
	})
}

// Drop takes files that fall on an asset, and reports whether they did.
func (r *Replacer) Drop(at fyne.Position, paths []string) bool {
	it := r.b.Results.at(at)
	if it == nil || slices.ContainsFunc(paths, document.IsFolder) {
		return false
	}
	r.askWhere(it, paths)
	return true
}

func (r *Replacer) askWhere(it *catalog.Item, paths []string) {
	r.b.onceListed(func() {
		copies, others := r.b.catalog.Copies(it)
		if copies == nil {
			r.c.Banner.Say(parts.Warning, it.Name+" is no longer in "+it.Archive.Name+".")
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
		if r.c.Archive != nil {
			why = "It is one change to the disc, which is yet to be saved."
		}
		title := "Replace " + it.Name + " with " + filepath.Base(paths[0])
		r.c.Dialogs.Choose(title, why, "Replace", rows, func(at int) { r.replace(choices[at], paths) })
	})
}

func (r *Replacer) replace(items []*catalog.Item, paths []string) {
	archives := make([]*catalog.Archive, len(items))
	for at, it := range items {
		archives[at] = it.Archive
	}
	o := r.c.ImportOptions()
	r.edit("Replacing", archives, func(job workspace.Job) (*catalog.Edit, error) {
		gathered := content.Gather(job, paths)
		if err := errors.Join(append(gathered.Failures, job.Err())...); err != nil {
			return nil, err
		}
		if len(gathered.Files) == 0 {
			return nil, fmt.Errorf("%s holds no file that can be read", filepath.Base(paths[0]))
		}
		return r.game.Replace(job, items, gathered.Files, o, job.Progress)
	}, func(edit *catalog.Edit) {
		if edit.Archives == nil {
			r.c.Status.Flash("Nothing changed.")
			return
		}
		done := "Replaced " + items[0].Name + " in " + asset.Count(len(edit.Archives), "archive")
		switch disc := r.c.Archive; {
		case disc == nil:
			r.undo, r.redo = append(r.undo, edit), nil
			done += ", and saved. Each original is kept as a .bak file. Ctrl+Z undoes it."
		case disc.State.File.ReadOnly != nil:
			done += ". Ctrl+Z undoes it. The disc is read-only, but can be played or made into a mod."
		default:
			done += ". Ctrl+Z undoes it, and Ctrl+S saves the disc."
		}
		notice := parts.Notice{Lines: append([]string{done}, edit.Notes.Lines()...)}
		notice.Lines = append(notice.Lines, r.missed()...)
		if len(notice.Lines) > 1 {
			notice.Severity = parts.Warning
		}
		r.c.Banner.Tell(notice)
		r.b.Results.preview(items[0])
	})
}

// missed names the archives in which a copy could not be looked for.
func (r *Replacer) missed() []string {
	var names []string
	for _, a := range r.b.catalog.Archives {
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
func (r *Replacer) edit(
	title string, archives []*catalog.Archive, work func(workspace.Job) (*catalog.Edit, error), done func(*catalog.Edit),
) {
	for _, a := range archives {
		if open := r.c.Workspace.Find(r.game.PathOf(a)); open != nil && (open.State.Dirty || open.Busy()) {
			r.c.Banner.Say(parts.Failure, a.Name+" has unsaved changes in its tab: save or undo them first.")
			return
		}
	}
	r.c.Banner.Clear()
	r.b.Results.shelf.clear()
	r.c.Run(title, func(job workspace.Job) (func(), error) {
		edit, err := work(job)
		return func() {
			for _, a := range edit.Archives {
				if open := r.c.Workspace.Find(r.game.PathOf(a)); open != nil {
					open.Reload()
				}
			}
			r.c.Workspace.RenewCompanions()
			done(edit)
			r.b.Refresh()
		}, err
	}, func(err error) {
		r.b.fail(err)
		r.b.Refresh()
	})
}

// Undoes reports whether Undo is its own, as for a folder. That of a disc is its tab's.
func (r *Replacer) Undoes() bool { return r.c.Archive == nil }

// CanUndo reports whether a folder has a replacement to take back.
func (r *Replacer) CanUndo() bool { return len(r.undo) > 0 }

// CanRedo reports whether it has one to make again.
func (r *Replacer) CanRedo() bool { return len(r.redo) > 0 }

// Undo saves the archives of the last replacement as they were.
func (r *Replacer) Undo() { r.travel(&r.undo, &r.redo, "Undid: ") }

// Redo saves them as it made them.
func (r *Replacer) Redo() { r.travel(&r.redo, &r.undo, "Redid: ") }

func (r *Replacer) travel(from, to *[]*catalog.Edit, verb string) {
	last := (*from)[len(*from)-1]
	r.edit("Saving", last.Archives, func(job workspace.Job) (*catalog.Edit, error) {
		return r.game.Undo(job, last, job.Progress)
	}, func(inverse *catalog.Edit) {
		*from = slices.DeleteFunc(*from, func(e *catalog.Edit) bool { return e == last })
		*to = append(*to, inverse)
		r.c.Status.Flash(verb + last.Title + ", and saved " + asset.Count(len(inverse.Archives), "archive") + ".")
	})
}
