package window

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"rummage/app/internal/release"
	"rummage/app/internal/window/parts"
)

func (w *Window) showShortcuts() {
	rows := []parts.Row{
		{Text: "Move through the tree", Detail: "Up, Down, Page Up, Page Down"},
		{Text: "Fold and unfold", Detail: "Left, Right"},
		{Text: "Select several", Detail: "Shift+arrows, Ctrl+click, Shift+click"},
		{Text: "Edit a text, play a sound", Detail: "Enter"},
		{Text: "Clear the search, close a message", Detail: "Escape"},
	}
	w.commands.each(func(one *command) {
		if one.shortcut != nil {
			rows = append(rows, parts.Row{Text: strings.TrimSuffix(one.label, "…"), Detail: spell(one.shortcut)})
		}
	})
	half := (len(rows) + 1) / 2
	columns := container.NewGridWithColumns(2)
	for _, column := range [][]parts.Row{rows[:half], rows[half:]} {
		list := parts.NewList(func(index int) parts.Row { return column[index] })
		list.SetCount(len(column))
		columns.Add(parts.Ground(parts.Surface, list))
	}
	w.dialogs.Show("Keyboard shortcuts", columns, fyne.NewSize(860, float32(half)*parts.RowHeight+110), parts.Action{Label: "Close"})
}

func (w *Window) showAbout() {
	w.dialogs.Ask("Rummage "+release.Version, "An asset explorer for HIP/HOP, HO, VPP and HPI archives, under the MIT licence.\n\n"+
		"Nothing that it writes has been tried in a running game. The first save of an archive keeps the original beside it, as a .bak file.",
		parts.Action{Label: "Close"})
}
