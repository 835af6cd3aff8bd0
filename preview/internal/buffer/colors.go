package buffer

import (
	"sort"

	"rummage/internal/syntax"
)

// restartGap is about how many bytes lie between two places from which lexing can resume.
const restartGap = 4 << 10

// Colors lexes a text as far as it has been looked at.
type Colors struct {
	lex      syntax.Lexer
	restarts []int
}

// SetLexer takes nil for plain text.
func (c *Colors) SetLexer(lex syntax.Lexer) { *c = Colors{lex: lex} }

func (c *Colors) forgetFrom(place int) { c.restarts = c.restarts[:sort.SearchInts(c.restarts, place)] }

// Classes has one for each byte of a stretch.
func (b *Buffer) Classes(start, end int) []syntax.Class {
	classes := make([]syntax.Class, end-start)
	if b.lex == nil {
		return classes
	}
	if len(b.restarts) == 0 {
		b.restarts = []int{0}
	}
	for at := b.restarts[sort.SearchInts(b.restarts, start+1)-1]; at < end; {
		if at >= b.restarts[len(b.restarts)-1]+restartGap {
			b.restarts = append(b.restarts, at)
		}
		length, class := b.lex(b.text[at:])
		for i := max(at, start); i < min(at+length, end); i++ {
			classes[i-start] = class
		}
		at += length
	}
	return classes
}
