package preview

import (
	"strings"
	"unicode/utf8"
)

// longestEdit is the bytes that the editor takes at once. Fyne lays out all of a
// field's text at every key, so typing in more would lag.
const longestEdit = 12 << 10

// excerpt is the part of a text that is in the editor.
type excerpt struct {
	before, after       string
	original            string
	text                string // with bare line feeds, which is all that the editor knows
	firstLine, lastLine int
}

// newExcerpt takes all of a short text, and of a long one the lines from first on that fit.
func newExcerpt(whole string, lines []string, first int) *excerpt {
	if len(whole) <= longestEdit {
		first = 0
	}
	start := 0
	for _, line := range lines[:first] {
		start += len(line)
	}
	last, end := first, start+len(lines[first])
	for last+1 < len(lines) && end+len(lines[last+1])-start <= longestEdit {
		last++
		end += len(lines[last])
	}
	if end-start > longestEdit+len("\r\n") { // one very long line
		for end = start + longestEdit; end > start && !utf8.RuneStart(whole[end]); {
			end--
		}
	} else if end < len(whole) { // the last line's end is not the editor's to remove
		end -= len(lines[last]) - len(withoutLineEnd(lines[last]))
	}
	original := whole[start:end]
	return &excerpt{
		before: whole[:start], after: whole[end:], firstLine: first, lastLine: last,
		original: original, text: strings.ReplaceAll(original, "\r\n", "\n"),
	}
}

// splice is the whole text with the excerpt replaced. Lines before and after the
// change keep their own ends, and those within it get the kind that most lines have.
func (e *excerpt) splice(edited string) string {
	was, now := strings.SplitAfter(e.original, "\n"), strings.SplitAfter(edited, "\n")
	same := func(i, j int) bool { return strings.Replace(was[i], "\r\n", "\n", 1) == now[j] }
	head, tail, shared := 0, 0, min(len(was), len(now))
	for head < shared && same(head, head) {
		head++
	}
	for head+tail < shared && same(len(was)-1-tail, len(now)-1-tail) {
		tail++
	}
	changed := strings.ReplaceAll(strings.Join(now[head:len(now)-tail], ""), "\r\n", "\n")
	if whole := e.before + e.original + e.after; 2*strings.Count(whole, "\r\n") > strings.Count(whole, "\n") {
		changed = strings.ReplaceAll(changed, "\n", "\r\n")
	}
	return e.before + strings.Join(was[:head], "") + changed + strings.Join(was[len(was)-tail:], "") + e.after
}
