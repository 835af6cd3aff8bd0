package window

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"rummage/app/internal/release"
	"rummage/app/internal/window/parts"
)

func (w *Window) showShortcuts() {
	rows := []parts.Row{
		{Text: "Move through the tree", Detail: "Up, Down"},
		{Text: "Fold and unfold", Detail: "Left, Right"},
		{Text: "Select several", Detail: "Ctrl+click, Shift+click or arrow"},
		{Text: "Edit a text, play a sound", Detail: "Enter"},
		{Text: "Clear the search, close a message", Detail: "Escape"},
	}
	w.commands.each(func(one *command) {
		if one.shortcut != nil {
			rows = append(rows, parts.Row{Text: strings.TrimSuffix(one.label, "…"), Detail: spell(one.shortcut)})
		}
	})
	height := (len(rows) + 2) / 3
	columns := container.NewGridWithColumns(3)
	for column := range slices.Chunk(rows, height) {
		list := parts.NewList(func(index int) parts.Row { return column[index] })
		list.SetCount(len(column))
		columns.Add(parts.Ground(parts.Surface, list))
	}
	w.dialogs.Show("Keyboard shortcuts", columns, fyne.NewSize(940, float32(height)*parts.RowHeight+120), parts.Action{Label: "Close"})
}

func (w *Window) showAbout() {
	w.dialogs.Ask("Rummage "+release.Version, "An asset explorer for HIP/HOP, HO, VPP and HPI archives, under the MIT licence.\n\n"+
		"Nothing that it writes has been tried in a running game. The first save of an archive keeps the original beside it, as a .bak file.",
		parts.Action{Label: "Close"})
}
