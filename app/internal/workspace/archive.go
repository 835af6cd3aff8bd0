package workspace

import (
	"cmp"
	"context"
	"image/color"
	"path/filepath"
	"slices"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

// Archive is an open document, as far as its jobs have brought it, with what is selected in it.
type Archive struct {
	Doc   *document.Document // which only jobs may change
	State document.State     // its Changes are those that the user asked for
	Tree  *outline.Tree
	Mode  Mode // as the user chose it; it holds for as long as it applies
	// View and Saved read the contents as they are and as they were saved.
	View, Saved *asset.View
	// Recovered says that its changes outlived a crash.
	Recovered bool
	// On is told what happens. It must be set before the first job or change of selection.
	On Observer

	workspace  *Workspace
	life       context.Context // ends when it is closed
	end        context.CancelFunc
	changes    map[string]document.Change // by the key that the entry has now
	palette    color.Palette
	closeViews context.CancelFunc
	companions *companionFiles // of the views
	jobs       jobs
}

// Observer has a callback for each thing that an archive tells.
type Observer struct {
	Renewed  func() // State, View and Saved are new
	Leaving  func() // the selection is about to jump, by a step that Back retraces
	Selected func() // the selection or the tree's rows changed
	Revealed func() // after Selected, if its row should be in view
	Jumped   func() // after Revealed, if the user is to go on from there

	Started func(title string) // a job
	Ended   func()
	Edited  func(notes asset.Notes) // an edit, undo or redo went through
	News    func(news string)
	Failed  func(error)
}

func (a *Archive) setState(state document.State) {
	state.Changes = content.Asked(state)
	a.State = state
	a.changes = make(map[string]document.Change, len(state.Changes))
	for _, change := range state.Changes {
		if change.After != nil {
			a.changes[change.After.Key] = change
		}
	}
}

// Change is the unsaved change to an entry. It is empty if there is none.
func (a *Archive) Change(key string) document.Change { return a.changes[key] }

// Changed reports whether an entry has an unsaved change.
func (a *Archive) Changed(key string) bool { return a.changes[key].After != nil }

// adopt takes on a newer state of the document.
func (a *Archive) adopt(state document.State, index *outline.Index) {
	old := a.State
	if old.File == state.File && old.Saved == state.Saved && index == a.Tree.Index {
		return
	}
	a.setState(state)
	a.Tree.SetIndex(index)
	if old.File != state.File {
		a.Tree.SetBlocks(nil)
		a.rememberCodePage()
	}
	if old.File != state.File {
		a.workspace.renewViews()
		return
	}
	// An edit leaves the archive's companions as they were, and what was read from them need not be read again.
	for _, other := range a.workspace.archives {
		if other == a {
			a.makeViews()
		} else {
			other.renewViews()
		}
	}
}

// UsePalette gives its colours to the pictures that have none. With nil, each takes the nearest palette.
func (a *Archive) UsePalette(palette color.Palette) {
	a.palette = palette
	a.renewViews()
}

// KeepPalette gives the game's palette to every archive that has none near it.
func (w *Workspace) KeepPalette(palette color.Palette) {
	w.palette = palette
	w.renewViews()
}

func (a *Archive) renewViews() {
	a.closeViews()
	var inUse context.Context
	inUse, a.closeViews = context.WithCancel(a.life)
	a.companions = &companionFiles{inUse: inUse}
	a.makeViews()
}

func (a *Archive) makeViews() {
	surroundings := a.surroundings(a.companions)
	a.View = content.NewView(a.State.Contents, surroundings)
	a.Saved = content.NewView(a.State.Saved, surroundings)
	if a.On.Renewed != nil { // it has no observer yet when it is added
		a.On.Renewed()
	}
}

// Parent is the open archive that this one lies in, or nil.
func (a *Archive) Parent() *Archive {
	doc, _ := a.Doc.Parent()
	return a.workspace.first(func(other *Archive) bool { return other.Doc == doc })
}

// HasHome reports whether a save can go to the archive's own path. One that was recovered from within another
// has lost its parent, and a save that used to stop there must not rewrite the outer file unasked.
func (a *Archive) HasHome() bool { return a.Doc.HasHome() && (!a.Recovered || !a.State.File.Nested()) }

// PathOf is the path that leads to an entry.
func (a *Archive) PathOf(key string) string {
	return cmp.Or(a.State.Path(), a.State.Name) + string(filepath.Separator) + key
}

// Named is "wall.tga" or "3 files".
func (a *Archive) Named(entries []*archive.Entry) string {
	if len(entries) == 1 {
		return entries[0].Name
	}
	return a.Count(len(entries))
}

// Count is "1 file" or "3 assets".
func (a *Archive) Count(entries int) string {
	return asset.Count(entries, asset.EntryNoun(a.State.Contents.Format))
}

// surroundings has an archive's companions opened when they are first needed.
// One that is open in the workspace is read from there, with its unsaved changes.
func (a *Archive) surroundings(files *companionFiles) asset.Surroundings {
	var open []document.State
	for _, other := range a.workspace.archives {
		if other.State.File != nil {
			open = append(open, other.State)
		}
	}
	file := a.State.File
	read := func() (all []asset.Companion) {
		if file == nil { // a new archive lies nowhere yet
			return nil
		}
		for _, c := range content.FindCompanions(file) {
			if at := slices.IndexFunc(open, func(s document.State) bool { return s.File.Is(c.Path()) }); at >= 0 {
				c.Contents = open[at].Contents
			} else if other, err := files.open(c, file.Contents.CodePage); err == nil {
				c.Contents = other.Contents
			} else {
				continue
			}
			all = append(all, c)
		}
		return all
	}
	return asset.Surroundings{
		Name: a.State.Name, Companions: sync.OnceValue(read), Palette: a.palette,
		KeptPalette: a.workspace.palette,
	}
}
