package viewer

import (
	"strings"
	"testing"
	"unicode/utf8"

	"rummage/app/internal/asset"
)

func TestASentenceBreaksBetweenWords(t *testing.T) {
	door := &asset.Reference{Key: "door"}
	sentence := asset.Sentence{{Text: "send Open to "}, {Text: "TÜR_0001", Target: door}, {Text: " with the argument 3"}}
	letters := func(text string) float32 { return float32(utf8.RuneCountInString(text)) }
	for width, want := range map[float32]string{
		41: "send Open to TÜR_0001 with the argument 3",
		22: "send Open to TÜR_0001|with the argument 3",
		21: "send Open to TÜR_0001|with the argument 3",
		20: "send Open to |TÜR_0001 with the|argument 3",
		12: "send Open to|TÜR_0001|with the|argument 3",
		5:  "send|Open|to |TÜR_0|001|with|the|argum|ent 3",
		0:  "s|e|n|d|O|p|e|n|t|o|T|Ü|R|_|0|0|0|1|w|i|t|h|t|h|e|a|r|g|u|m|e|n|t|3",
	} {
		var lines []string
		var linked string
		for _, p := range wrap(sentence, width, letters) {
			for len(lines) <= p.line {
				lines = append(lines, "")
			}
			if p.x != letters(lines[p.line]) || p.width != letters(p.Text) {
				t.Errorf("in %v, %q lies at %v and is %v wide", width, p.Text, p.x, p.width)
			}
			if lines[p.line] += p.Text; p.Target == door {
				linked += p.Text
			}
		}
		if got := strings.Join(lines, "|"); got != want || linked != "TÜR_0001" {
			t.Errorf("in %v: %q with the link %q, want %q", width, got, linked, want)
		}
	}
}

func TestAnEndlessNameIsCutShort(t *testing.T) {
	pieces := wrap(asset.Sentence{{Text: strings.Repeat("ü", 1<<20)}}, 1, func(string) float32 { return 0 })
	if len(pieces) != 1 || pieces[0].Text != strings.Repeat("ü", 255)+"…" {
		t.Errorf("it takes %d pieces, the first of %d bytes", len(pieces), len(pieces[0].Text))
	}
}
