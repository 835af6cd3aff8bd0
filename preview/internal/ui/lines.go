package ui

import (
	"image/color"
	"slices"
	"sort"

	"rummage/preview/internal/paint"
)

// LineSource is what Lines shows.
type LineSource struct {
	Count int
	Text  func(line int) string
	// Gutter is how many of the columns lie before the text.
	Gutter func(columns int) int
	// Decorate fills the gutter and the ground of each row, and gives the text's
	// colour. Only the first row of a wrapped line is its start.
	Decorate func(row *Row, line int, start bool) color.NRGBA
	Tapped   func(line int) // may be nil
	// Stress gives a run of a line's bytes a ground of its own. It may be nil.
	Stress func(line int) (start, end int, fill color.NRGBA)
}

// Lines is a Grid of lines that wrap at words, beside a gutter.
type Lines struct {
	Grid   *Grid
	source LineSource
	gutter int
	pieces []piece // one for each row
}

// piece is the bytes of a line that one row shows.
type piece struct{ line, start, end int }

// NewLines makes an empty list.
func NewLines() *Lines {
	l := &Lines{}
	l.Grid = NewGrid(GridSource{Flow: l.flow, Fill: l.fill, Tapped: func(row int64, _ int) {
		if l.source.Tapped != nil {
			l.source.Tapped(l.pieces[row].line)
		}
	}})
	return l
}

// Set shows other lines, from the top.
func (l *Lines) Set(source LineSource) {
	l.source, l.pieces = source, nil
	l.Grid.Reload()
}

// Top is the first line in view.
func (l *Lines) Top() int {
	if len(l.pieces) == 0 {
		return 0
	}
	return l.pieces[l.Grid.Top()].line
}

// SetTop scrolls a line to the top, or as near as it goes.
func (l *Lines) SetTop(line int) { l.Grid.SetTop(l.rowOf(line)) }

// Reveal scrolls a line into view.
func (l *Lines) Reveal(line int) { l.Grid.Reveal(l.rowOf(line), l.rowOf(line)) }

func (l *Lines) rowOf(line int) int64 {
	return int64(sort.Search(len(l.pieces), func(i int) bool { return l.pieces[i].line >= line }))
}

func (l *Lines) flow(columns int, _ int64) (rows, top int64) {
	if l.source.Count == 0 {
		return 0, 0
	}
	topLine := l.Top()
	l.gutter = min(l.source.Gutter(columns), columns-1)
	l.pieces = slices.Grow(l.pieces[:0], l.source.Count)
	for line := range l.source.Count {
		text := l.source.Text(line)
		for start := 0; ; {
			end := start + paint.Wrap(text[start:], columns-l.gutter)
			l.pieces = append(l.pieces, piece{line, start, end})
			if start = end; end == len(text) {
				break
			}
		}
	}
	return int64(len(l.pieces)), l.rowOf(topLine)
}

func (l *Lines) fill(first int64, rows []Row) {
	for i := range rows {
		row, piece := &rows[i], l.pieces[int(first)+i]
		ink := l.source.Decorate(row, piece.line, piece.start == 0)
		var column, from, to int
		var stress color.NRGBA
		if l.source.Stress != nil {
			from, to, stress = l.source.Stress(piece.line)
		}
		for at, char := range l.source.Text(piece.line)[piece.start:piece.end] {
			row.Put(l.gutter+column, char, ink)
			if at += piece.start; at >= from && at < to {
				row.Mark(l.gutter+column, paint.Columns(char), stress)
			}
			column = paint.NextColumn(column, char)
		}
	}
}
