package compare

import (
	"fmt"
	"slices"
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
	const depth = 4
	oldLines, newLines := slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after))
	var lines []Line
	var oldAt, newAt int
	for _, kind := range steps(oldLines, newLines, depth) {
		line := Line{Kind: kind}
		if kind != Added {
			line.Text, line.Old = oldLines[oldAt], oldAt+1
			oldAt++
		}
		if kind != Removed {
			line.Text, line.New = newLines[newAt], newAt+1
			newAt++
		}
		line.Text = strings.TrimRight(line.Text, "\r\n")
		lines = append(lines, line)
	}
	return lines
}

// steps looks again, to some depth, at each stretch that differs. A table repeats most of its lines,
// and one that is no anchor in the whole text may be one in a stretch.
func steps(before, after []string, depth int) (kinds []Kind) {
	var removed, added int
	whole := len(before) + len(after) // a stretch that is all of it would give the same again
	flush := func() {
		if depth > 0 && min(removed, added) > 0 && removed+added > 2 && removed+added < whole {
			kinds = append(kinds, steps(before[:removed], after[:added], depth-1)...)
		} else {
			kinds = append(kinds, slices.Repeat([]Kind{Removed}, removed)...)
			kinds = append(kinds, slices.Repeat([]Kind{Added}, added)...)
		}
		before, after, removed, added = before[removed:], after[added:], 0, 0
	}
	for _, kind := range anchored(before, after) {
		switch kind {
		case Removed:
			removed++
		case Added:
			added++
		default:
			flush()
			kinds = append(kinds, Same)
			before, after = before[1:], after[1:]
		}
	}
	flush()
	return kinds
}

// anchored reads the library's unified diff.
func anchored(before, after []string) (kinds []Kind) {
	numbers, oldAt := map[string]int{}, 0
	sameUpTo := func(end int) {
		for ; oldAt < end; oldAt++ {
			kinds = append(kinds, Same)
		}
	}
	unified := diff.Diff("old", code(before, numbers), "new", code(after, numbers))
	_, hunks, _ := strings.Cut(string(unified), "+++ new\n")
	for row := range strings.Lines(hunks) {
		switch row[0] {
		case '@':
			var start int
			_, _ = fmt.Sscanf(row, "@@ -%d", &start) // the library wrote it
			sameUpTo(start - 1)
		case '-':
			kinds = append(kinds, Removed)
			oldAt++
		case '+':
			kinds = append(kinds, Added)
		default:
			sameUpTo(oldAt + 1)
		}
	}
	sameUpTo(len(before))
	return kinds
}

// code writes a number for each line, so that nothing in the text can be mistaken for the markup of a unified diff.
func code(lines []string, numbers map[string]int) (coded []byte) {
	for _, line := range lines {
		if _, seen := numbers[line]; !seen {
			numbers[line] = len(numbers)
		}
		coded = append(strconv.AppendInt(coded, int64(numbers[line]), 36), '\n')
	}
	return coded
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
