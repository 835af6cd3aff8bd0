package parts

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/preview/control"
)

// MostCells is how many columns a [Table] may have after the first.
const MostCells = 7

const (
	cellTextSize = 11.5
	cellGap      = 12
	tableMargin  = 4 // at the right, with a gap, for the scroll bar
)

// TableColumn is a column of a [Table]. The first shows a row's Icon and Text, and the others its Cells.
type TableColumn struct {
	Title        string  // if it is empty, the column is left out
	Width, Least float32 // what it would like, and what it can do with
	Trailing     bool    // for numbers, which also sort with the largest first
}

// Sort is the column that a table is sorted by, if Title is not empty.
type Sort struct {
	Title      string
	Descending bool
}

// Table is a list under headings that sort it. Its owner does the sorting.
type Table struct {
	*fyne.Container
	List     *List
	Sort     Sort
	OnSorted func()

	columns  []TableColumn
	headings *fyne.Container
}

// span is where a cell lies in its row. It has no width if it is left out.
type span struct {
	x, width float32
	trailing bool
}

// NewTable makes a table with no columns or rows yet.
func NewTable(row func(index int) Row) *Table {
	t := &Table{List: NewList(row)}
	t.List.inTable = true
	t.headings = Arranged(t.arrange, Least(0, RowHeight))
	t.Container = Ground(Surface, Column(2, t.headings, widget.NewSeparator(), t.List))
	return t
}

// SetColumns gives the table its headings. Where even their least widths do not fit, the last are left out.
func (t *Table) SetColumns(columns []TableColumn) {
	if slices.Equal(columns, t.columns) {
		return
	}
	t.columns = columns
	for len(t.headings.Objects) < len(columns) {
		h := &heading{table: t, index: len(t.headings.Objects)}
		h.ExtendBaseWidget(h)
		t.headings.Objects = append(t.headings.Objects, h)
	}
	t.headings.Objects = t.headings.Objects[:len(columns)]
	t.headings.Refresh()
}

// CellWidth is the width of a column that shows all of these texts.
func CellWidth(texts ...string) (width float32) {
	label := control.NewLabel(control.Muted)
	label.TextSize = cellTextSize
	for _, label.Text = range texts {
		width = max(width, label.TextWidth())
	}
	return float32(int(width)) + 2 + cellGap
}

func (t *Table) arrange(size fyne.Size) {
	var x float32
	t.List.spans = [MostCells + 1]span{}
	for at, width := range fitColumns(t.columns, size.Width-tableMargin) {
		t.List.spans[at] = span{x, width, t.columns[at].Trailing}
		control.Place(t.headings.Objects[at], x, 0, width, size.Height)
		control.ShowIf(width > 0, t.headings.Objects[at])
		x += width
	}
	t.List.fill()
}

// fitColumns gives each column its least width, and the same share of what more it would like.
// What is left then goes to the first, up to half as much again.
func fitColumns(columns []TableColumn, room float32) []float32 {
	widths := make([]float32, len(columns))
	var shown []int
	var wished float32
	for at, c := range columns {
		if least := min(c.Least, c.Width); c.Title != "" && (at == 0 || least <= room) {
			widths[at] = least
			shown = append(shown, at)
			room -= least
			wished += c.Width - least
		}
	}
	share := max(0, min(1, room/max(wished, 1)))
	for _, at := range shown {
		widths[at] += float32(int(share * (columns[at].Width - widths[at])))
	}
	if len(shown) > 0 && room > wished {
		widths[0] += float32(int(min(room-wished, widths[0]/2)))
	}
	return widths
}

func (t *Table) sortBy(column TableColumn) {
	if t.Sort.Title == column.Title {
		t.Sort.Descending = !t.Sort.Descending
	} else {
		t.Sort = Sort{column.Title, column.Trailing}
	}
	t.headings.Refresh()
	t.OnSorted()
}

type heading struct {
	widget.BaseWidget
	table *Table
	index int
}

func (h *heading) Tapped(*fyne.PointEvent) { h.table.sortBy(h.table.columns[h.index]) }

func (h *heading) CreateRenderer() fyne.WidgetRenderer {
	title, arrow := control.NewLabel(control.Muted), &canvas.Image{}
	title.Bold, title.TextSize = true, cellTextSize
	return &control.Renderer{Widget: h, Parts: []fyne.CanvasObject{title, arrow}, Arrange: func(size fyne.Size) {
		if h.index >= len(h.table.columns) {
			return
		}
		column, sort := h.table.columns[h.index], h.table.Sort
		title.Text, title.Tone, arrow.Resource = column.Title, control.Muted, fynetheme.MenuDropUpIcon()
		if sort.Descending {
			arrow.Resource = fynetheme.MenuDropDownIcon()
		}
		if sort.Title == column.Title {
			title.Tone = control.Normal
		}
		control.ShowIf(sort.Title == column.Title, arrow)
		left, width := float32(0), min(title.TextWidth()+1, size.Width-cellGap)
		if h.index == 0 {
			left = Row{}.iconX()
		}
		arrowX := left + width - 2
		if column.Trailing { // at its right the arrow would touch the next title
			left = size.Width - cellGap - width
			arrowX = left - iconSize + 1
		}
		control.Place(title, left, 0, width, size.Height)
		control.Place(arrow, arrowX, (size.Height-iconSize)/2, iconSize, iconSize)
	}}
}

// arrangeCells places the cells of a table's row, and returns where its first column ends.
func (v *rowView) arrangeCells() float32 {
	for at, cell := range v.cells {
		span := v.state.spans[at+1]
		cell.Text, cell.Align = v.state.Cells[at], fyne.TextAlignLeading
		if span.trailing {
			cell.Align = fyne.TextAlignTrailing
		}
		control.ShowIf(span.width > 0 && cell.Text != "", cell)
		control.Place(cell, span.x, 0, span.width-cellGap, RowHeight)
	}
	return v.state.spans[0].width - cellGap
}
