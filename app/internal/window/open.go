package window

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"rummage/app/internal/content"
	"rummage/app/internal/demo"
	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/viewer"
	"rummage/formats"
	"rummage/preview/control"
)

// inBackground does work that belongs to no tab yet. If it takes long, it says so and can be stopped.
func (w *Window) inBackground(title string, work viewer.Work) *viewer.Task {
	var task viewer.Task
	var slow control.Timer
	waiting := parts.Notice{Lines: []string{title + "…"}}
	end := func(then func()) {
		w.opening--
		if slow.Stop(); slices.Equal(w.banner.Notice().Lines, waiting.Lines) {
			w.banner.Clear()
		}
		then()
		w.start.update()
	}
	waiting.Actions = []parts.Action{{Label: "Stop", Run: func() { end(task.Stop) }}}
	w.opening++
	w.banner.Clear()
	slow.After(4*viewer.Patience, func() { w.banner.Tell(waiting) })
	task.Start(func(ctx context.Context) (func(), error) {
		finish, err := work(ctx)
		return func() { end(finish) }, err
	}, func(err error) { end(func() { w.banner.Fail(err) }) }, nil)
	w.start.update()
	return &task
}

// open opens files and folders, and brings the first forward with an entry selected, if one is named.
func (w *Window) open(paths []string, entry string) {
	if len(paths) > 0 {
		w.startOpening(paths, entry)
	}
}

func (w *Window) startOpening(paths []string, entry string) *viewer.Task {
	order := w.settings.order()
	return w.inBackground("Opening "+filepath.Base(paths[0]), func(context.Context) (func(), error) {
		all := make([]opened, len(paths))
		for at, path := range paths {
			all[at] = openPath(path, order)
		}
		return func() { w.showOpened(all, entry) }, nil
	})
}

type opened struct {
	path   string
	folder bool
	file   *document.File
	index  *outline.Index
	err    error
}

func openPath(path string, order outline.Order) opened {
	o := opened{path: path, folder: isFolder(path)}
	if o.folder {
		return o
	}
	if o.file, o.err = content.Open(path); o.err == nil {
		o.index = outline.NewIndex(o.file.Contents, order)
	}
	return o
}

func (w *Window) showOpened(all []opened, entry string) {
	var first page
	var failures []string
	for _, o := range all {
		if o.err != nil {
			failures = append(failures, w.explainFailure(o))
			continue
		}
		w.settings.addRecent(o.path)
		if p := w.pageFor(o); first == nil {
			first = p
			w.settings.setFolder(archiveFolderKey, filepath.Dir(o.path))
		}
	}
	if t, ok := first.(*archiveTab); ok && entry != "" {
		t.selectNamed(entry)
	}
	if first != nil {
		w.bringForward(first)
	}
	if failures != nil {
		w.banner.Tell(parts.Notice{Severity: parts.Failure, Lines: failures})
	}
}

func (w *Window) explainFailure(o opened) string {
	if errors.Is(o.err, fs.ErrNotExist) {
		w.settings.dropRecent(o.path)
		return o.path + " is not there any more."
	}
	message := fmt.Sprintf("%s cannot be opened: %v.", filepath.Base(o.path), errors.Unwrap(o.err))
	if errors.Is(o.err, formats.ErrUnknown) {
		message += " To put it into an archive, open the archive first and drop it there."
	}
	return message
}

// pageFor returns the page that shows what was opened, which may have been there already.
func (w *Window) pageFor(o opened) page {
	if o.folder {
		for _, p := range w.pages {
			if t, ok := p.(*folderTab); ok && t.folder == o.path {
				return t
			}
		}
		t := newFolderTab(w, o.path)
		w.addPage(t, false)
		return t
	}
	if t := w.tabOf(o.path); t != nil {
		_ = o.file.Close() // it was only read
		return t
	}
	t := newArchiveTab(w, document.Edit(o.file, w.Store), o.index)
	w.addPage(t, false)
	return t
}

func (w *Window) askToOpen(want picker.Want, title string) {
	w.pick(picker.Request{Want: want, Title: title, Verb: "Open", Folder: w.settings.folder(archiveFolderKey)}, func(paths []string) { w.open(paths, "") })
}

func (w *Window) openDemo() {
	order := w.settings.order()
	w.inBackground("Making the demo", func(ctx context.Context) (func(), error) {
		paths, err := demo.Write(ctx, w.DemoFolder)
		var all []opened
		for _, path := range paths {
			all = append(all, openPath(path, order))
		}
		return func() {
			recent, folder := slices.Clone(w.settings.recent()), w.settings.Text(archiveFolderKey)
			w.showOpened(all, "")
			w.settings.SetList(recentKey, recent) // the demo has a button of its own
			w.settings.SetText(archiveFolderKey, folder)
		}, err
	})
}
