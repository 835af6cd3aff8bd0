package window

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/assets"
	"rummage/assets/theme"
	"rummage/preview/control"
)

// startPage shows when no tab is open: a drop target, the recent files and the demo.
type startPage struct {
	*fyne.Container
	w *Window
}

func newStartPage(w *Window) *startPage { return &startPage{container.NewStack(), w} }

func (p *startPage) update() {
	// While a file is on its way the page stays blank, rather than flash by.
	body := layout.NewSpacer()
	if p.w.opening == 0 && p.w.current == nil {
		body = container.NewCenter(p.welcome())
	}
	p.Objects = []fyne.CanvasObject{parts.Ground(parts.Surface, body)}
	p.Refresh()
}

func (p *startPage) welcome() fyne.CanvasObject {
	w := p.w
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("icon.png", assets.Icon))
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(96))
	title := &widget.Label{Text: "Drop an archive here", Alignment: fyne.TextAlignCenter, SizeName: fynetheme.SizeNameHeadingText, TextStyle: fyne.TextStyle{Bold: true}}
	hint := parts.Line("HIP, HOP, HO, VPP or HPI; a picture or a sound; or a whole game's folder", control.Muted)
	hint.Align, hint.Width = fyne.TextAlignCenter, 520
	buttons := container.New(layout.NewCustomPaddedHBoxLayout(8))
	for at, button := range []*control.Button{
		control.NewButton("Open…", fynetheme.FileIcon(), func() { w.askToOpen(picker.Files, "Open") }),
		control.NewButton("Open a folder…", fynetheme.FolderOpenIcon(), func() { w.askToOpen(picker.Folder, "Open a game's folder") }),
		control.NewButton("New archive…", fynetheme.ContentAddIcon(), w.askForNewArchive),
		control.NewButton("Try the demo", fynetheme.MediaPlayIcon(), w.openDemo),
	} {
		button.Large, button.Primary = true, at == 0
		buttons.Add(button)
	}
	page := parts.Column(-1, icon, title, hint, parts.Pad(container.NewCenter(buttons), 18, 0))
	if recent := w.settings.recent(); len(recent) > 0 {
		page.Add(parts.Heading("RECENT"))
		page.Add(recentList(recent, func(path string) { w.open([]string{path}, "") }))
	}
	return page
}

func recentList(paths []string, open func(path string)) fyne.CanvasObject {
	list := parts.NewList(func(index int) parts.Row {
		row := parts.Row{Icon: theme.ArchiveIcon, Text: filepath.Base(paths[index]), Detail: filepath.Dir(paths[index])}
		if filepath.Ext(paths[index]) == "" {
			row.Icon = theme.FolderIcon
		}
		return row
	})
	list.SetCount(len(paths))
	list.OnPicked = func(index int, _ fyne.KeyModifier) { open(paths[index]) }
	return container.NewGridWrap(fyne.NewSize(520, float32(len(paths))*parts.RowHeight), list)
}
