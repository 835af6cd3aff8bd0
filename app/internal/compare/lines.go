package compare

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// Line is one line of two texts that are laid over each other.
type Line struct {
	Kind     Kind   // Same, Added or Removed
	Text     string // without its line end
	Old, New int    // its number on each side, from 1; 0 on the side that lacks it
}

// Lines lists every line of both texts in order, with removed ones ahead of those
// that take their place. Lines that differ only in their ends count as different.
// It takes O(n log n) time, by anchoring on the lines that occur once on each side.
func Lines(before, after string) []Line {
	numbers := map[string]int{}
	oldLines, oldCoded := code(before, numbers)
	newLines, newCoded := code(after, numbers)

	var lines []Line
	var oldAt, newAt int
	take := func(kind Kind) {
		line := Line{Kind: kind}
		if kind != Added {
			line.Text, line.Old = oldLines[oldAt], oldAt+1
			oldAt++
		}
		if kind != Removed {
			line.Text, line.New = newLines[newAt], newAt+1
			newAt++
		}
		lines = append(lines, line)
	}
	_, hunks, _ := strings.Cut(string(diff.Diff("old", oldCoded, "new", newCoded)), "+++ new\n")
	for row := range strings.Lines(hunks) {
		switch row[0] {
		case '@':
			var start int
			_, _ = fmt.Sscanf(row, "@@ -%d", &start) // the library wrote it
			for oldAt+1 < start {
				take(Same)
			}
		case '-':
			take(Removed)
		case '+':
			take(Added)
		default:
			take(Same)
		}
	}
	for oldAt < len(oldLines) {
		take(Same)
	}
	return lines
}

// code splits a text, and writes a number for each line, so that nothing in the
// text can be mistaken for the markup of a unified diff.
func code(text string, numbers map[string]int) (lines []string, coded []byte) {
	for line := range strings.Lines(text) {
		if _, seen := numbers[line]; !seen {
			numbers[line] = len(numbers)
		}
		lines = append(lines, strings.TrimRight(line, "\r\n"))
		coded = append(strconv.AppendInt(coded, int64(numbers[line]), 36), '\n')
	}
	return lines, coded
}

// Texts is [Lines] for an entry's words as two archives have them. It is nil unless both have words that can be read.
func Texts(before, after *asset.View, old, e *archive.Entry) []Line {
	oldWords, newWords := before.Type(old).Words, after.Type(e).Words
	if oldWords == nil || newWords == nil {
		return nil
	}
	oldText, oldErr := oldWords(before, old)
	newText, newErr := newWords(after, e)
	if oldErr != nil || newErr != nil {
		return nil
	}
	return Lines(oldText.Words, newText.Words)
}
