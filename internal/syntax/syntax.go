// Package syntax tells the parts of the games' text languages apart, for colouring.
// It judges nothing: any text has tokens.
package syntax

import "strings"

// Class is what a token is.
type Class uint8

// The classes.
const (
	Plain Class = iota
	Comment
	Heading
	Key
	Quoted
	Number
	Mark // punctuation
)

// Lexer measures the token that a text starts with, which is at least a byte long. It keeps no state, and
// looks no further than the end of the token's last line, so colouring can resume at any token before an edit's line.
type Lexer func(text string) (length int, class Class)

// Table is for Red Faction's TBL: "#Section", "$Key:", "+Key:", quotes and numbers.
func Table(text string) (int, Class) {
	if length := comment(text); length > 0 {
		return length, Comment
	}
	switch text[0] {
	case '"':
		return enclosed(text, '"'), Quoted
	case '#':
		return until(text, "/\r\n"), Heading
	case '$', '+':
		if length := until(text, ":\"$+/\r\n"); strings.HasPrefix(text[length:], ":") {
			return length + 1, Key
		}
	case '{', '}', '(', ')', '<', '>', ',':
		return 1, Mark
	}
	return word(text)
}

// Definitions is for Total Annihilation's TDF and its kin: "[SECTION] { key=value; }".
func Definitions(text string) (int, Class) {
	if length := comment(text); length > 0 {
		return length, Comment
	}
	switch text[0] {
	case '[':
		return enclosed(text, ']'), Heading
	case '{', '}', ';', '=':
		return 1, Mark
	case ' ', '\t', '\r', '\n':
		return 1, Plain
	}
	length := until(text, "=;[{}/\r\n")
	switch {
	case strings.HasPrefix(text[length:], "="):
		return length, Key
	case isNumber(strings.TrimSpace(text[:length])):
		return length, Number
	}
	return length, Plain
}

// Markup is for a HIP's TEXT, whose tags are in braces: "{n}", "{tex:name}".
func Markup(text string) (int, Class) {
	if text[0] != '{' {
		return until(text, "{\n"), Plain
	}
	length := enclosed(text, '}')
	if strings.ContainsAny(text[:length], ":=") {
		return length, Heading
	}
	return length, Key
}

func comment(text string) int {
	switch {
	case strings.HasPrefix(text, "//"):
		return until(text, "\r\n")
	case strings.HasPrefix(text, "/*"):
		_, rest, _ := strings.Cut(text[2:], "*/")
		return len(text) - len(rest)
	}
	return 0
}

// until measures the first byte, and those after it that are none of some.
func until(text, stops string) int {
	for at := 1; at < len(text); at++ {
		if strings.IndexByte(stops, text[at]) >= 0 {
			return at
		}
	}
	return len(text)
}

// enclosed measures up to a closing byte, or to the line's end, so that a lone quote does not colour all that follows.
func enclosed(text string, closer byte) int {
	length := until(text, string(closer)+"\r\n")
	if length < len(text) && text[length] == closer {
		length++
	}
	return length
}

func word(text string) (int, Class) {
	if text[0] <= ' ' {
		return 1, Plain
	}
	length := until(text, " \t\r\n\"/{}()<>,$+")
	if isNumber(text[:length]) {
		return length, Number
	}
	return length, Plain
}

func isNumber(word string) bool {
	return strings.Trim(word, "+-.0123456789") == "" && strings.ContainsAny(word, "0123456789")
}
