package archive_test

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"rummage/formats/archive"
)

func named(t *testing.T, label string) archive.CodePage {
	t.Helper()
	page, err := archive.CodePageNamed(label)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func TestCodePagesGiveTheirLetters(t *testing.T) {
	for _, c := range []struct{ label, stored, text string }{
		{"latin1", "caf\xE9\x81", "café\u0081"},
		{"cp1251", "\xD1\xF2\xE5\xED\xE0 \xB9", "Стена №"},
		{"Windows-1250", "\xA3\xF3d\x9F", "Łódź"},
		{"sjis", "\x83\x5C\x81\x5B\x83\x58\x95\x5C{n}", "ソース表{n}"},
		{"iso-2022-jp", "a\x1B$B%=\x1B(Bb", "aソb"},
		{"gb18030", "\xD6\xD0\x81\x30\x8A\x31", "中ä"},
		{"utf-16", "\xC3\xA9", "é"},
		// A letter that is cut short, and the second way to store one, keep their neighbours readable.
		{"shift_jis", "\x83\x5C\x83", "ソ\U0010FF83"},
		{"shift_jis", "\x87\x90\x83\x5C", "\U0010FF87\U0010FF90ソ"},
	} {
		page := named(t, c.label)
		if got := page.Decode([]byte(c.stored)); got != c.text {
			t.Errorf("%s reads %q as %q", c.label, c.stored, got)
		}
		if got, err := page.Encode(c.text); string(got) != c.stored {
			t.Errorf("%s writes %q as %q: %v", c.label, c.text, got, err)
		}
	}
	_, err := named(t, "cp1251").Encode("да é")
	if err == nil || !strings.Contains(err.Error(), "windows-1251 cannot hold the character 'é'") {
		t.Error(err)
	}
	if _, err := archive.CodePageNamed("klingon"); err == nil {
		t.Error("any name will do")
	}
}

func TestAnyBytesComeBackFromEveryCodePage(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const labels = "utf-8 ibm866 iso-8859-3 koi8-r macintosh windows-874 windows-1251 windows-1255 windows-1258 " +
		"gbk gb18030 big5 euc-jp iso-2022-jp shift_jis euc-kr x-user-defined"
	for label := range strings.FieldsSeq(labels) {
		page := named(t, label)
		for range 2000 {
			raw := make([]byte, random.IntN(12))
			for at := range raw {
				raw[at] = byte(1 + random.IntN(255))
			}
			if back, err := page.Encode(page.Decode(raw)); !bytes.Equal(back, raw) {
				t.Fatalf("%s gives %q back as %q: %v", label, raw, back, err)
			}
		}
	}
}
