// Package textfile reads and writes text files in the encodings that editors save.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"rummage/formats/archive"
)

var errNotText = errors.New("this is not text in UTF-8, UTF-16 or Windows-1252")

// Encoding is how a file holds its text. The zero value is Windows-1252, which
// the games read, and which a file of plain ASCII is therefore taken to be.
type Encoding struct {
	page  archive.CodePage // unless it is one of the next two
	utf8  bool
	wide  byteOrder // set for UTF-16
	mark  string    // the byte-order mark, as stored
	zeros int       // how many NUL characters pad the end
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// InCodePage is the encoding of a plain file in a code page.
func InCodePage(page archive.CodePage) Encoding { return Encoding{page: page} }

// String names the encoding, and its mark if it has one.
func (enc Encoding) String() string {
	switch {
	case enc.wide != nil:
		return "utf-16"
	case enc.mark != "":
		return "utf-8 with a byte-order mark"
	case enc.utf8:
		return "utf-8"
	}
	return enc.page.String()
}

func (enc Encoding) inCodePage() bool { return !enc.utf8 && enc.wide == nil }

// CheckStart says why the first bytes of a file are no text, if they are none. The last character may be cut short.
func CheckStart(head []byte) error {
	_, _, err := Decode(head)
	for drop := 1; err != nil && drop < utf8.UTFMax && 2*utf8.UTFMax < len(head); drop++ {
		if _, enc, err := Decode(head[:len(head)-drop]); err == nil && !enc.inCodePage() {
			return nil
		}
	}
	return err
}

// Decode reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
func Decode(raw []byte) (string, Encoding, error) { return DecodeIn(raw, "") }

// DecodeIn is [Decode] with another code page in place of Windows-1252.
func DecodeIn(raw []byte, page archive.CodePage) (string, Encoding, error) {
	enc, err := detect(raw)
	if err != nil {
		return "", InCodePage(page), err
	}
	enc.page = page
	padded, err := enc.decode(raw[len(enc.mark):])
	if err != nil {
		return "", InCodePage(page), err
	}
	text := strings.TrimRight(padded, "\x00")
	if !readable(text) || text == "" && padded != "" {
		return "", InCodePage(page), errNotText
	}
	enc.zeros = len(padded) - len(text)
	return text, enc, nil
}

func detect(raw []byte) (Encoding, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }
	switch {
	case starts("\xFF\xFE\x00\x00"), starts("\x00\x00\xFE\xFF"):
		return Encoding{}, errors.New("this text is in UTF-32: save it as UTF-8")
	case starts("\xEF\xBB\xBF"):
		return Encoding{utf8: true, mark: "\xEF\xBB\xBF"}, nil
	case starts("\xFF\xFE"):
		return Encoding{wide: binary.LittleEndian, mark: "\xFF\xFE"}, nil
	case starts("\xFE\xFF"):
		return Encoding{wide: binary.BigEndian, mark: "\xFE\xFF"}, nil
	case bytes.IndexByte(bytes.TrimRight(raw, "\x00"), 0) >= 0:
		return detectWide(raw)
	}
	beyondASCII := slices.ContainsFunc(raw, func(b byte) bool { return b >= utf8.RuneSelf })
	return Encoding{utf8: beyondASCII && utf8.Valid(raw)}, nil
}

// detectWide tells the order of unmarked UTF-16 by the side on which its zero bytes
// fall. Spaces and line ends give every script some.
func detectWide(raw []byte) (Encoding, error) {
	var highFirst, highLast int
	for at := 0; at+1 < len(raw); at += 2 {
		if raw[at] == 0 && raw[at+1] >= '\t' {
			highFirst++
		} else if raw[at] >= '\t' && raw[at+1] == 0 {
			highLast++
		}
	}
	switch few := len(raw) / 32; {
	case highFirst > few && highFirst > 4*highLast:
		return Encoding{wide: binary.BigEndian}, nil
	case highLast > few && highLast > 4*highFirst:
		return Encoding{wide: binary.LittleEndian}, nil
	}
	return Encoding{}, errNotText
}

// readable allows the odd control character that old editors leave, but no NUL.
func readable(text string) bool {
	controls := 0
	for i := range len(text) {
		if b := text[i]; b == 0 {
			return false
		} else if b < ' ' && (b < '\t' || b > '\r') {
			controls++
		}
	}
	return controls <= 1+len(text)/32
}

func (enc Encoding) decode(body []byte) (string, error) {
	switch {
	case enc.inCodePage():
		return enc.page.Decode(body), nil
	case enc.utf8 && utf8.Valid(body):
		return string(body), nil
	case enc.utf8:
		return "", errors.New("this text is marked as UTF-8, but holds bytes of another encoding")
	}
	units := make([]uint16, len(body)/2)
	for i := range units {
		units[i] = enc.wide.Uint16(body[2*i:])
	}
	runes := utf16.Decode(units)
	switch whole := len(body)%2 == 0 && slices.Equal(utf16.Encode(runes), units); {
	case whole:
		return string(runes), nil
	case enc.mark == "":
		return "", errNotText
	}
	return "", errors.New("this text is marked as UTF-16, but is truncated or holds half a character")
}

// Encode writes a text. For a character that has no byte, its error names the line.
func (enc Encoding) Encode(text string) ([]byte, error) {
	raw := []byte(enc.mark)
	if enc.inCodePage() {
		body, err := encodeLines(text, enc.page)
		return append(body, make([]byte, enc.zeros)...), err
	}
	text += strings.Repeat("\x00", enc.zeros)
	if enc.utf8 {
		return append(raw, text...), nil
	}
	for _, unit := range utf16.Encode([]rune(text)) {
		raw = enc.wide.AppendUint16(raw, unit)
	}
	return raw, nil
}

func encodeLines(text string, page archive.CodePage) ([]byte, error) {
	raw := make([]byte, 0, len(text))
	for i, line := range splitLines(text) {
		encoded, err := page.Encode(line.words + line.end)
		if err != nil { // macOS writes letters and their accents apart
			encoded, err = page.Encode(norm.NFC.String(line.words + line.end))
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		raw = append(raw, encoded...)
	}
	return raw, nil
}
