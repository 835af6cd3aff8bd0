package folder

import (
	"context"
	"errors"
	"path/filepath"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/catalog"
	"rummage/app/internal/unpacked"
	"rummage/app/internal/window/actions"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/assets/theme"
	"rummage/internal/uithread"
	"rummage/preview"
)

// Page is a folder's tab.
type Page struct {
	*Browser
	Path string

	root   *fyne.Container
	cancel context.CancelFunc // of the job that runs
}

// New makes a page. pack makes an archive of the folder.
func New(path string, services *pages.Services, cache *viewer.Cache, hooks Hooks, pack func()) *Page {
	p := &Page{Path: path}
	c := &actions.Context{Services: services, Banner: parts.NewBanner(services.Dialogs), Run: p.run}
	c.Status = parts.NewStatusBar(p.stop)
	p.Browser = NewBrowser(c, catalog.OfFolder(path, services.Workspace.Store), cache, hooks)
	p.root = parts.Column(0, p.Browser.Content(), c.Banner.Container, widget.NewSeparator(), c.Status.Container)
	c.Banner.OnResized = func() { parts.Rearrange(p.root) }
	p.empty = func() {
		if unpacked.Described(path) {
			open := preview.Action{Label: "Open it as an archive", Run: pack}
			p.Results.tell(theme.FolderIcon, "This is an unpacked archive", "Its files can be packed again.", open)
		} else {
			pack := preview.Action{Label: "Make an archive of it…", Run: pack}
			p.Results.tell(theme.FolderIcon, "No archives in this folder", "Its files can be made into one.", pack)
		}
	}
	p.waiting = func() {
		if len(p.catalog.Archives) > 0 && unpacked.Described(path) {
			c.Banner.Say(parts.Info, "This folder is an unpacked archive, whose files can be packed again.",
				parts.Action{Label: "Open it as an archive", Run: pack})
		}
	}
	return p
}

// Tab implements pages.Page.
func (p *Page) Tab() parts.Tab {
	path := absolute(p.Path)
	return parts.Tab{Icon: theme.FolderIcon, Title: filepath.Base(path), Folder: filepath.Base(filepath.Dir(path))}
}

// Content implements pages.Page.
func (p *Page) Content() fyne.CanvasObject { return p.root }

// Release implements pages.Page.
func (p *Page) Release() {
	p.stop()
	p.c.Status.EndWork()
	p.Browser.Release()
}

// run does one job at a time. Unlike a task's, its outcome is told even after Stop, as it may have saved.
func (p *Page) run(title string, work workspace.Work, failed func(error)) {
	if p.cancel != nil {
		p.c.Banner.Say(parts.Info, "That must wait until the present work is done, or is stopped.")
		return
	}
	var permille atomic.Int32
	job := workspace.Job{Progress: func(fraction float64) { permille.Store(int32(1000 * fraction)) }}
	job.Context, p.cancel = context.WithCancel(context.Background())
	p.c.Status.ShowWork(title, func() float64 { return float64(permille.Load()) / 1000 }, viewer.Patience)
	go func() {
		var finish func()
		err := workspace.Guard(func() (err error) {
			finish, err = work(job)
			return err
		})
		uithread.Do(func() {
			p.stop()
			p.cancel = nil
			p.c.Status.EndWork()
			switch {
			case errors.Is(err, context.Canceled):
				p.c.Status.Flash(title + " was stopped.")
			case err != nil && failed != nil:
				failed(err)
			case err != nil:
				p.fail(err)
			default:
				finish()
			}
		})
	}()
}

func (p *Page) stop() {
	if p.cancel != nil {
		p.cancel()
	}
}
