package ui

import (
	"image"
	"image/color"
	"math"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/internal/paint"
)

// The measures of a Grid.
const (
	CellWidth  = 7
	RowHeight  = 18
	GridMargin = 8
)

// Cell is one character of a Grid.
type Cell struct {
	Rune      rune
	Ink, Fill color.NRGBA
}

// Row is one line of a Grid.
type Row struct {
	Cells []Cell
	Fill  color.NRGBA // from edge to edge
	Caret int         // the column that a caret stands before, or 0 for none
}

// Write puts text at a column, as much as fits.
func (r *Row) Write(column int, text string, ink color.NRGBA) {
	for _, char := range text {
		r.Put(column, char, ink)
		column += paint.Columns(char)
	}
}

// Put puts one character at a column, if that is in the row. A control character shows as a dot.
func (r *Row) Put(column int, char rune, ink color.NRGBA) {
	if column >= len(r.Cells) || char == '\t' {
		return
	}
	if unicode.IsControl(char) {
		char = '·'
	}
	r.Cells[column].Rune, r.Cells[column].Ink = char, ink
}

// Mark colours the ground of some cells.
func (r *Row) Mark(column, count int, fill color.NRGBA) {
	for i := column; i < min(column+count, len(r.Cells)); i++ {
		r.Cells[i].Fill = fill
	}
}

// GridSource is what a Grid shows.
type GridSource struct {
	// Flow lays the content out in so many columns. It is told the row at the top,
	// and returns the number of rows and the one that now holds the same content.
	Flow func(columns int, top int64) (rows, newTop int64)
	// Fill writes the rows from first on.
	Fill   func(first int64, rows []Row)
	Tapped func(row int64, column int) // may be nil
}

// Grid is monospaced text of any height. It asks only for the rows in view and
// draws them from kept glyphs, where Fyne would shape each line anew.
type Grid struct {
	widget.BaseWidget
	self    fyne.Widget
	source  GridSource
	scroll  *Scroll
	raster  *canvas.Raster
	columns int
	rows    int64
}

// NewGrid makes a grid.
func NewGrid(source GridSource) *Grid {
	g := &Grid{}
	g.Init(g, source)
	return g
}

// Init readies the grid that a widget embeds.
func (g *Grid) Init(self fyne.Widget, source GridSource) {
	g.self, g.source = self, source
	g.raster = NewRaster(g.draw)
	g.scroll = NewScroll(g.raster, g.raster.Refresh)
	g.ExtendBaseWidget(self)
}

// SetRows follows an edit of the content, and keeps the place.
func (g *Grid) SetRows(rows int64) {
	g.rows = rows
	g.Refresh()
}

// Reload starts at the top of new content.
func (g *Grid) Reload() {
	g.columns, g.rows = 0, 0
	g.scroll.Reset(0, 0)
	g.Refresh()
}

// Height is what the grid would need to show all its rows.
func (g *Grid) Height() float64 { return float64(g.rows)*RowHeight + GridMargin }

// Top is the first row in view.
func (g *Grid) Top() int64 { return max(min(int64(g.scroll.Offset()/RowHeight), g.rows-1), 0) }

// SetTop scrolls a row to the top, or as near as it goes.
func (g *Grid) SetTop(row int64) { g.scroll.MoveTo(float64(row) * RowHeight) }

// Reveal scrolls some rows into view, with a little around them.
func (g *Grid) Reveal(first, last int64) {
	g.scroll.Reveal(float64(first-1)*RowHeight, float64(last+2)*RowHeight+GridMargin)
}

// At is the row and the column at a position, which may lie outside the grid.
func (g *Grid) At(at fyne.Position) (row int64, column float64) {
	y := g.scroll.Offset() + float64(at.Y) - GridMargin/2
	return int64(math.Floor(y / RowHeight)), float64(at.X-GridMargin) / CellWidth
}

// Tapped implements fyne.Tappable.
func (g *Grid) Tapped(e *fyne.PointEvent) {
	if row, column := g.At(e.Position); g.source.Tapped != nil && row < g.rows {
		g.source.Tapped(max(row, 0), int(column))
	}
}

// CreateRenderer implements fyne.Widget.
func (g *Grid) CreateRenderer() fyne.WidgetRenderer {
	return &Renderer{Widget: g.self, Parts: []fyne.CanvasObject{g.scroll}, Arrange: func(size fyne.Size) {
		g.scroll.Resize(size)
		offset := g.scroll.Offset()
		columns := int(size.Width-GridMargin-ScrollBarWidth) / CellWidth
		if columns <= 0 { // not on screen yet, but it can still be told where to scroll
			columns = 80
		}
		if columns != g.columns {
			var top int64
			g.columns = columns
			g.rows, top = g.source.Flow(columns, g.Top())
			offset = float64(top) * RowHeight
		}
		g.scroll.Reset(g.Height(), offset)
	}}
}

// Page is the rows that are in view, even in part, from Top on.
func (g *Grid) Page() []Row {
	rows := make([]Row, max(min(g.rows-g.Top(), int64(g.Size().Height/RowHeight)+2), 0))
	for i := range rows {
		rows[i].Cells = make([]Cell, g.columns)
	}
	if len(rows) > 0 {
		g.source.Fill(g.Top(), rows)
	}
	return rows
}

func (g *Grid) draw(dst *image.RGBA, scale float64) {
	paint.Fill(dst, dst.Rect, theme.Colors().Surface)
	font := paint.Mono(TextSize * scale)
	pixel := func(units float64) int { return int(math.Round(units * scale)) }
	left := func(column int) int { return pixel(float64(GridMargin + column*CellWidth)) }
	y := GridMargin/2 - math.Mod(g.scroll.Offset(), RowHeight)
	for _, row := range g.Page() {
		top, bottom, baseline := pixel(y), pixel(y+RowHeight), pixel(y+13)
		paint.Fill(dst, image.Rect(0, top, dst.Rect.Max.X, bottom), row.Fill)
		for column, cell := range row.Cells {
			paint.Fill(dst, image.Rect(left(column), top, left(column+1), bottom), cell.Fill)
		}
		for column, cell := range row.Cells { // after the grounds, as a wide character covers two
			if cell.Rune != 0 {
				font.DrawRune(dst, left(column), baseline, cell.Rune, cell.Ink)
			}
		}
		if x := left(row.Caret); row.Caret > 0 {
			paint.Fill(dst, image.Rect(x-pixel(1), top, x+pixel(1), bottom), theme.Colors().Accent)
		}
		y += RowHeight
	}
}
