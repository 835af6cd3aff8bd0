package games_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"rummage/app/internal/content"
	"rummage/app/internal/content/texts"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/textfile"
)

func holding(platform, typeCode, raw string) *archive.Contents {
	admit := func(_ *archive.Contents, e *archive.Entry) error { e.Key = e.Name; return nil }
	c := &archive.Contents{Format: &archive.Format{Admit: admit}, Platform: platform}
	c.Put(&archive.Entry{Key: "k", Type: typeCode, Data: archive.FromBytes([]byte(raw))})
	return c
}

func stored(t *testing.T, e *archive.Entry) string {
	t.Helper()
	raw, err := e.Data.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return string(raw)
}

func TestDecodeAsset(t *testing.T) {
	long := strings.Repeat("x", 1<<16)
	for raw, want := range map[string]string{
		"\x03\x00\x00\x00Set\x00":               "Set",
		"\x00\x00\x00\x03Set\x00":               "Set",
		"\x00\x00\x00\x04Set!":                  "Set!",
		"\x05\x00\x00\x00\xAE{n}\n\x00\x00\x00": "®{n}\n",
		"\x00\x00\x00\x00\x00\x00\x00\x00":      "",
		"":                                      "",
		"\x00\x01\x00\x00" + long + "\x00":      long,
	} {
		c := holding(hip.Xbox, "TEXT", raw)
		if got, err := wordsOf(c); got != want || err != nil {
			t.Errorf("Decode(%.20q) = %.20q, %v; want %.20q", raw, got, err, want)
		}
	}
	for _, raw := range []string{"\x03\x00", "\x09\x00\x00\x00Set\x00"} {
		c := holding(hip.Xbox, "TEXT", raw)
		if _, err := wordsOf(c); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("Decode(%q): %v, want it called truncated", raw, err)
		}
	}
}

func TestReplace(t *testing.T) {
	for _, test := range []struct{ name, platform, typeCode, old, text, want string }{
		{"four zeros", hip.Xbox, "TEXT", "\x03\x00\x00\x00Set\x00", "Set!", "\x04\x00\x00\x00Set!\x00\x00\x00\x00"},
		{"platform's order", hip.GameCube, "TEXT", "\x03\x00\x00\x00Set\x00", "Go", "\x00\x00\x00\x02Go\x00\x00"},
		{"own order", "", "TEXT", "\x00\x00\x00\x03Set\x00", "Go", "\x00\x00\x00\x02Go\x00\x00"},
		{"accent apart", hip.Xbox, "TEXT", "", "e\u0301", "\x01\x00\x00\x00\xE9\x00\x00\x00"},
		{"damaged", hip.Xbox, "TEXT", "\x09", "", "\x00\x00\x00\x00\x00\x00\x00\x00"},
		{"ASCII grows into Windows-1252", "", "tdf", "a\n", "é\r\n", "\xE9\n"},
		{"mixed line ends", "", "tdf", "a\r\nb\nc\r\n", "new\na\nb\nc", "new\r\na\r\nb\nc"},
		{"no line ends to follow", "", "txt", "a", "a\r\nb", "a\r\nb"},
	} {
		c := holding(test.platform, test.typeCode, test.old)
		if _, err := content.SetWords(sample.Draft(c), "k", test.text); err != nil {
			t.Errorf("%s: %v", test.name, err)
		} else if got := stored(t, c.Entry("k")); got != test.want {
			t.Errorf("%s: stored %q, want %q", test.name, got, test.want)
		}
	}
}

func TestNotes(t *testing.T) {
	for _, test := range []struct{ typeCode, old, text, want string }{
		{"txt", "a", "", "empty"},
		{"txt", "a\r\n", "b\n", "line ends"},
		{"TEXT", "", "b\n", "line break"},
	} {
		notes, err := content.SetWords(sample.Draft(holding(hip.Xbox, test.typeCode, test.old)), "k", test.text)
		if err != nil || len(notes) != 1 || !strings.Contains(notes[0].Words, test.want) {
			t.Errorf("%q over %q: notes %q, error %v", test.text, test.old, notes, err)
		}
	}
}

func TestSameTextLeavesTheEntry(t *testing.T) {
	for _, test := range []struct{ typeCode, old, text string }{
		{"TEXT", "\x00\x00\x00\x04Set!", "Set!"},
		{"TEXT", "\x01\x00\x00\x00\xE9\x00\x00\x00", "e\u0301"},
		{"tbl", "a\r\nb\n", "a\nb\r\n"},
	} {
		c := holding(hip.Xbox, test.typeCode, test.old)
		before := c.Entry("k")
		if notes, err := content.SetWords(sample.Draft(c), "k", test.text); err != nil || notes != nil || c.Entry("k") != before {
			t.Errorf("%q over %q: notes %q, error %v, or a changed entry", test.text, test.old, notes, err)
		}
	}
}

func TestCharacterThatDoesNotFitIsNamed(t *testing.T) {
	for _, typeCode := range []string{"TEXT", "tbl"} {
		c := holding(hip.Xbox, typeCode, "")
		before := c.Entry("k")
		_, err := content.SetWords(sample.Draft(c), "k", "one\r\ntwo Ω")
		if err == nil || !strings.Contains(err.Error(), "line 2") || !strings.Contains(err.Error(), "Ω") || c.Entry("k") != before {
			t.Errorf("%s: %v", typeCode, err)
		}
	}
}

func TestAddFollowsItsNeighbours(t *testing.T) {
	e, err := sample.Convert(holding("", "TEXT", "\x00\x00\x00\x03Set\x00"), archive.Entry{Name: "new", Type: "TEXT"}, archive.FromBytes([]byte("Go")))
	if err != nil {
		t.Fatal(err)
	}
	if got := stored(t, e.Entry); e.Type != "TEXT" || got != "\x00\x00\x00\x02Go\x00\x00" {
		t.Errorf("added a %s of %q", e.Type, got)
	}
}

func wordsOf(c *archive.Contents) (string, error) {
	v, e := sample.View(c), c.Entry("k")
	text, err := v.Type(e).Words(v, e)
	return text.Words, err
}

func FuzzText(f *testing.F) {
	f.Add("\x03\x00\x00\x00Set\x00")
	f.Fuzz(func(t *testing.T, raw string) {
		if words, _ := wordsOf(holding(hip.Xbox, "TEXT", raw)); utf8.RuneCountInString(words) > len(raw) {
			t.Errorf("%q gave more characters than it has bytes: %q", raw, words)
		}
	})
}

func TestCharacterAcrossTheEndOfTheHead(t *testing.T) {
	text := strings.Repeat("€", 4096)
	raw := []byte("\xEF\xBB\xBF" + text)
	if got, err := texts.Load(archive.FromBytes(raw)); got != text || err != nil || textfile.CheckStart(raw[:4096]) != nil {
		t.Errorf("Load gave %d bytes, %v; its start: %v", len(got), err, textfile.CheckStart(raw[:4096]))
	}
}
