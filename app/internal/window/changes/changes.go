// Package changes is the page that shows how an open archive, with its unsaved changes, differs from another file.
package changes

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/compare"
	"rummage/app/internal/content"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/assets/theme"
	"rummage/preview/control"
)

// Page compares an archive with a file.
type Page struct {
	Of *workspace.Archive
	// OnOpened is for an entry of the archive that the user wants to go to, and OnStopped for the Stop button.
	OnOpened  func(key string)
	OnStopped func()
	OnMakeMod func()
	OnKey     func(*fyne.KeyEvent) // one that the page has no use for

	path         string
	cache        *viewer.Cache
	dialogs      *parts.Dialogs
	closeOther   func() // now, or once it is open
	older, newer *viewer.Source
	differences  []compare.Difference
	task         viewer.Task

	root       *fyne.Container
	body       parts.Slot
	split      *parts.Split
	list       *parts.List
	caption    *control.Label
	comparison *viewer.Comparison
	status     *parts.StatusBar
}

// New makes a page, which compares each time that it is shown, as either side may have changed.
func New(a *workspace.Archive, path string, services *pages.Services, cache *viewer.Cache) *Page {
	p := &Page{
		Of: a, path: path, cache: cache, dialogs: services.Dialogs, body: parts.NewSlot(), list: parts.ListOf(nil),
		caption: control.NewLabel(control.Normal), comparison: viewer.NewComparison(services.Speaker),
	}
	p.status = parts.NewStatusBar(func() { p.OnStopped() })
	p.caption.Bold = true
	p.list.OnPicked, p.list.OnOpened, p.list.OnKey = p.show, p.open, p.play
	makeMod := control.NewButton("Make a mod…", theme.ArchiveIcon, func() { p.OnMakeMod() })
	heading := container.NewBorder(nil, nil, nil, parts.Pad(makeMod, 3, 6), parts.Pad(p.caption, 9, 10))
	right := parts.Column(2, heading, widget.NewSeparator(), p.comparison.Container)
	p.split = parts.NewSplit(parts.Pad(p.list, 4, 0), right, false)
	p.split.Width = 290
	p.root = parts.Column(0, p.body.Container, widget.NewSeparator(), p.status.Container)
	return p
}

// Against is the path of the other file.
func (p *Page) Against() string { return p.path }

// Tab implements [pages.Page].
func (p *Page) Tab() parts.Tab {
	return parts.Tab{Icon: theme.CompareIcon, Title: "Changes in " + p.Of.State.Name}
}

// Content implements [pages.Page].
func (p *Page) Content() fyne.CanvasObject { return p.root }

// TypedKey implements [pages.Page].
func (p *Page) TypedKey(key *fyne.KeyEvent) { p.list.TypedKey(key) }

// Release implements [pages.Page].
func (p *Page) Release() { p.comparison.Release() }

// Hidden implements [pages.Page].
func (p *Page) Hidden() {
	p.task.Stop()
	p.status.EndWork()
	p.comparison.Stop()
	p.closeOther() // Windows could not save over it
}

// Shown implements [pages.Page].
func (p *Page) Shown() {
	newer := p.Of.View
	inUse, closeOther := context.WithCancel(context.Background())
	p.closeOther = closeOther
	p.status.ShowWork("Comparing", nil, viewer.Patience)
	p.task.Start(func(ctx context.Context) (func(), error) {
		other, err := content.Open(p.path)
		if err != nil {
			return nil, err
		}
		context.AfterFunc(inUse, func() { _ = other.Close() }) // it was only read
		older := content.NewView(other.Contents.In(newer.CodePage), newer.Surroundings)
		differences, err := compare.Archives(ctx, older.Contents, newer.Contents)
		return func() {
			p.older, p.newer = viewer.NewSource(older, p.cache), viewer.NewSource(newer, p.cache)
			p.compared(differences)
		}, err
	}, func(err error) { p.tell("They cannot be compared", err.Error()) }, nil)
}

func (p *Page) tell(title, explanation string) {
	p.status.EndWork()
	p.body.Tell(theme.CompareIcon, title, explanation)
}

func (p *Page) compared(differences []compare.Difference) {
	p.differences = differences
	var rows []parts.Row
	for _, d := range differences {
		e := d.Entry()
		row := parts.Row{Icon: viewer.Icon(e), Text: e.Name, Detail: string(d.Kind)}
		row.Quiet, row.Bad = d.New == nil, d.Err != nil
		rows = append(rows, row)
	}
	p.list.SetRows(rows)
	p.status.EndWork()
	p.status.SetFacts("From "+p.path+" to "+p.Of.State.Name, asset.Count(len(rows), "difference"))
	if len(rows) == 0 {
		p.tell("No differences", p.Of.State.Name+" holds just what "+filepath.Base(p.path)+" does.")
		return
	}
	p.body.Hold(p.split.Container)
	p.list.Pick(max(0, p.list.Cursor), 0)
	p.dialogs.Focus(p.list)
}

func (p *Page) show(index int, _ fyne.KeyModifier) {
	d := p.differences[index]
	what := strings.Join(d.Details(p.older.Contents, p.newer.Contents), "; ")
	p.caption.SetText(d.Entry().Name + ": " + cmp.Or(what, string(d.Kind)))
	p.comparison.Set(
		viewer.Side{Caption: "Before: " + filepath.Base(p.path), Source: p.older, Entry: d.Old},
		viewer.Side{Caption: "After: " + p.Of.State.Name, Source: p.newer, Entry: d.New})
}

func (p *Page) open(index int) {
	if e := p.differences[index].New; e != nil {
		p.OnOpened(e.Key)
	}
}

func (p *Page) play(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace {
		p.comparison.Side(parts.HeldKeys()&fyne.KeyModifierShift != 0).Toggle()
	} else {
		p.OnKey(key)
	}
}
