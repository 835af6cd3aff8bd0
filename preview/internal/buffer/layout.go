package buffer

import (
	"slices"
	"sort"
	"strings"

	"rummage/preview/internal/paint"
)

// layout is a text cut into lines, and those into rows that fit a width. An edit cuts only its own lines anew.
type layout struct {
	text        string
	columns     int
	lines, rows []int // where each starts
}

func lineStarts(starts []int, text string, offset int) []int {
	for {
		length := strings.IndexByte(text, '\n') + 1
		if length == 0 {
			return starts
		}
		text, offset = text[length:], offset+length
		starts = append(starts, offset)
	}
}

// Wrap fits the rows to a width.
func (l *layout) Wrap(columns int) {
	if columns = max(columns, 1); columns != l.columns {
		l.columns = columns
		l.rows = l.rowStarts(slices.Grow(l.rows[:0], len(l.lines)), 0, len(l.lines))
	}
}

func (l *layout) rowStarts(starts []int, firstLine, count int) []int {
	for line := firstLine; line < firstLine+count; line++ {
		start, end := l.Line(line)
		for more := true; more; more = start < end {
			starts = append(starts, start)
			start += paint.Wrap(l.text[start:end], l.columns)
		}
	}
	return starts
}

func (l *layout) replace(start, end int, added string) {
	first, last := l.LineAt(start), l.LineAt(end)
	firstRow, nextRow := l.RowAt(l.lines[first]), len(l.rows)
	if last+1 < len(l.lines) {
		nextRow = l.RowAt(l.lines[last+1])
	}
	for _, later := range [][]int{l.lines[last+1:], l.rows[nextRow:]} {
		for i := range later {
			later[i] += len(added) - (end - start)
		}
	}
	l.text = l.text[:start] + added + l.text[end:]
	newLines := lineStarts(nil, added, start)
	l.lines = slices.Replace(l.lines, first+1, last+1, newLines...)
	l.rows = slices.Replace(l.rows, firstRow, nextRow, l.rowStarts(nil, first, 1+len(newLines))...)
}

// Lines counts them. A text that ends with a line end has an empty one after it.
func (l *layout) Lines() int { return len(l.lines) }

// Rows counts them.
func (l *layout) Rows() int { return len(l.rows) }

// LineAt is the line of a place, from 0.
func (l *layout) LineAt(place int) int { return sort.SearchInts(l.lines, place+1) - 1 }

// RowAt is the row of a place. One where a line wraps is on the later row.
func (l *layout) RowAt(place int) int { return sort.SearchInts(l.rows, place+1) - 1 }

// Line is where one lies, without its line end.
func (l *layout) Line(line int) (start, end int) { return l.stretch(l.lines, line) }

// Row is where one lies, without any line end.
func (l *layout) Row(row int) (start, end int) { return l.stretch(l.rows, row) }

func (l *layout) stretch(starts []int, index int) (start, end int) {
	if start = starts[index]; index+1 == len(starts) {
		return start, len(l.text)
	}
	text, ended := strings.CutSuffix(l.text[start:starts[index+1]], "\n")
	if ended {
		text = strings.TrimSuffix(text, "\r")
	}
	return start, start + len(text)
}

// ColumnAt is how far along its row a place is.
func (l *layout) ColumnAt(place int) (column int) {
	for _, char := range l.text[l.rows[l.RowAt(place)]:place] {
		column = paint.NextColumn(column, char)
	}
	return column
}

// PlaceAt is the place nearest to a point, which may lie outside the text.
func (l *layout) PlaceAt(row int, column float64) int {
	switch {
	case row < 0:
		return 0
	case row >= len(l.rows):
		return len(l.text)
	}
	start, end := l.Row(row)
	left, last := 0, start
	for at, char := range l.text[start:end] {
		right := paint.NextColumn(left, char)
		if last = start + at; column < float64(left+right)/2 {
			return last
		}
		left = right
	}
	if l.RowAt(end) != row {
		return last
	}
	return end
}
