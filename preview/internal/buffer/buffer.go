// Package buffer is a text under edit: its selection, its undo, its rows and its matches. It draws nothing.
//
// A place in the text is a count of bytes. Line ends stay as they are stored, and no place lies within one.
package buffer

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Buffer is a text with a selection.
type Buffer struct {
	layout
	Colors
	caret, anchor int
	lineEnd       string // the kind that most lines have
	undo, redo    []change
	typing        bool // the next letter joins the last change
}

type change struct {
	at             int
	removed, added string
}

// New starts with the caret at the top. It has no rows until [Buffer.Wrap].
func New(text string) *Buffer {
	b := &Buffer{layout: layout{text: text, lines: lineStarts([]int{0}, text, 0)}, lineEnd: "\n"}
	if 2*strings.Count(text, "\r\n") >= len(b.lines) {
		b.lineEnd = "\r\n"
	}
	return b
}

// Text is the whole text.
func (b *Buffer) Text() string { return b.text }

// Caret is the end of the selection that moves.
func (b *Buffer) Caret() int { return b.caret }

// Selection is empty where there is only a caret.
func (b *Buffer) Selection() (start, end int) { return min(b.caret, b.anchor), max(b.caret, b.anchor) }

// Selected is the selection's text.
func (b *Buffer) Selected() string {
	start, end := b.Selection()
	return b.text[start:end]
}

// Select selects from one place to another, where the caret goes.
func (b *Buffer) Select(anchor, caret int) {
	b.anchor, b.caret, b.typing = b.snap(anchor), b.snap(caret), false
}

// MoveTo moves the caret, and with extend leaves the selection's other end where it is.
func (b *Buffer) MoveTo(place int, extend bool) {
	if extend {
		b.Select(b.anchor, place)
	} else {
		b.Select(place, place)
	}
}

func (b *Buffer) snap(place int) int {
	place = max(min(place, len(b.text)), 0)
	for place > 0 && place < len(b.text) && (!utf8.RuneStart(b.text[place]) || b.text[place-1:place+1] == "\r\n") {
		place--
	}
	return place
}

// Before is the place one character back.
func (b *Buffer) Before(place int) int { return b.snap(place - 1) }

// After is the place one character on.
func (b *Buffer) After(place int) int {
	if strings.HasPrefix(b.text[place:], "\r\n") {
		return place + 2
	}
	_, size := utf8.DecodeRuneInString(b.text[place:])
	return place + size
}

func inWord(char rune) bool    { return char == '_' || unicode.IsLetter(char) || unicode.IsDigit(char) }
func notInWord(char rune) bool { return !inWord(char) && char != '\n' && char != '\r' }

// WordBefore is the start of the last word before a place. A line's end counts as a word.
func (b *Buffer) WordBefore(place int) int {
	start := len(strings.TrimRightFunc(strings.TrimRightFunc(b.text[:place], notInWord), inWord))
	return min(start, b.Before(place))
}

// WordAfter is the end of the first word after a place.
func (b *Buffer) WordAfter(place int) int {
	end := len(b.text) - len(strings.TrimLeftFunc(strings.TrimLeftFunc(b.text[place:], notInWord), inWord))
	return max(end, b.After(place))
}

// WordAt is the word that touches a place. It may be empty.
func (b *Buffer) WordAt(place int) (start, end int) {
	start = len(strings.TrimRightFunc(b.text[:place], inWord))
	return start, len(b.text) - len(strings.TrimLeftFunc(b.text[place:], inWord))
}

// Indent is the blanks that start a place's line, and where they end.
func (b *Buffer) Indent(place int) (blanks string, end int) {
	start, end := b.Line(b.LineAt(place))
	end -= len(strings.TrimLeft(b.text[start:end], " \t"))
	return b.text[start:end], end
}

// Insert puts a text in place of the selection, with this text's kind of line end.
func (b *Buffer) Insert(text string) {
	start, end := b.Selection()
	b.edit(start, end, strings.NewReplacer("\r\n", b.lineEnd, "\n", b.lineEnd).Replace(text))
}

// Type is Insert for one key. A word that is typed undoes as one.
func (b *Buffer) Type(char rune) {
	joins := b.typing
	b.Insert(string(char))
	if last := len(b.undo) - 1; joins {
		b.undo[last-1].added += b.undo[last].added
		b.undo = b.undo[:last]
	}
	b.typing = inWord(char)
}

// DeleteTo removes the selection, or with none what lies between the caret and a place.
func (b *Buffer) DeleteTo(place int) {
	if b.caret == b.anchor {
		b.Select(b.caret, place)
	}
	b.Insert("")
}

func (b *Buffer) edit(start, end int, added string) {
	if start == end && added == "" {
		return
	}
	// A clone lets go of the whole old text.
	b.undo, b.redo = append(b.undo, change{start, strings.Clone(b.text[start:end]), added}), nil
	b.splice(start, end, added)
}

func (b *Buffer) splice(start, end int, added string) {
	line, _ := b.Line(b.LineAt(start))
	b.forgetFrom(line)
	b.replace(start, end, added)
	b.MoveTo(start+len(added), false)
}

// Undo takes back the last change.
func (b *Buffer) Undo() { b.reverse(&b.undo, &b.redo) }

// Redo makes it again.
func (b *Buffer) Redo() { b.reverse(&b.redo, &b.undo) }

func (b *Buffer) reverse(from, to *[]change) {
	last := len(*from) - 1
	if last < 0 {
		return
	}
	c := (*from)[last]
	*from, *to = slices.Delete(*from, last, last+1), append(*to, change{c.at, c.added, c.removed})
	b.splice(c.at, c.at+len(c.added), c.removed)
}
