package buffer

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rummage/internal/syntax"
)

func wrapped(text string, columns int) *Buffer {
	b := New(text)
	b.Wrap(columns)
	b.SetLexer(syntax.Table)
	return b
}

func TestEditsLeaveWhatAFreshBufferHasAndUndoWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "word ", "\n", "\r\n", "\r", "\t", "é", "日本", "/*", "*/", `"`, "$Key:", "", "a long run "}
	some := func(count int) (text string) {
		for range count {
			text += pieces[random.IntN(len(pieces))]
		}
		return text
	}
	original := some(4000)
	b := wrapped(original, 12)
	for step := range 200 {
		place := random.IntN(len(b.text) + 1)
		b.Select(place, place+random.IntN(3)*random.IntN(20))
		if step%3 == 0 {
			b.Type('x')
			b.Type('y')
		} else {
			b.Insert(some(random.IntN(4)))
		}
		fresh, from := wrapped(b.text, 12), random.IntN(len(b.text))
		if !slices.Equal(b.lines, fresh.lines) || !slices.Equal(b.rows, fresh.rows) {
			t.Fatalf("after %d edits the rows are wrong", step+1)
		}
		if !slices.Equal(b.Classes(from, len(b.text)), fresh.Classes(0, len(b.text))[from:]) {
			t.Fatalf("after %d edits the colours are wrong", step+1)
		}
	}
	edited := b.text
	for range 200 {
		b.Undo()
	}
	undone := b.text
	for range 200 {
		b.Redo()
	}
	if undone != original || b.text != edited {
		t.Errorf("undo is right: %v; redo is right: %v", undone == original, b.text == edited)
	}
}

func TestLineEndsAreKept(t *testing.T) {
	for whole, want := range map[string]string{
		"a\nb\n":             "a\n1\n2\nb\n",
		"a\r\nb\r\n":         "a\r\n1\r\n2\r\nb\r\n",
		"a\nb\r\nc\r\nd":     "a\n1\r\n2\r\nb\r\nc\r\nd",
		"a\r\nb\nc\nd\re\nf": "a\r\n1\n2\nb\nc\nd\re\nf",
	} {
		b := wrapped(whole, 80)
		b.MoveTo(b.After(1), false)
		if b.Insert("1\r\n2\n"); b.text != want {
			t.Errorf("%q became %q", whole, b.text)
		}
	}
	b := wrapped("é\r\nb", 80)
	b.MoveTo(4, false)
	b.DeleteTo(b.Before(b.caret))
	if b.DeleteTo(b.Before(b.caret)); b.text != "b" {
		t.Errorf("two backspaces left %q", b.text)
	}
}

func TestWideCharactersTakeTwoColumns(t *testing.T) {
	b := wrapped("a 日本語です\n\tя", 8)
	if start, end := b.Row(0); b.text[start:end] != "a 日本語" {
		t.Errorf("the first row is %q", b.text[start:end])
	}
	if column := b.ColumnAt(strings.Index(b.text, "語")); column != 6 {
		t.Errorf("the third is at column %d", column)
	}
	for _, c := range []struct {
		row    int
		column float64
		want   string
	}{{0, 2.9, "日"}, {0, 3.1, "本"}, {0, 50, "語"}, {1, 50, "\n"}, {2, 3, "я"}, {-1, 5, "a"}} {
		if got := b.text[b.PlaceAt(c.row, c.column):]; !strings.HasPrefix(got, c.want) {
			t.Errorf("at %v, %v stands %q", c.row, c.column, got)
		}
	}
}

func TestFindAndReplace(t *testing.T) {
	const text = "İ Щит щиты ЩИТ_2 (щит)"
	for q, want := range map[Query]string{
		{Text: "щит"}:                   "İ $1 $1ы $1_2 ($1)",
		{Text: "щит", MatchCase: true}:  "İ Щит $1ы ЩИТ_2 ($1)",
		{Text: "щит", WholeWords: true}: "İ $1 щиты ЩИТ_2 ($1)",
		{Text: "("}:                     "İ Щит щиты ЩИТ_2 $1щит)",
		{}:                              text,
	} {
		b := wrapped(text, 80)
		if count := b.ReplaceAll(q, "$1"); b.text != want || count != strings.Count(want, "$1") {
			t.Errorf("%+v gives %q, %d", q, b.text, count)
		}
		if b.Undo(); b.text != text {
			t.Errorf("%+v undoes to %q", q, b.text)
		}
	}
}
