// Package opening is the start page, and every way by which an archive or a folder comes to have a tab.
package opening

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/content"
	"rummage/app/internal/demo"
	"rummage/app/internal/document"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/formats"
	"rummage/preview/control"
)

// Opener reads off the UI thread, and shows what it has read.
type Opener struct {
	*pages.Services
	Pages      *pages.Set
	Banner     *parts.Banner // for what concerns no tab
	Offers     *parts.Banner // for changes that outlived a crash
	DemoFolder string

	// ArchivePage and FolderPage return the page that shows something, which they add if there is none.
	ArchivePage func(*workspace.Archive) pages.Page
	FolderPage  func(path string) pages.Page
	// AskToClose calls closed unless the user cancels.
	AskToClose func(p pages.Page, closed func())

	underWay int
}

// InBackground does work that belongs to no tab yet. If it takes long, it says so and can be stopped.
func (o *Opener) InBackground(title string, work viewer.Work) *viewer.Task {
	var task viewer.Task
	var slow control.Timer
	end := func(then func()) {
		slow.Stop()
		if slices.Contains(o.Banner.Notice().Lines, title+"…") {
			o.Banner.Clear()
		}
		then()
		o.count(-1)
	}
	stop := parts.Action{Label: "Stop", Run: func() { end(task.Stop) }}
	o.Banner.Clear()
	slow.After(4*viewer.Patience, func() { o.Banner.Say(parts.Info, title+"…", stop) })
	task.Start(func(ctx context.Context) (func(), error) {
		finish, err := work(ctx)
		return func() { end(finish) }, err
	}, func(err error) { end(func() { o.Banner.Fail(err) }) }, nil)
	o.count(1)
	return &task
}

func (o *Opener) count(more int) {
	o.underWay += more
	if o.Pages.Current == nil {
		o.Pages.Show(nil)
	}
}

// Show gives a prepared archive a tab, unless its file has one, and brings that forward.
func (o *Opener) Show(a *workspace.Archive) { o.Pages.Show(o.ArchivePage(o.Workspace.Add(a))) }

// Open opens files and folders, and brings the first forward.
func (o *Opener) Open(paths ...string) { o.OpenAt(paths, func(*workspace.Archive) {}) }

// Visit is Open as a step that Back retraces. arrived may select something before the archive is shown.
func (o *Opener) Visit(path string, arrived func(*workspace.Archive)) {
	o.Pages.Leave()
	o.OpenAt([]string{path}, arrived)
}

// OpenAt is Open that gives arrived the first, if that is an archive.
func (o *Opener) OpenAt(paths []string, arrived func(*workspace.Archive)) *viewer.Task {
	var loaders []workspace.Loader
	for _, path := range paths {
		loaders = append(loaders, o.Workspace.Loader(path))
	}
	return o.InBackground("Opening "+filepath.Base(paths[0]), func(context.Context) (func(), error) {
		archives, errs := make([]*workspace.Archive, len(paths)), make([]error, len(paths))
		for at, path := range paths {
			if !document.IsFolder(path) {
				archives[at], errs[at] = loaders[at]()
			}
		}
		return func() {
			var first pages.Page
			var failures []string
			for at, path := range paths {
				if errs[at] != nil {
					failures = append(failures, o.explain(path, errs[at]))
				} else if page := o.add(path, archives[at]); first == nil {
					first = page
				}
			}
			if a := pages.ArchiveOf(first); a != nil {
				arrived(a)
			}
			o.Pages.Show(cmp.Or(first, o.Pages.Current))
			o.Banner.Tell(parts.Notice{Severity: parts.Failure, Lines: failures})
		}, nil
	})
}

// add gives a tab to an archive, or with nil to a folder.
func (o *Opener) add(path string, a *workspace.Archive) pages.Page {
	// The demo has a button of its own, and an archive within another is found there.
	if !strings.HasPrefix(path, o.DemoFolder) && (a == nil || !a.State.File.Nested()) {
		o.Settings.AddRecent(path)
		o.Settings.SetFolder(remembered.ArchiveFolder, filepath.Dir(path))
	}
	if a == nil {
		return o.FolderPage(path)
	}
	return o.ArchivePage(o.Workspace.Add(a))
}

func (o *Opener) explain(path string, err error) string {
	if errors.Is(err, fs.ErrNotExist) {
		o.Settings.DropRecent(path)
		return path + " is not there any more."
	}
	message := fmt.Sprintf("%s cannot be opened: %v.", filepath.Base(path), cmp.Or(errors.Unwrap(err), err))
	if errors.Is(err, formats.ErrUnknown) {
		message += " To put it into an archive, open the archive first and drop it there."
	}
	return message
}

// AskForFiles asks for archives to open.
func (o *Opener) AskForFiles() { o.ask(picker.Files, "Open") }

// AskForFolder asks for a folder to open.
func (o *Opener) AskForFolder() { o.ask(picker.Folder, "Open a game's folder") }

func (o *Opener) ask(want picker.Want, title string) {
	request := picker.Request{Want: want, Title: title, Verb: "Open"}
	request.Folder = o.Settings.Folder(remembered.ArchiveFolder)
	o.Pick(request, func(paths []string) { o.Open(paths...) })
}

// OpenDemo makes the demo and opens it.
func (o *Opener) OpenDemo() {
	o.InBackground("Making the demo", func(ctx context.Context) (func(), error) {
		paths, err := demo.Write(ctx, o.DemoFolder)
		return func() { o.Open(paths...) }, err
	})
}

// OfferRecoveries offers, one at a time, the changes that a crash left behind.
func (o *Opener) OfferRecoveries(found []*document.Recovery) {
	if len(found) == 0 {
		return
	}
	r := found[0]
	message := "Rummage did not close properly, and kept your unsaved changes to " + r.Name +
		" from " + r.Written.Format("2 January, 15:04") + "."
	if r.Stale {
		message += " The archive has changed since, so look them over before you save."
	}
	action := func(label string, run func()) parts.Action {
		return parts.Action{Label: label, Run: func() {
			run()
			o.OfferRecoveries(found[1:])
		}}
	}
	o.Offers.Say(parts.Warning, message, action("Restore", func() { o.restore(r) }), action("Discard", r.Discard))
}

func (o *Opener) restore(r *document.Recovery) {
	if open := o.Workspace.Find(r.Path); open != nil {
		o.AskToClose(o.ArchivePage(open), func() { o.restore(r) })
		return
	}
	o.InBackground("Restoring "+r.Name, func(context.Context) (func(), error) {
		doc, err := r.Restore(content.Read)
		if err != nil {
			const kept = ". The changes are kept, and will be offered again."
			return nil, errors.New(strings.TrimSuffix(err.Error(), ".") + kept)
		}
		a := o.Workspace.Prepare(doc)
		a.Recovered = true
		return func() { o.Show(a) }, nil
	})
}
