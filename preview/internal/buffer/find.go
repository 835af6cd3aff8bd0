package buffer

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Query is something to find.
type Query struct {
	Text                  string
	MatchCase, WholeWords bool
}

// Find lists where the matches start. Each is as long as the query's text.
func (b *Buffer) Find(q Query) (starts []int) {
	if q.Text == "" {
		return nil
	}
	text, sought := b.text, q.Text
	if !q.MatchCase {
		text, sought = lower(text), lower(sought)
	}
	for at := 0; ; {
		ahead := strings.Index(text[at:], sought)
		if ahead < 0 {
			return starts
		}
		at += ahead
		if q.WholeWords && (withinWord(text, at) || withinWord(text, at+len(sought))) {
			at++
			continue
		}
		starts = append(starts, at)
		at += len(sought)
	}
}

func withinWord(text string, place int) bool {
	before, _ := utf8.DecodeLastRuneInString(text[:place])
	after, _ := utf8.DecodeRuneInString(text[place:])
	return inWord(before) && inWord(after)
}

// lower keeps every character in its place, so it leaves the few whose lower case is of another length.
func lower(text string) string {
	lowered := []byte(text)
	for at, char := range text {
		if small := unicode.ToLower(char); small != char && utf8.RuneLen(small) == utf8.RuneLen(char) {
			utf8.EncodeRune(lowered[at:], small)
		}
	}
	return string(lowered)
}

// ReplaceAll replaces every match, as one change, and counts them.
func (b *Buffer) ReplaceAll(q Query, with string) int {
	starts := b.Find(q)
	if starts == nil {
		return 0
	}
	var added strings.Builder
	end := starts[0]
	for _, start := range starts {
		added.WriteString(b.text[end:start])
		added.WriteString(with)
		end = start + len(q.Text)
	}
	b.edit(starts[0], end, added.String())
	return len(starts)
}
