package window

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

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
	"rummage/preview"
	"rummage/preview/control"
)

// folderTab lists every archive under a folder, and searches them all.
type folderTab struct {
	w      *Window
	folder string

	root    *fyne.Container
	field   *parts.Field
	list    *parts.List
	results fyne.CanvasObject
	message *preview.Message
	body    parts.Slot
	status  *statusBar

	task     viewer.Task
	found    []found
	hits     int
	problems []string
}

// found is a row: an archive, or an entry of the archive above it.
type found struct {
	parts.Row
	path, key string
}

// maxHits keeps a search for one letter in a whole game from filling the memory.
const maxHits = 50_000

func newFolderTab(w *Window, folder string) *folderTab {
	t := &folderTab{w: w, folder: folder, message: preview.NewMessage(), body: parts.NewSlot(),
		field: parts.NewField("Search every archive by name, ID, type, or the words in a text")}
	t.status = newStatusBar(func() {
		t.task.Stop()
		t.status.endWork()
	})
	t.list = parts.NewList(func(index int) parts.Row {
		row := t.found[index].Row
		row.Selected = index == t.list.Cursor
		return row
	})
	t.list.OnTapped, t.list.OnOpened = t.open, t.open
	t.field.OnChanged, t.field.OnKey = t.look, w.typedKey
	t.field.OnSubmitted = func(string) {
		if t.list.Cursor >= 0 {
			t.open(t.list.Cursor)
		} else {
			t.open(slices.IndexFunc(t.found, func(f found) bool { return !f.Bold }))
		}
	}
	t.results = parts.Ground(parts.Surface, parts.Pad(t.list, 3, 3))
	pack := control.NewButton("Make an archive of it…", theme.ArchiveIcon, t.pack)
	pack.Large = true
	top := container.NewBorder(nil, nil, widget.NewIcon(fynetheme.SearchIcon()), parts.Pad(pack, 0, 4), t.field)
	t.root = parts.Column(2, parts.Pad(top, 6, 8), widget.NewSeparator(), t.body.Container, widget.NewSeparator(), t.status.Container)
	t.look("")
	return t
}

func (t *folderTab) tab() parts.Tab {
	name, _ := filepath.Abs(t.folder) // without it, the tab has no title
	return parts.Tab{Icon: theme.FolderIcon, Title: filepath.Base(name)}
}

func (t *folderTab) content() fyne.CanvasObject { return t.root }
func (t *folderTab) shown()                     { t.w.focus(t.field) }
func (t *folderTab) hidden()                    {}
func (t *folderTab) release()                   { t.task.Stop() }

func (t *folderTab) typedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		t.field.SetText("")
	} else {
		t.list.TypedKey(key)
	}
}

func (t *folderTab) open(index int) {
	if index >= 0 && index < len(t.found) {
		t.w.leave()
		t.w.open([]string{t.found[index].path}, t.found[index].key)
	}
}

func (t *folderTab) pack() { t.w.packFolder(t.folder, func() { t.w.removePage(t) }) }

// look lists the archives, or with some text what is found in them, as the results arrive.
func (t *folderTab) look(text string) {
	text = strings.TrimSpace(text)
	t.task.Start(func(ctx context.Context) (func(), error) {
		scan := &scan{tab: t, ctx: ctx, first: true}
		var err error
		if text == "" {
			err = search.Archives(ctx, t.folder, scan.archive)
		} else {
			err = search.Find(ctx, t.folder, text, search.Options{}, scan.hit, scan.problem)
		}
		return func() {
			t.take(scan.batch())
			t.ended(text)
		}, err
	}, func(err error) {
		t.status.endWork()
		t.tell("The folder cannot be read", err.Error())
	}, func() { t.status.showWork("Searching", 0) })
}

func (t *folderTab) take(b batch) {
	if b.first {
		t.found, t.hits, t.problems, t.list.Cursor = nil, 0, nil, -1
		t.list.SetCount(0)
	}
	t.found, t.hits, t.problems = append(t.found, b.rows...), t.hits+b.hits, append(t.problems, b.problems...)
	t.list.SetCount(len(t.found))
	t.body.Hold(t.results)
}

func (t *folderTab) ended(text string) {
	t.status.endWork()
	count := asset.Count(t.hits, "result")
	if text == "" {
		count = asset.Count(len(t.found), "archive")
	} else if t.hits > maxHits {
		count += fmt.Sprintf(", of which the first %d are shown", maxHits)
	}
	t.status.setFacts(t.folder, count)
	if t.status.flash(""); len(t.problems) > 0 {
		t.status.flash(fmt.Sprintf("%s could not be searched, such as %s", asset.Count(len(t.problems), "thing"), t.problems[0]))
	}
	switch {
	case text == "" && unpacked.Described(t.folder):
		t.tell("This is an unpacked archive", "Its files can be packed again.", preview.Action{Label: "Open it as an archive", Run: t.pack})
	case len(t.found) > 0:
	case text == "":
		t.tell("No archives in this folder", "Its files can be made into one.", preview.Action{Label: "Make an archive of it…", Run: t.pack})
	default:
		t.tell("Nothing found", "No name, ID, type or text has “"+text+"” in it.")
	}
}

func (t *folderTab) tell(title, explanation string, actions ...preview.Action) {
	t.message.Set(theme.FolderIcon, title, explanation, actions...)
	t.body.Hold(t.message)
}
