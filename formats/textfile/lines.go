package textfile

import "strings"

type line struct {
	words string
	end   string // "\r\n", "\n" or "\r"; empty on a last line without one
}

func splitLines(text string) []line {
	var lines []line
	for text != "" {
		at := strings.IndexAny(text, "\r\n")
		if at < 0 {
			return append(lines, line{words: text})
		}
		next := at + 1
		if strings.HasPrefix(text[at:], "\r\n") {
			next++
		}
		lines = append(lines, line{text[:at], text[at:next]})
		text = text[next:]
	}
	return lines
}

// KeepLineEnds gives text the line ends of old. Where old mixes them, a line that
// it already has keeps its own, and any other takes the commonest.
func KeepLineEnds(old, text string) string {
	ends := map[string][]string{}
	counts := map[string]int{}
	usual := ""
	for _, l := range splitLines(old) {
		if l.end == "" {
			continue
		}
		ends[l.words] = append(ends[l.words], l.end)
		counts[l.end]++
		if counts[l.end] > counts[usual] {
			usual = l.end
		}
	}
	if usual == "" {
		return text
	}
	var fitted strings.Builder
	for _, l := range splitLines(text) {
		fitted.WriteString(l.words)
		switch own := ends[l.words]; {
		case l.end == "":
		case len(own) > 0:
			fitted.WriteString(own[0])
			ends[l.words] = own[1:]
		default:
			fitted.WriteString(usual)
		}
	}
	return fitted.String()
}
