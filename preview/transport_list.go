package preview

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/preview/internal/ui"
)

// clipList is a scene's clips, under a row for the stored pose. It hides where there are none.
type clipList struct {
	grid   *ui.Grid
	line   *widget.Separator
	clips  []*model.Clip // nil first
	marked *model.Clip
	prefix string // that most names share, and that is left off
}

func newClipList(chosen func(*model.Clip)) *clipList {
	l := &clipList{line: widget.NewSeparator()}
	l.grid = ui.NewGrid(ui.GridSource{
		Flow:   func(_ int, top int64) (rows, newTop int64) { return int64(len(l.clips)), top },
		Fill:   l.fill,
		Tapped: func(row int64, _ int) { chosen(l.clips[row]) },
	})
	return l
}

func (l *clipList) set(clips []*model.Clip) {
	l.clips, l.marked = append([]*model.Clip{nil}, clips...), nil
	l.prefix = usualPrefix(clips)
	ui.ShowIf(len(clips) > 0, l.grid, l.line)
	l.grid.Reload()
}

// usualPrefix is the first word of most of the names, which is the character's own, or "".
func usualPrefix(clips []*model.Clip) string {
	counts := map[string]int{}
	for _, clip := range clips {
		word, _, found := strings.Cut(clip.Name, "_")
		counts[word]++
		if found && counts[word] > max(len(clips)/2, 1) {
			return word + "_"
		}
	}
	return ""
}

func (l *clipList) mark(clip *model.Clip) {
	if row := int64(slices.Index(l.clips, clip)); clip != l.marked && row >= 0 {
		l.marked = clip
		l.grid.Reveal(row, row)
	}
}

func (l *clipList) fill(first int64, rows []ui.Row) {
	colors := theme.Colors()
	for i := range rows {
		row, clip := &rows[i], l.clips[int(first)+i]
		if clip == l.marked {
			row.Fill = colors.Selection
		}
		if clip == nil {
			row.Write(0, "At rest · "+counted(int64(len(l.clips)-1), "animation"), colors.Muted)
			continue
		}
		length := fmt.Sprintf("%.1f s", clip.Duration)
		room := max(len(row.Cells)-len(length)-1, 1)
		// Names differ at their ends.
		name := []rune(strings.TrimPrefix(strings.TrimSuffix(clip.Name, ".anm"), l.prefix))
		if len(name) > room {
			name = append([]rune{'…'}, name[len(name)-room+1:]...)
		}
		row.Write(0, string(name), colors.Text)
		row.Write(room+1, length, colors.Muted)
	}
}

// beside puts the list to the right of a view, or under a narrow one.
func (l *clipList) beside(view fyne.CanvasObject) fyne.CanvasObject {
	return container.New(l, view, l.line, l.grid)
}

func (*clipList) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (l *clipList) Layout(parts []fyne.CanvasObject, size fyne.Size) {
	const widest, narrowest, tallest = 250, 400, 110
	if l.grid.Visible() && size.Width < narrowest {
		split := size.Height - min(tallest, float32(int(0.3*size.Height)))
		ui.Place(parts[0], 0, 0, size.Width, split)
		ui.Place(l.line, 0, split, size.Width, 1)
		ui.Place(l.grid, 0, split+1, size.Width, max(size.Height-split-1, 0))
		return
	}
	split := size.Width
	if l.grid.Visible() {
		split -= min(widest, float32(int(0.42*size.Width)))
	}
	ui.Place(parts[0], 0, 0, split, size.Height)
	ui.Place(l.line, split, 0, 1, size.Height)
	ui.Place(l.grid, split+1, 0, max(size.Width-split-1, 0), size.Height)
}
