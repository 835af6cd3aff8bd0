package preview

import (
	"fmt"
	"image/color"
	"strconv"
	"strings"
	"unicode/utf8"

	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/assets/theme"
	"rummage/preview/internal/ui"
)

// DiffKind says what became of a line.
type DiffKind int

// The kinds of line.
const (
	DiffSame DiffKind = iota
	DiffAdded
	DiffRemoved
)

// DiffLine is one line of a comparison.
type DiffLine struct {
	Kind                 DiffKind
	Text                 string
	OldNumber, NewNumber int // from 1; 0 where that side has no such line
}

// diffContext is how many lines show above a change that is scrolled to.
const diffContext = 3

// TextDiff shows how two texts differ, line by line.
type TextDiff struct {
	pane
	list           *ui.Lines
	status         *ui.Label
	previous, next *ui.Button
	changes        []int // the line at which each run of changes starts
	current        int
}

// NewTextDiff makes an empty pane.
func NewTextDiff() *TextDiff {
	d := &TextDiff{list: ui.NewLines(), status: ui.NewLabel(ui.Muted)}
	d.status.Width = 40
	d.previous = ui.NewButton("Previous", fynetheme.MoveUpIcon(), func() { d.goToChange(d.current - 1) })
	d.next = ui.NewButton("Next change", fynetheme.MoveDownIcon(), func() { d.goToChange(d.current + 1) })
	d.build(d, ui.NewFrame(d.list.Grid, ui.Bar{d.status, ui.Group(d.previous, d.next)}))
	d.Set(nil)
	return d
}

// Set shows a comparison, at its first change.
func (d *TextDiff) Set(lines []DiffLine) {
	var counts [DiffRemoved + 1]int64
	highest := 0
	d.changes = d.changes[:0]
	for i, line := range lines {
		counts[line.Kind]++
		highest = max(highest, line.OldNumber, line.NewNumber)
		if line.Kind != DiffSame && (i == 0 || lines[i-1].Kind == DiffSame) {
			d.changes = append(d.changes, i)
		}
	}
	digits := len(strconv.Itoa(highest))
	d.list.Set(ui.LineSource{
		Count:  len(lines),
		Text:   func(i int) string { return withoutLineEnd(lines[i].Text) },
		Gutter: func(int) int { return 2*digits + 4 },
		Decorate: func(row *ui.Row, i int, start bool) color.NRGBA {
			return lines[i].decorate(row, digits, start)
		},
		Stress: func(i int) (int, int, color.NRGBA) {
			ink := map[DiffKind]color.NRGBA{DiffAdded: theme.Colors().Good, DiffRemoved: theme.Colors().Bad}[lines[i].Kind]
			start, end := changedPart(lines, i)
			return start, end, theme.Fade(ink, 0x50)
		},
	})
	d.status.Text = "No differences"
	if len(d.changes) > 0 {
		d.status.Text = fmt.Sprintf("%s added, %d removed", counted(counts[DiffAdded], "line"), counts[DiffRemoved])
		d.goToChange(0)
	}
	ui.ShowIf(len(d.changes) > 1, d.previous, d.next)
	d.Refresh()
}

// changedPart is where a line differs from the one that it replaces, or is replaced by.
// It is empty unless just one line stands for the other.
func changedPart(lines []DiffLine, i int) (start, end int) {
	kindAt := func(i int) DiffKind {
		if i < 0 || i >= len(lines) {
			return DiffSame
		}
		return lines[i].Kind
	}
	first := i
	if lines[i].Kind == DiffAdded {
		first--
	}
	if kindAt(first-1) != DiffSame || kindAt(first) != DiffRemoved || kindAt(first+1) != DiffAdded || kindAt(first+2) != DiffSame {
		return 0, 0
	}
	own, other := lines[i].Text, lines[2*first+1-i].Text
	for start < min(len(own), len(other)) && own[start] == other[start] {
		start++
	}
	for start > 0 && start < len(own) && !utf8.RuneStart(own[start]) {
		start--
	}
	for end = len(own); end > start && len(other)-len(own)+end > start && own[end-1] == other[len(other)-len(own)+end-1]; {
		end--
	}
	return start, end
}

func (d *TextDiff) goToChange(index int) {
	d.current = (index + len(d.changes)) % len(d.changes)
	d.list.SetTop(max(d.changes[d.current]-diffContext, 0))
}

func (l DiffLine) decorate(row *ui.Row, digits int, start bool) color.NRGBA {
	colors := theme.Colors()
	sign, ink := "", colors.Faint
	switch l.Kind {
	case DiffAdded:
		sign, ink, row.Fill = "+", colors.Good, theme.Fade(colors.Good, 0x24)
	case DiffRemoved:
		sign, ink, row.Fill = "-", colors.Bad, theme.Fade(colors.Bad, 0x24)
	}
	if start {
		for side, number := range []int{l.OldNumber, l.NewNumber} {
			if number > 0 {
				row.Write(side*(digits+1), fmt.Sprintf("%*d", digits, number), ink)
			}
		}
		row.Write(2*digits+2, sign, ink)
	}
	return colors.Text
}

func withoutLineEnd(line string) string {
	return strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
}
