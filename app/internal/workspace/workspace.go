// Package workspace holds what is open: archives with their companions, selection and jobs,
// the way that the user has come, and what was copied. It draws nothing.
//
// All of it belongs to one goroutine, the UI thread, but for a job's [Work] and what says otherwise.
package workspace

import (
	"context"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/workspace/outline"
	"rummage/formats"
	"rummage/formats/archive"
)

// Workspace is the open archives.
type Workspace struct {
	// Store is where unsaved changes outlive a crash.
	Store document.Store
	// OnChanged is called after each job.
	OnChanged func()
	CodePages CodePages

	post     func(func())
	order    atomic.Pointer[outline.Order]
	grouping outline.Grouping
	archives []*Archive
	palette  color.Palette
	scratch  string // where entries go to be opened as files; made when first needed
	shared   string // the folder there of what is on the system's clipboard

	// The entries last copied. Their bytes are read when they are pasted.
	copied     []*archive.Entry
	copiedFrom *Archive
}

// New makes an empty workspace. post hands a function to the UI thread.
func New(store document.Store, order outline.Order, post func(func())) *Workspace {
	w := &Workspace{Store: store, OnChanged: func() {}, CodePages: forgetful{}, post: post}
	w.order.Store(&order)
	return w
}

// Loader reads an archive, ready for [Workspace.Add]. Any goroutine may call it.
type Loader func() (*Archive, error)

// Loader is that of a path. One that leads into an open archive is read through it, and will be saved into it.
func (w *Workspace) Loader(path string) Loader {
	read := content.ReadIn(w.codePageOf(path))
	for _, holder := range w.archives {
		rest, inside := strings.CutPrefix(path, holder.PathOf(""))
		if key := filepath.ToSlash(rest); inside && holder.State.Contents.Entry(key) != nil {
			return func() (*Archive, error) {
				doc, err := holder.Doc.OpenEntry(key, read)
				if err != nil {
					return nil, err
				}
				return w.Prepare(doc), nil
			}
		}
	}
	return func() (*Archive, error) {
		file, err := document.Open(path, read)
		if err != nil {
			return nil, err
		}
		return w.Prepare(document.Edit(file, w.Store)), nil
	}
}

// Prepare indexes a document, ready for [Workspace.Add]. Any goroutine may call it.
func (w *Workspace) Prepare(doc *document.Document) *Archive {
	a := &Archive{Doc: doc, Mode: Compare, workspace: w, closeViews: func() {}}
	a.life, a.end = context.WithCancel(context.Background())
	a.setState(doc.State())
	a.Tree = outline.NewTree(outline.NewIndex(a.State.Contents, w.Order()))
	if content.IsLoose(a.State.Contents) {
		a.Tree.SelectEntries(a.State.Contents.Entries())
	}
	return a
}

// Add takes in a prepared archive and returns it. If its file is open already, that archive is returned instead.
func (w *Workspace) Add(a *Archive) *Archive {
	if open := w.Find(a.State.Path()); open != nil {
		a.Doc.Close()
		return open
	}
	w.archives = append(w.archives, a)
	a.Tree.SetGrouping(w.grouping)
	w.renewViews()
	return a
}

// Find returns the archive that has a file open, or nil.
func (w *Workspace) Find(path string) *Archive {
	return w.first(func(a *Archive) bool { return path != "" && a.Doc.HasHome() && a.Doc.State().File.Is(path) })
}

func (w *Workspace) first(wanted func(*Archive) bool) *Archive {
	if at := slices.IndexFunc(w.archives, wanted); at >= 0 {
		return w.archives[at]
	}
	return nil
}

// Archives lists those that are open, the oldest first. The caller must not change the list.
func (w *Workspace) Archives() []*Archive { return w.archives }

// Remove closes an archive, and gives up its unsaved changes.
func (w *Workspace) Remove(a *Archive) {
	a.end()
	a.Doc.Close()
	if w.copiedFrom == a {
		w.copied, w.copiedFrom = nil, nil
	}
	w.archives = slices.DeleteFunc(slices.Clone(w.archives), func(other *Archive) bool { return other == a })
	w.renewViews()
}

// Close removes the files that were made for other programs.
func (w *Workspace) Close() {
	if w.scratch != "" {
		_ = os.RemoveAll(w.scratch) // the system clears what another program still holds
	}
}

// Order is how entries are sorted.
func (w *Workspace) Order() outline.Order { return *w.order.Load() }

// SetOrder sorts every archive anew.
func (w *Workspace) SetOrder(order outline.Order) {
	w.order.Store(&order)
	for _, a := range w.archives {
		a.Run("Sorting", nil, nil)
	}
}

// Grouping is what the folds of the trees stand for.
func (w *Workspace) Grouping() outline.Grouping { return w.grouping }

// SetGrouping arranges every tree anew.
func (w *Workspace) SetGrouping(grouping outline.Grouping) {
	w.grouping = grouping
	for _, a := range w.archives {
		a.Tree.SetGrouping(grouping)
		a.On.Selected()
		a.On.Revealed()
	}
}

// RenewCompanions follows a save that no open archive made.
func (w *Workspace) RenewCompanions() { w.renewViews() }

// renewViews has every archive read its companions anew: one may have been opened, closed or edited.
// It also lets go of their files, which Windows could not save over.
func (w *Workspace) renewViews() {
	for _, a := range w.archives {
		a.renewViews()
	}
}

// IsNoArchive reports whether a file starts as no container does, or cannot be read.
func IsNoArchive(path string) bool {
	data, err := document.Input(path)
	if err != nil {
		return true
	}
	_, err = formats.Identify(data) // what cannot be read is reported by the import
	return err != nil
}
