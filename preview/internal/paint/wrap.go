package paint

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const tabWidth = 4

// Wrap is the number of bytes of text that go on a row: whole words if it can,
// and at least one character.
func Wrap(text string, columns int) int {
	if len(text) <= columns && !strings.Contains(text, "\t") { // no other character has more columns than bytes
		return len(text)
	}
	column, afterSpace := 0, 0
	for i := 0; i < len(text); {
		char, size := rune(text[i]), 1
		if char >= utf8.RuneSelf {
			char, size = utf8.DecodeRuneInString(text[i:])
		}
		column = NextColumn(column, char)
		switch {
		case column <= columns || i == 0:
		case char == ' ':
			return i + 1
		case afterSpace > 0 && Columns(char) == 1: // Chinese and Japanese break anywhere
			return afterSpace
		default:
			return i
		}
		if i += size; char == ' ' || char == '\t' {
			afterSpace = i
		}
	}
	return len(text)
}

// NextColumn is the column after a character.
func NextColumn(column int, char rune) int {
	if char == '\t' {
		return column + tabWidth - column%tabWidth
	}
	return column + Columns(char)
}

// Columns is 2 for a character that is as wide as a Chinese one, and otherwise 1.
func Columns(char rune) int {
	const firstWide = 0x1100
	if char >= firstWide {
		if kind := width.LookupRune(char).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			return 2
		}
	}
	return 1
}
