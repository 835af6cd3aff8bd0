package opening

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
	"rummage/assets"
	"rummage/assets/theme"
	"rummage/preview/control"
)

// StartPage shows when no tab is open: a drop target, the recent files and the demo.
func (o *Opener) StartPage() fyne.CanvasObject {
	if o.underWay > 0 { // it stays blank, rather than flash by
		return parts.Ground(parts.Surface, layout.NewSpacer())
	}
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("icon.png", assets.Icon))
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(96))
	title := widget.NewLabelWithStyle("Drop an archive here", fyne.TextAlignCenter, fyne.TextStyle{Bold: true})
	title.SizeName = fynetheme.SizeNameHeadingText
	hint := parts.Line("HIP, HOP, HO, VPP or HPI; a picture or a sound; or a whole game's disc or folder", control.Muted)
	hint.Align, hint.Width = fyne.TextAlignCenter, 520
	buttons := container.New(layout.NewCustomPaddedHBoxLayout(8))
	for at, button := range []*control.Button{
		control.NewButton("Open…", fynetheme.FileIcon(), o.AskForFiles),
		control.NewButton("Open a folder…", fynetheme.FolderOpenIcon(), o.AskForFolder),
		control.NewButton("New archive…", fynetheme.ContentAddIcon(), o.AskForNew),
		control.NewButton("Try the demo", fynetheme.MediaPlayIcon(), o.OpenDemo),
	} {
		button.Large, button.Primary = true, at == 0
		buttons.Add(button)
	}
	page := parts.Column(-1, icon, title, hint, parts.Pad(container.NewCenter(buttons), 18, 0))
	if recent := o.Settings.List(remembered.Recent); len(recent) > 0 {
		page.Add(parts.Heading("RECENT"))
		page.Add(o.recentList(recent))
	}
	return parts.Ground(parts.Surface, container.NewCenter(page))
}

func (o *Opener) recentList(paths []string) fyne.CanvasObject {
	var rows []parts.Row
	for _, path := range paths {
		row := parts.Row{Icon: theme.ArchiveIcon, Text: filepath.Base(path), Detail: filepath.Dir(path)}
		if filepath.Ext(path) == "" {
			row.Icon = theme.FolderIcon
		}
		rows = append(rows, row)
	}
	list := parts.ListOf(rows)
	list.OnPicked = func(index int, _ fyne.KeyModifier) { o.Open(paths[index]) }
	return container.NewGridWrap(fyne.NewSize(520, float32(len(paths))*parts.RowHeight), list)
}
