// Package editor shows and edits a text of any size. Fyne's own field lays out all of its text at
// every key; this one draws only the rows in view.
package editor

import (
	"fmt"
	"image/color"
	"sort"
	"strconv"
	"time"

	"rummage/assets/theme"
	"rummage/internal/syntax"
	"rummage/preview/internal/buffer"
	"rummage/preview/internal/paint"
	"rummage/preview/internal/ui"
)

// Hooks are what an editor tells its owner.
type Hooks struct {
	Clicked func() // before the click moves the caret
	Changed func() // the text, the selection or the matches
	Escaped func()
	Applied func() // Ctrl+Enter
}

// Editor is a grid of numbered lines that wrap, with a caret.
type Editor struct {
	ui.Grid
	// Writable lets the keys change the text.
	Writable bool
	// Active lets it take the keyboard. Otherwise Tab passes it by.
	Active bool

	buffer   *buffer.Buffer
	hooks    Hooks
	columns  int
	focused  bool
	query    buffer.Query
	matches  []int
	searched string // the text that the matches are of
	goal     int    // the column that Up and Down keep to, or -1

	clicks    int // in quick succession
	lastClick time.Time
	clickedAt int
}

// New makes an empty editor.
func New(hooks Hooks) *Editor {
	e := &Editor{hooks: hooks, buffer: buffer.New("")}
	e.Init(e, ui.GridSource{Flow: e.flow, Fill: e.fill})
	return e
}

// Set shows another text, from its top.
func (e *Editor) Set(text string, lex syntax.Lexer) {
	e.buffer, e.goal = buffer.New(text), -1
	e.buffer.SetLexer(lex)
	e.Reload()
	e.SetQuery(e.query)
}

// Update shows another version of the text, at the same line.
func (e *Editor) Update(text string, lex syntax.Lexer) {
	top, line := e.Top(), e.buffer.LineAt(e.buffer.Caret())
	e.Set(text, lex)
	start, _ := e.buffer.Line(min(line, e.buffer.Lines()-1))
	e.buffer.MoveTo(start, false)
	e.SetTop(top)
}

// Text is the text as it has been edited.
func (e *Editor) Text() string { return e.buffer.Text() }

// Selected is the selection's text.
func (e *Editor) Selected() string { return e.buffer.Selected() }

// Lines counts them, but for an empty last one.
func (e *Editor) Lines() int {
	if start, end := e.buffer.Line(e.buffer.Lines() - 1); start == end {
		return e.buffer.Lines() - 1
	}
	return e.buffer.Lines()
}

// CaretLine counts from 1.
func (e *Editor) CaretLine() int { return e.buffer.LineAt(e.buffer.Caret()) + 1 }

// BringCaret moves the caret to the top of the view, unless it is in view.
func (e *Editor) BringCaret() {
	if !e.shows(e.buffer.RowAt(e.buffer.Caret())) {
		e.buffer.MoveTo(e.buffer.PlaceAt(int(e.Top()), 0), false)
	}
}

func (e *Editor) shows(row int) bool { return row >= int(e.Top()) && row < int(e.Top())+e.pageRows() }

func (e *Editor) pageRows() int { return max(int(e.Size().Height/ui.RowHeight)-1, 1) }

func (e *Editor) gutter() int { return len(strconv.Itoa(e.buffer.Lines())) + 2 }

// wrap leaves the last column for the caret.
func (e *Editor) wrap() { e.buffer.Wrap(e.columns - e.gutter() - 1) }

func (e *Editor) flow(columns int, top int64) (rows, newTop int64) {
	place := 0
	if int(top) < e.buffer.Rows() {
		place, _ = e.buffer.Row(int(top))
	}
	e.columns = columns
	e.wrap()
	return int64(e.buffer.Rows()), int64(e.buffer.RowAt(place))
}

// update follows anything that was done to the buffer.
func (e *Editor) update() {
	if e.searched != e.Text() {
		e.matches, e.searched = e.buffer.Find(e.query), e.Text()
	}
	e.wrap()
	e.SetRows(int64(e.buffer.Rows()))
	row := int64(e.buffer.RowAt(e.buffer.Caret()))
	e.Reveal(row, row)
	e.goal = -1
	e.hooks.Changed()
}

func (e *Editor) fill(first int64, rows []ui.Row) {
	b, colors, gutter := e.buffer, theme.Colors(), e.gutter()
	inks := [...]color.NRGBA{
		syntax.Plain: colors.Text, syntax.Comment: paint.Mix(colors.Muted, colors.Faint, 0x50),
		syntax.Heading: colors.Heading, syntax.Key: colors.Key, syntax.Quoted: colors.Good,
		syntax.Number: colors.Changed, syntax.Mark: colors.Muted,
	}
	top, _ := b.Row(int(first))
	_, bottom := b.Row(int(first) + len(rows) - 1)
	classes := b.Classes(top, bottom)
	for i := range rows {
		row := &rows[i]
		start, end := b.Row(int(first) + i)
		line, ink := b.LineAt(start), colors.Faint
		if e.focused && line+1 == e.CaretLine() {
			row.Fill, ink = theme.Fade(colors.Hover, 0x0b), colors.Muted
		}
		lineStart, lineEnd := b.Line(line)
		if start == lineStart && (line < e.Lines() || e.Writable) {
			row.Write(0, fmt.Sprintf("%*d", gutter-2, line+1), ink)
		}
		column := 0
		for at, char := range b.Text()[start:end] {
			next := paint.NextColumn(column, char)
			row.Put(gutter+column, char, inks[classes[start+at-top]])
			row.Mark(gutter+column, next-column, e.ground(start+at, colors))
			column = next
		}
		if end == lineEnd {
			row.Mark(gutter+column, 1, e.ground(end, colors))
		}
		if e.focused && b.RowAt(b.Caret()) == int(first)+i {
			row.Caret = gutter + b.ColumnAt(b.Caret())
		}
	}
}

// ground is the colour behind the character at a place.
func (e *Editor) ground(place int, colors theme.Palette) color.NRGBA {
	start, end := e.buffer.Selection()
	match := sort.SearchInts(e.matches, place+1) - 1
	switch {
	case place >= start && place < end:
		return theme.Fade(colors.Selection, 0x50)
	case match >= 0 && place < e.matches[match]+len(e.query.Text):
		return theme.Fade(colors.Changed, 0x3c)
	}
	return color.NRGBA{}
}
