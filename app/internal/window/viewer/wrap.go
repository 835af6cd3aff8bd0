package viewer

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"rummage/app/internal/asset"
)

// piece is as much of a sentence's part as lies on one line.
type piece struct {
	asset.Phrase
	line     int
	x, width float32
}

// wrap breaks a sentence at spaces and between parts, and within a word only if that is wider than a line.
func wrap(sentence asset.Sentence, width float32, measure func(string) float32) (pieces []piece) {
	var line int
	var x float32
	for _, part := range sentence {
		for rest := cutShort(part.Text); rest != ""; {
			fits := func(text string) bool { return x+measure(text) <= width }
			text := fittingWords(rest, fits)
			if text == "" && x == 0 {
				text = fittingLetters(rest, fits)
			}
			if text != "" {
				placed := piece{asset.Phrase{Text: text, Target: part.Target}, line, x, measure(text)}
				pieces, x = append(pieces, placed), x+placed.width
			}
			if rest = rest[len(text):]; rest != "" {
				rest, line, x = strings.TrimLeft(rest, " "), line+1, 0
			}
		}
	}
	return pieces
}

// cutShort keeps a damaged name, which may be megabytes long, from taking minutes to wrap.
func cutShort(text string) string {
	const longest = 255
	if utf8.RuneCountInString(text) <= longest {
		return text
	}
	return fmt.Sprintf("%.*s…", longest, text)
}

func fittingWords(text string, fits func(string) bool) string {
	for text != "" && !fits(text) {
		text = text[:max(0, strings.LastIndexByte(text, ' '))]
	}
	return text
}

// fittingLetters takes at least one.
func fittingLetters(text string, fits func(string) bool) string {
	_, end := utf8.DecodeRuneInString(text)
	for end < len(text) {
		_, size := utf8.DecodeRuneInString(text[end:])
		if !fits(text[:end+size]) {
			break
		}
		end += size
	}
	return text[:end]
}
