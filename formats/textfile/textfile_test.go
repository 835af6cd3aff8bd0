package textfile

import (
	"strings"
	"testing"
)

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
		text, enc, err := Decode([]byte(raw))
		if text != "Café €\r\n" || err != nil {
			t.Errorf("%s: Decode = %q, %v", name, text, err)
		}
		got, err := enc.Encode(KeepLineEnds(text, "Cbfé €\n"))
		if want := strings.Replace(raw, "a", "b", 1); string(got) != want || err != nil {
			t.Errorf("%s: stored %q, %v; want %q", name, got, err, want)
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
		if _, _, err := Decode([]byte(raw)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("Load(%q): %v, want %q", raw, err, cause)
		}
		if CheckStart([]byte(raw)) == nil {
			t.Errorf("%q looks like text", raw)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\x03\x00\x00\x00Set\x00"))
	for _, raw := range spellings {
		f.Add([]byte(raw))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		text, enc, err := Decode(raw)
		if err != nil {
			return
		}
		if again, err := enc.Encode(text); err != nil || string(again) != string(raw) {
			t.Errorf("%q came back as %q, %v", raw, again, err)
		}
	})
}
