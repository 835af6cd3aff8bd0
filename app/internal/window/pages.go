package window

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/window/actions"
	"rummage/app/internal/window/changes"
	"rummage/app/internal/window/folder"
	"rummage/app/internal/window/mods"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/tab"
	"rummage/app/internal/workspace"
)

// front is the archive's tab that shows, or nil.
func (w *Window) front() *tab.Tab {
	t, _ := w.pages.Current.(*tab.Tab)
	return t
}

func (w *Window) tabOf(a *workspace.Archive) *tab.Tab {
	t, _ := pages.Find(w.pages, func(t *tab.Tab) bool { return t.Archive == a })
	return t
}

func (w *Window) archivePage(a *workspace.Archive) pages.Page {
	if t := w.tabOf(a); t != nil {
		return t
	}
	t := tab.New(a, &w.Services, w.cache.Part(), tab.Hooks{
		Changed: w.refresh, Leaving: w.pages.Leave, Visit: w.Opener.Visit, Key: w.unusedKey,
		Show: func(a *workspace.Archive) { w.pages.Show(w.tabOf(a)) },
		Menu: func(at fyne.Position) { w.menus.PopUp(contextMenu(w), at) },
		TabAt: func(at fyne.Position) *workspace.Archive {
			if index := w.pages.Strip.IndexAt(at); index >= 0 {
				return pages.ArchiveOf(w.pages.All[index])
			}
			return nil
		},
	})
	coverDisc(w, t)
	w.pages.Add(t)
	return t
}

func (w *Window) folderPage(path string) pages.Page {
	if p, found := pages.Find(w.pages, func(p *folder.Page) bool { return p.Path == path }); found {
		return p
	}
	var p *folder.Page
	pack := func() { w.Opener.Pack(path, func() { w.pages.Remove(p) }) }
	p = folder.New(path, &w.Services, w.cache.Part(), gameHooks(w), pack)
	w.pages.Add(p)
	return p
}

func (w *Window) compare(t *tab.Tab, path string) {
	p := changes.New(t.Archive, path, &w.Services, t.Cache)
	p.OnKey = w.unusedKey
	p.OnMakeMod = func() { w.modder.Make(modSubject(w)) }
	p.OnStopped = func() { w.pages.Remove(p) }
	p.OnOpened = func(key string) {
		w.pages.Leave()
		t.Archive.GoToNamed(key)
		w.pages.Show(t)
	}
	w.pages.Leave()
	w.pages.Add(p)
	w.pages.Show(p)
}

func (w *Window) compareWithBackup(t *tab.Tab) {
	if state := t.Archive.State; workspace.HasBackup(state.Path()) {
		w.compare(t, document.BackupPath(state.Path()))
	} else {
		t.Banner.Say(parts.Info, state.Name+" has no backup yet. The first save keeps the original as one.")
	}
}

func (w *Window) askToCompare(t *tab.Tab) {
	request := picker.Request{Want: picker.File, Title: "Compare " + t.Archive.State.Name + " with", Verb: "Compare"}
	request.Folder = w.Settings.Folder(remembered.ArchiveFolder)
	w.Pick(request, func(paths []string) { w.compare(t, paths[0]) })
}

func (w *Window) closePage(p pages.Page) { w.askToClose(p, func() {}) }

// closeOthers goes from the last, so that an archive within another is saved into it first. Cancel stops it.
func (w *Window) closeOthers() {
	kept := w.pages.Current
	var next func()
	next = func() {
		for _, p := range slices.Backward(w.pages.All) {
			if p != kept && !isNeededBy(kept, p) {
				w.askToClose(p, next)
				return
			}
		}
		w.pages.Show(kept)
	}
	next()
}

// isNeededBy reports whether a page's archive is what another compares, or is saved into.
func isNeededBy(user, p pages.Page) bool {
	needed := pages.ArchiveOf(user)
	if comparison, is := user.(*changes.Page); is {
		needed = comparison.Of
	}
	for ; needed != nil; needed = needed.Parent() {
		if t, isTab := p.(*tab.Tab); isTab && t.Archive == needed {
			return true
		}
	}
	return false
}

// askToClose asks about unsaved changes first. closed is not called if the user cancels.
func (w *Window) askToClose(p pages.Page, closed func()) {
	t, isTab := p.(*tab.Tab)
	if !isTab {
		w.pages.Remove(p)
		closed()
		return
	}
	actions.ConfirmClose(t.Context, func() {
		for _, other := range slices.Clone(w.pages.All) {
			if comparison, ok := other.(*changes.Page); ok && comparison.Of == t.Archive {
				w.pages.Remove(other)
			}
		}
		w.pages.Remove(t)
		closed()
	})
}

// dropped takes files from outside. Archives open; the rest goes to what it was dropped on.
func (w *Window) dropped(at fyne.Position, uris []fyne.URI) {
	if w.Dialogs.Top() != nil || len(uris) == 0 {
		return
	}
	var paths []string
	for _, uri := range uris {
		paths = append(paths, filepath.FromSlash(uri.Path()))
	}
	if mods.AreZips(paths) && takesMods(w) {
		w.modder.ShowMods(modSubject(w), paths...)
		return
	}
	t, game := w.front(), frontGame(w)
	if game != nil && slices.ContainsFunc(paths, workspace.IsNoArchive) && game.Replacer.Drop(at, paths) {
		return
	}
	if _, onPage := parts.Holds(w.pages.Front.Container, at); t != nil && onPage && game == nil {
		to := t.TargetAt(at)
		onArchive := to.Entry != nil && t.Source.Type(to.Entry).Kind == asset.Archives
		if onArchive || slices.ContainsFunc(paths, workspace.IsNoArchive) {
			actions.Drop(t.Context, paths, to)
			return
		}
	}
	w.Opener.Open(paths...)
}
