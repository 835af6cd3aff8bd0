package archive

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

// CodePage is how bytes stand for the letters of names and texts. Empty is Windows-1252, in
// which every format reads and writes; [Archive.In] gives any other. Get one from [CodePageNamed].
type CodePage string

const usualCodePage = "windows-1252"

// CodePageNamed takes any label of the WHATWG Encoding Standard. As that has it for
// output, the encodings that cannot lie among ASCII, such as UTF-16, stand for UTF-8.
func CodePageNamed(label string) (CodePage, error) {
	found, err := htmlindex.Get(label)
	if err != nil {
		return "", fmt.Errorf("%q is no known encoding: try windows-1250, windows-1251 or shift_jis", label)
	}
	switch name, _ := htmlindex.Name(found); name {
	case usualCodePage:
		return "", nil
	case "utf-16le", "utf-16be", "replacement":
		return "utf-8", nil
	default:
		return CodePage(name), nil
	}
}

func (p CodePage) String() string { return cmp.Or(string(p), usualCodePage) }

// A byte that stands for no letter is carried as this character of private use, plus the byte.
const carriedBytes = 0x10FF00

func isCarried(r rune) bool { return r >= carriedBytes }

// isPlain reports whether a text is the same in every code page. An escape shifts to Japanese in one.
func isPlain[Text string | []byte](text Text) bool {
	const escape = 0x1B
	for at := range len(text) {
		if text[at] >= utf8.RuneSelf || text[at] == escape {
			return false
		}
	}
	return true
}

func (p CodePage) encoding() encoding.Encoding {
	found, err := htmlindex.Get(string(p))
	if err != nil {
		return encoding.Nop
	}
	return found
}

// Decode reads any bytes, in such a way that [CodePage.Encode] restores them.
func (p CodePage) Decode(raw []byte) string {
	if p == "" || isPlain(raw) {
		return DecodeName(raw)
	}
	decoder, encoder := p.encoding().NewDecoder(), p.encoding().NewEncoder()
	read := func(stored []byte) (text string, restores bool) {
		decoded, _ := decoder.Bytes(stored) // it marks what it cannot read
		back, err := encodeWith(encoder, string(decoded))
		return string(decoded), err == nil && bytes.Equal(back, stored)
	}
	if text, restores := read(raw); restores {
		return text
	}
	var text strings.Builder
	for len(raw) > 0 {
		size, letter := 1, string(rune(raw[0]))
		if raw[0] >= utf8.RuneSelf {
			size, letter = firstLetter(raw, read)
		}
		text.WriteString(letter)
		raw = raw[size:]
	}
	return text.String()
}

// firstLetter carries the bytes of what is no letter, or is the second of two ways to store one.
func firstLetter(raw []byte, read func([]byte) (string, bool)) (size int, letter string) {
	const longest = 4
	size = 1
	for tried := 1; tried <= min(longest, len(raw)); tried++ {
		text, restores := read(raw[:tried])
		if restores {
			return tried, text
		}
		if !strings.ContainsRune(text, utf8.RuneError) {
			size = tried
			break
		}
	}
	for _, b := range raw[:size] {
		letter += string(carriedBytes + rune(b))
	}
	return size, letter
}

// Encode is the inverse of [CodePage.Decode]. Its error names the first character that has no bytes.
func (p CodePage) Encode(text string) ([]byte, error) {
	if p == "" || isPlain(text) {
		return EncodeName(text)
	}
	encoder := p.encoding().NewEncoder()
	raw, err := encodeWith(encoder, text)
	if err == nil && bytes.IndexByte(raw, 0) < 0 {
		return raw, nil
	}
	for _, r := range text {
		if raw, err := encodeWith(encoder, string(r)); err != nil || bytes.IndexByte(raw, 0) >= 0 {
			return nil, fmt.Errorf("%s cannot hold the character %q (%U)", p, r, r)
		}
	}
	return nil, err
}

func encodeWith(encoder *encoding.Encoder, text string) (raw []byte, err error) {
	for text != "" {
		end := strings.IndexFunc(text, isCarried)
		if end == 0 {
			r, size := utf8.DecodeRuneInString(text)
			raw = append(raw, byte(r))
			text = text[size:]
			continue
		}
		if end < 0 {
			end = len(text)
		}
		run, err := encoder.String(text[:end])
		if err != nil {
			return nil, err
		}
		raw = append(raw, run...)
		text = text[end:]
	}
	return raw, nil
}

// Respell gives the text that the same bytes are in another code page. One that p cannot hold stays as it is.
func (p CodePage) Respell(text string, to CodePage) string {
	if p == to || isPlain(text) {
		return text
	}
	raw, err := p.Encode(text)
	if err != nil {
		return text
	}
	return to.Decode(raw)
}
