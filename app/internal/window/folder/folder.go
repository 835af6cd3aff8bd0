// Package folder is the page that lists every archive under a folder, and searches them all.
package folder

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/search"
	"rummage/app/internal/unpacked"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/formats/archive"
	"rummage/preview"
	"rummage/preview/control"
)

// Page shows a folder.
type Page struct {
	Path     string
	OnOpened func(path, key string) // key is empty for a whole archive
	OnPack   func()
	OnKey    func(*fyne.KeyEvent) // those that the search field has no use for

	dialogs *parts.Dialogs
	root    *fyne.Container
	field   *parts.Field
	list    *parts.List
	results fyne.CanvasObject
	body    parts.Slot
	status  *parts.StatusBar
	task    viewer.Task
	found   findings
}

// New makes a page, and begins to list the archives.
func New(path string, dialogs *parts.Dialogs) *Page {
	p := &Page{Path: path, dialogs: dialogs, body: parts.NewSlot(), list: parts.ListOf(nil)}
	p.status = parts.NewStatusBar(p.Release)
	p.list.OnTapped, p.list.OnOpened = p.open, p.open
	p.field = parts.NewField("Search every archive by name, ID, type, or the words in a text")
	p.field.OnChanged = p.look
	p.field.OnKey = func(key *fyne.KeyEvent) { p.OnKey(key) }
	p.field.OnSubmitted = func(string) {
		if p.list.Cursor >= 0 {
			p.open(p.list.Cursor)
		} else {
			p.open(slices.IndexFunc(p.found.rows, func(row parts.Row) bool { return !row.Bold }))
		}
	}
	p.results = parts.Ground(parts.Surface, parts.Pad(p.list, 3, 3))
	pack := control.NewButton("Make an archive of it…", theme.ArchiveIcon, func() { p.OnPack() })
	pack.Large = true
	top := container.NewBorder(nil, nil, widget.NewIcon(fynetheme.SearchIcon()), parts.Pad(pack, 0, 4), p.field)
	p.root = parts.Column(2, parts.Pad(top, 6, 8), widget.NewSeparator(), p.body.Container,
		widget.NewSeparator(), p.status.Container)
	p.look("")
	return p
}

// Tab implements pages.Page.
func (p *Page) Tab() parts.Tab {
	name, _ := filepath.Abs(p.Path) // without it, the tab has no title
	return parts.Tab{Icon: theme.FolderIcon, Title: filepath.Base(name)}
}

// Content implements pages.Page.
func (p *Page) Content() fyne.CanvasObject { return p.root }

// Shown implements pages.Page.
func (p *Page) Shown() { p.dialogs.Focus(p.field) }

// Hidden implements pages.Page.
func (p *Page) Hidden() {}

// Release implements pages.Page. It stops the search.
func (p *Page) Release() {
	p.task.Stop()
	p.status.EndWork()
}

// FocusSearch implements pages.Searcher.
func (p *Page) FocusSearch() { p.field.Focus(p.dialogs.Canvas) }

// TypedKey implements pages.Page.
func (p *Page) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		p.field.SetText("")
	} else {
		p.list.TypedKey(key)
	}
}

func (p *Page) open(index int) {
	if index >= 0 {
		p.OnOpened(p.found.targets[index].path, p.found.targets[index].key)
	}
}

// look lists the archives, or with some text what is found in them, as the results arrive.
func (p *Page) look(text string) {
	text = strings.TrimSpace(text)
	first := true
	show := func(found findings) {
		if first {
			first, p.list.Cursor = false, -1
			p.list.SetCount(0)
		}
		p.found = found
		p.list.SetRows(found.rows)
		p.body.Hold(p.results)
	}
	p.status.ShowWork("Searching", nil, viewer.Patience)
	p.task.Start(func(ctx context.Context) (_ func(), err error) {
		s := &scan{ctx: ctx, folder: p.Path, show: show}
		if text == "" {
			err = search.Archives(ctx, p.Path, s.archive)
		} else {
			err = search.Find(ctx, p.Path, text, search.Options{}, s.hit, s.problem)
		}
		return func() {
			show(s.findings)
			p.ended(text)
		}, err
	}, func(err error) {
		p.status.EndWork()
		p.body.Tell(theme.FolderIcon, "The folder cannot be read", err.Error())
	}, nil)
}

func (p *Page) ended(text string) {
	p.status.EndWork()
	count, problems := asset.Count(p.found.hits, "result"), p.found.problems
	if text == "" {
		count = asset.Count(len(p.found.rows), "archive")
	} else if p.found.hits > maxHits {
		count += fmt.Sprintf(", of which the first %d are shown", maxHits)
	}
	p.status.SetFacts(p.Path, count)
	p.status.Flash("")
	if len(problems) > 0 {
		p.status.Flash(asset.Count(len(problems), "thing") + " could not be searched, such as " + problems[0])
	}
	switch {
	case text == "" && unpacked.Described(p.Path):
		open := preview.Action{Label: "Open it as an archive", Run: p.OnPack}
		p.body.Tell(theme.FolderIcon, "This is an unpacked archive", "Its files can be packed again.", open)
	case len(p.found.rows) > 0:
	case text == "":
		pack := preview.Action{Label: "Make an archive of it…", Run: p.OnPack}
		p.body.Tell(theme.FolderIcon, "No archives in this folder", "Its files can be made into one.", pack)
	default:
		p.body.Tell(theme.FolderIcon, "Nothing found", "No name, ID, type or text has “"+text+"” in it.")
	}
}

// maxHits keeps a search for one letter in a whole game from filling the memory.
const maxHits = 50_000

// findings are a search's results so far. Its lists only grow, so a copy may go to the UI thread.
type findings struct {
	rows     []parts.Row // each an archive, or an entry of the archive above it
	targets  []target    // one for each row
	hits     int
	problems []string
}

type target struct{ path, key string }

// scan gathers findings off the UI thread, and has them shown a few times a second.
type scan struct {
	findings
	ctx    context.Context
	folder string
	show   func(findings)
	shown  time.Time
}

func (s *scan) add(row parts.Row, path, key string) {
	s.rows = append(s.rows, row)
	s.targets = append(s.targets, target{path, key})
	if soFar := s.findings; time.Since(s.shown) >= 60*time.Millisecond {
		s.shown = time.Now()
		fyne.Do(func() {
			if s.ctx.Err() == nil {
				s.show(soFar)
			}
		})
	}
}

func (s *scan) relative(path string) string {
	if inside, err := filepath.Rel(s.folder, path); err == nil {
		return inside
	}
	return path
}

func (s *scan) archive(a search.Archive) {
	detail := a.Format.Title + " · " + asset.Size(a.Size)
	s.add(parts.Row{Icon: theme.ArchiveIcon, Text: s.relative(a.Path), Detail: detail}, a.Path, "")
}

func (s *scan) hit(h search.Hit) {
	s.hits++
	if s.hits > maxHits {
		return
	}
	if len(s.targets) == 0 || s.targets[len(s.targets)-1].path != h.Path {
		s.add(parts.Row{Icon: theme.ArchiveIcon, Text: s.relative(h.Path), Bold: true}, h.Path, "")
	}
	e := &archive.Entry{Type: h.Type, TypeName: h.TypeName}
	row := parts.Row{Depth: 1, Icon: viewer.Icon(e), Text: h.Name, Detail: asset.TypeLabel(e)}
	if h.Matched == search.InText {
		row.Text, row.Detail = "“"+h.Excerpt+"”", h.Name
	}
	s.add(row, h.Path, h.Key)
}

func (s *scan) problem(path string, err error) {
	s.problems = append(s.problems, fmt.Sprintf("%s: %v", s.relative(path), err))
}
