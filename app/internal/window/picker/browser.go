package picker

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/assets/theme"
	"rummage/formats/archive"
	"rummage/internal/uithread"
	"rummage/preview/control"
)

type browser struct {
	Request
	dialogs *parts.Dialogs
	dialog  *parts.Dialog
	chosen  func([]string)

	items    []item
	selected map[int]bool
	anchor   int

	where, fault *control.Label
	list         *parts.List
	field        *parts.Field
}

type item struct {
	name   string
	folder bool
	size   int64
}

func show(dialogs *parts.Dialogs, r Request, chosen func([]string)) {
	b := &browser{Request: r, dialogs: dialogs, chosen: chosen, where: control.NewLabel(control.Normal), fault: control.NewLabel(control.Bad)}
	b.where.KeepEnd = true
	b.list = parts.NewList(b.row)
	b.field = parts.NewField(map[bool]string{true: "This folder, or type a name or a path", false: "A name or a path"}[r.Want == Folder])
	home, _ := os.UserHomeDir() // without one, the button leads to the present folder
	top := container.NewBorder(nil, nil, container.NewHBox(
		control.NewButton("Up", fynetheme.MoveUpIcon(), func() { b.enter(filepath.Dir(b.Folder)) }),
		control.NewButton("Home", fynetheme.HomeIcon(), func() { b.enter(home) }),
	), nil, parts.Pad(b.where, 0, 6))
	body := parts.Column(1, top, parts.Pad(parts.Ground(parts.Surface, b.list), 6, 4), parts.Pad(b.field, 0, 4), parts.Pad(b.fault, 2, 6))
	b.dialog = dialogs.Show(r.Title, body, fyne.NewSize(640, 520), parts.Action{Label: r.Verb}, parts.Cancel)
	b.dialog.Accept = b.accept
	b.list.OnPicked, b.list.OnOpened, b.list.OnKey = b.pick, b.open, b.dialog.TypedKey
	b.list.OnRune = func(r rune) {
		b.field.Focus(dialogs.Canvas)
		b.field.TypedRune(r)
	}
	b.field.OnKey, b.field.OnSubmitted = b.list.TypedKey, func(string) { b.submit() }
	b.field.SetText(r.Name)
	b.enter(r.Folder)
	b.field.Focus(dialogs.Canvas)
}

func (b *browser) row(index int) parts.Row {
	it := b.items[index]
	if it.folder {
		return parts.Row{Icon: theme.FolderIcon, Text: it.name, Selected: b.selected[index]}
	}
	icon := theme.OtherIcon
	if _, title := archive.FileType(it.name); title == "Archive" || title == "Disc image" {
		icon = theme.ArchiveIcon
	}
	return parts.Row{
		Icon: icon, Text: it.name, Detail: asset.Size(it.size), Selected: b.selected[index], Quiet: b.Want == Folder,
	}
}

// enter lists a folder off the UI thread, as it may be on a slow drive.
func (b *browser) enter(folder string) {
	folder, _ = filepath.Abs(folder) // on failure the listing says why
	b.Folder, b.items, b.selected, b.list.Cursor = folder, nil, map[int]bool{}, -1
	b.where.SetText(folder)
	b.fault.SetText("")
	b.list.SetCount(0)
	go func() {
		items, err := readFolder(folder)
		uithread.Do(func() {
			if b.Folder != folder {
				return
			}
			b.items = items
			b.list.SetCount(len(items))
			if err != nil {
				b.fault.SetText(parts.Sentence(document.Cause(err).Error()))
			}
		})
	}()
}

func readFolder(folder string) ([]item, error) {
	entries, err := os.ReadDir(folder)
	var items []item
	for _, entry := range entries {
		if info, err := os.Stat(filepath.Join(folder, entry.Name())); err == nil && !strings.HasPrefix(entry.Name(), ".") {
			items = append(items, item{entry.Name(), info.IsDir(), info.Size()})
		}
	}
	slices.SortFunc(items, func(a, b item) int {
		if a.folder != b.folder {
			return map[bool]int{true: -1, false: 1}[a.folder]
		}
		return content.CompareNames(a.name, b.name)
	})
	return items, err
}

func (b *browser) pick(index int, modifiers fyne.KeyModifier) {
	switch several := b.Want == Files; {
	case several && modifiers&fyne.KeyModifierShift != 0:
		clear(b.selected)
		for at := min(b.anchor, index); at <= max(b.anchor, index) && at < len(b.items); at++ {
			b.selected[at] = true
		}
	case several && modifiers&fyne.KeyModifierShortcutDefault != 0 && b.selected[index]:
		delete(b.selected, index)
	case several && modifiers&fyne.KeyModifierShortcutDefault != 0:
		b.selected[index], b.anchor = true, index
	default:
		b.selected, b.anchor = map[int]bool{index: true}, index
	}
	if len(b.selected) != 1 {
		b.field.SetText("")
		return
	}
	for at := range b.selected {
		if it := b.items[at]; b.Want != NewFile || !it.folder {
			b.field.SetText(it.name)
		}
	}
}

func (b *browser) open(index int) {
	if it := b.items[index]; it.folder {
		if b.Want != NewFile {
			b.field.SetText("")
		}
		b.enter(filepath.Join(b.Folder, it.name))
		return
	}
	b.accept()
}

func (b *browser) typedPath() string {
	path := strings.TrimSpace(b.field.Text)
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		path = home + path[1:]
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(b.Folder, path)
	}
	return filepath.Clean(path)
}

// submit is Enter in the field. It steps into a folder that the arrow keys have picked.
func (b *browser) submit() {
	if at := b.list.Cursor; at >= 0 && b.items[at].folder && b.items[at].name == b.field.Text {
		b.open(at)
		return
	}
	b.accept()
}

func (b *browser) accept() {
	if len(b.selected) > 1 && b.field.Text == "" {
		var paths []string
		for _, at := range slices.Sorted(maps.Keys(b.selected)) {
			paths = append(paths, filepath.Join(b.Folder, b.items[at].name))
		}
		b.finish(paths...)
		return
	}
	path := b.typedPath()
	info, err := os.Stat(path)
	switch creates := b.Want == NewFile || b.Want == Folder; {
	case creates && errors.Is(err, fs.ErrNotExist):
		b.finish(path)
	case err != nil:
		b.fault.SetText(fmt.Sprintf("%s: %v", path, document.Cause(err)))
	case info.IsDir() && b.Want != Folder:
		b.field.SetText(b.Name)
		b.enter(path)
	case !info.IsDir() && b.Want == Folder:
		b.fault.SetText(filepath.Base(path) + " is a file. Pick a folder.")
	case b.Want == NewFile:
		b.dialogs.Ask("Replace "+filepath.Base(path)+"?", "A file of that name is there already.", parts.Action{Label: "Replace", Run: func() { b.finish(path) }}, parts.Cancel)
	default:
		b.finish(path)
	}
}

func (b *browser) finish(paths ...string) {
	b.dialog.Close()
	b.chosen(paths)
}
