package editor

import (
	"slices"

	"rummage/preview/internal/buffer"
)

// SetQuery marks the matches of a query, and selects the first from the selection on.
func (e *Editor) SetQuery(q buffer.Query) {
	onMatch, _ := e.Match()
	e.query, e.matches, e.searched = q, e.buffer.Find(q), e.Text()
	start, _ := e.buffer.Selection()
	if onMatch > 0 && q.Text != "" { // or it would look like a match still
		e.buffer.MoveTo(start, false)
	}
	next, _ := slices.BinarySearch(e.matches, start)
	e.selectMatch(next)
}

// Match is the number of the selected match from 1, or 0, and how many there are.
func (e *Editor) Match() (number, count int) {
	start, end := e.buffer.Selection()
	if at, found := slices.BinarySearch(e.matches, start); found && end-start == len(e.query.Text) {
		number = at + 1
	}
	return number, len(e.matches)
}

// Step selects the match after the selection, or before it, and goes round at the ends.
func (e *Editor) Step(back bool) {
	start, end := e.buffer.Selection()
	next, _ := slices.BinarySearch(e.matches, end)
	if back {
		next, _ = slices.BinarySearch(e.matches, start)
		next += len(e.matches) - 1
	}
	e.selectMatch(next)
}

func (e *Editor) selectMatch(index int) {
	if len(e.matches) == 0 {
		e.Refresh()
		e.hooks.Changed()
		return
	}
	start := e.matches[index%len(e.matches)]
	e.buffer.Select(start, start+len(e.query.Text))
	if row := e.buffer.RowAt(start); !e.shows(row) {
		e.SetTop(int64(row - e.pageRows()/3))
	}
	e.update()
}

// Replace replaces the selected match, if one is, and selects the next.
func (e *Editor) Replace(with string) {
	if number, _ := e.Match(); number > 0 {
		e.buffer.Insert(with)
		e.update()
	}
	e.Step(false)
}

// ReplaceAll counts what it replaced.
func (e *Editor) ReplaceAll(with string) int {
	caret, _ := e.buffer.Selection()
	count := e.buffer.ReplaceAll(e.query, with)
	e.buffer.MoveTo(caret, false)
	e.update()
	return count
}
