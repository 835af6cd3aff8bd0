package mods

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/mod"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

// aboutView shows what a mod says of itself, and under that all that it changes.
type aboutView struct {
	*fyne.Container
	words   *widget.Label
	above   *fyne.Container
	changes *parts.List
}

func newAboutView() *aboutView {
	const wordsHeight = 84
	v := &aboutView{words: parts.Paragraph(""), changes: parts.ListOf(nil)}
	scroll := container.NewVScroll(parts.Pad(v.words, 4, 6))
	scroll.SetMinSize(fyne.NewSize(0, wordsHeight))
	v.above = parts.Column(0, scroll, widget.NewSeparator())
	v.Container = parts.Ground(parts.Surface, parts.Column(1, v.above, parts.Pad(v.changes, 4, 0)))
	return v
}

func (v *aboutView) show(one listed) {
	const mostLetters = 4000 // wrapping is slow
	var lines []string
	for _, note := range one.warnings {
		lines = append(lines, note.Words+".")
	}
	text := strings.TrimSpace(strings.Join(append(lines, fmt.Sprintf("%.*s", mostLetters, one.text)), "\n"))
	v.words.SetText(strings.ReplaceAll(text, "\r", ""))
	v.above.Hidden = text == ""
	v.changes.SetRows(changeRows(one.changes))
	parts.Rearrange(v.Container)
}

// changeRows lists each file, and under it what changes inside it.
func changeRows(changes []mod.Change) (rows []parts.Row) {
	wholeFile := map[string]string{"copy": "the whole file", "remove": "removed", "patch": "patched"}
	for at, c := range changes {
		if at == 0 || c.File != changes[at-1].File || c.Key == "" {
			file := &archive.Entry{}
			file.Type, file.TypeName = archive.FileType(c.File)
			rows = append(rows, parts.Row{Icon: viewer.Icon(file), Text: c.File, Bold: true})
		}
		switch {
		case c.Key == "":
			rows[len(rows)-1].Detail = wholeFile[c.Verb]
		case c.Asset != nil:
			icon, kind := viewer.Icon(c.Asset), asset.TypeLabel(c.Asset)
			rows = append(rows, parts.Row{Depth: 1, Icon: icon, Text: c.Asset.Name, Detail: kind})
		case c.What != "":
			rows = append(rows, parts.Row{Depth: 1, Icon: theme.TextIcon, Text: c.Key + " " + c.What})
		default:
			rows = append(rows, parts.Row{Depth: 1, Icon: fynetheme.DeleteIcon(), Text: c.Key, Detail: "removed"})
		}
	}
	return rows
}
