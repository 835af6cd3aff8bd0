package texts

import (
	"strings"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/hip"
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
		if got, err := Decode(c.Entry("k")); got != want || err != nil {
			t.Errorf("Decode(%.20q) = %.20q, %v; want %.20q", raw, got, err, want)
		}
	}
	for _, raw := range []string{"\x03\x00", "\x09\x00\x00\x00Set\x00"} {
		c := holding(hip.Xbox, "TEXT", raw)
		if _, err := Decode(c.Entry("k")); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("Decode(%q): %v, want it called truncated", raw, err)
		}
	}
}

var spellings = map[string]string{
	"UTF-8":             "Caf\xC3\xA9 \xE2\x82\xAC\r\n",
	"marked UTF-8":      "\xEF\xBB\xBFCaf\xC3\xA9 \xE2\x82\xAC\r\n",
	"Windows-1252":      "Caf\xE9 \x80\r\n",
	"padded with zeros": "Caf\xE9 \x80\r\n\x00\x00",
	"UTF-16LE":          "C\x00a\x00f\x00\xE9\x00 \x00\xAC\x20\r\x00\n\x00",
	"UTF-16BE":          "\x00C\x00a\x00f\x00\xE9\x00 \x20\xAC\x00\r\x00\n",
	"marked UTF-16LE":   "\xFF\xFEC\x00a\x00f\x00\xE9\x00 \x00\xAC\x20\r\x00\n\x00",
	"marked UTF-16BE":   "\xFE\xFF\x00C\x00a\x00f\x00\xE9\x00 \x20\xAC\x00\r\x00\n",
}

func TestEveryEncodingLoadsAndStays(t *testing.T) {
	for name, raw := range spellings {
		if got, err := Load(archive.FromBytes([]byte(raw))); got != "Café €\r\n" || err != nil {
			t.Errorf("%s: Load = %q, %v", name, got, err)
		}
		c := holding("", "tbl", raw)
		if _, err := Replace(c, "k", "Cbfé €\n"); err != nil {
			t.Fatal(err)
		}
		if got, want := stored(t, c.Entry("k")), strings.Replace(raw, "a", "b", 1); got != want {
			t.Errorf("%s: stored %q, want %q", name, got, want)
		}
	}
}

func TestLoadRefuses(t *testing.T) {
	for raw, cause := range map[string]string{
		"\x89PNG\r\n\x1A\n\x00\x00\x00\rIHDR\x00\x00": "not text",
		"\x03\x00\x00\x00Set\x00":                     "not text",
		"\x01\x02\x03\x04":                            "not text",
		"\x00\x00\x00\x00":                            "not text",
		"\xFF\xFE\x00\x00A\x00\x00\x00":               "UTF-32",
		"\xFF\xFEA\x00B":                              "truncated",
		"\xEF\xBB\xBFCaf\xE9":                         "another encoding",
	} {
		if _, err := Load(archive.FromBytes([]byte(raw))); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("Load(%q): %v, want %q", raw, err, cause)
		}
		if Looks([]byte(raw)) {
			t.Errorf("%q looks like text", raw)
		}
	}
}

func TestCharacterAcrossTheEndOfTheHead(t *testing.T) {
	text := strings.Repeat("€", headSize)
	raw := []byte("\xEF\xBB\xBF" + text)
	if got, err := Load(archive.FromBytes(raw)); got != text || err != nil || !Looks(raw[:headSize]) {
		t.Errorf("Load gave %d bytes, %v; Looks = %v", len(got), err, Looks(raw[:headSize]))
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
		if _, err := Replace(c, "k", test.text); err != nil {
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
		notes, err := Replace(holding(hip.Xbox, test.typeCode, test.old), "k", test.text)
		if err != nil || len(notes) != 1 || !strings.Contains(notes[0], test.want) {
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
		if notes, err := Replace(c, "k", test.text); err != nil || notes != nil || c.Entry("k") != before {
			t.Errorf("%q over %q: notes %q, error %v, or a changed entry", test.text, test.old, notes, err)
		}
	}
}

func TestCharacterThatDoesNotFitIsNamed(t *testing.T) {
	for _, typeCode := range []string{"TEXT", "tbl"} {
		c := holding(hip.Xbox, typeCode, "")
		before := c.Entry("k")
		_, err := Replace(c, "k", "one\r\ntwo Ω")
		if err == nil || !strings.Contains(err.Error(), "line 2") || !strings.Contains(err.Error(), "Ω") || c.Entry("k") != before {
			t.Errorf("%s: %v", typeCode, err)
		}
	}
}

func TestAddFollowsItsNeighbours(t *testing.T) {
	e, err := Add(holding("", "TEXT", "\x00\x00\x00\x03Set\x00"), archive.Entry{Name: "new"}, "Go")
	if err != nil {
		t.Fatal(err)
	}
	if got := stored(t, e); !Is(e) || got != "\x00\x00\x00\x02Go\x00\x00" {
		t.Errorf("added a %s of %q", e.Type, got)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\x03\x00\x00\x00Set\x00"))
	for _, raw := range spellings {
		f.Add([]byte(raw))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		_, _, _ = decodeAsset(raw)
		text, enc, err := decodeFile(raw)
		if err != nil {
			return
		}
		if again, err := enc.encode(text); err != nil || string(again) != string(raw) {
			t.Errorf("%q came back as %q, %v", raw, again, err)
		}
	})
}
