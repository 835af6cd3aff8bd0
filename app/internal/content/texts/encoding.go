package texts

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
	"rummage/formats/hip"
)

var errNotText = errors.New("this is not text in UTF-8, UTF-16 or Windows-1252")

// encoding is how a file holds its text. The zero value is Windows-1252, which
// the games read, and which a file of plain ASCII is therefore taken to be.
type encoding struct {
	utf8  bool
	wide  hip.Order // set for UTF-16
	mark  string    // the byte-order mark, as stored
	zeros int       // how many NUL characters pad the end
}

func (enc encoding) singleByte() bool { return !enc.utf8 && enc.wide == nil }

// Looks reports whether the first bytes of a file read as text.
func Looks(head []byte) bool {
	text, err := sniff(head, true)
	return err == nil && text != ""
}

// sniff decodes the start of a file. If cut is set, the last character may be incomplete.
func sniff(head []byte, cut bool) (string, error) {
	text, _, err := decodeFile(head)
	for drop := 1; err != nil && cut && drop < utf8.UTFMax && 2*utf8.UTFMax < len(head); drop++ {
		if text, enc, err := decodeFile(head[:len(head)-drop]); err == nil && !enc.singleByte() {
			return text, nil
		}
	}
	return text, err
}

func decodeFile(raw []byte) (string, encoding, error) {
	enc, err := detect(raw)
	if err != nil {
		return "", encoding{}, err
	}
	padded, err := enc.decode(raw[len(enc.mark):])
	if err != nil {
		return "", encoding{}, err
	}
	text := strings.TrimRight(padded, "\x00")
	if !readable(text) || text == "" && padded != "" {
		return "", encoding{}, errNotText
	}
	enc.zeros = len(padded) - len(text)
	return text, enc, nil
}

func detect(raw []byte) (encoding, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }
	switch {
	case starts("\xFF\xFE\x00\x00"), starts("\x00\x00\xFE\xFF"):
		return encoding{}, errors.New("this text is in UTF-32: save it as UTF-8")
	case starts("\xEF\xBB\xBF"):
		return encoding{utf8: true, mark: "\xEF\xBB\xBF"}, nil
	case starts("\xFF\xFE"):
		return encoding{wide: binary.LittleEndian, mark: "\xFF\xFE"}, nil
	case starts("\xFE\xFF"):
		return encoding{wide: binary.BigEndian, mark: "\xFE\xFF"}, nil
	case bytes.IndexByte(bytes.TrimRight(raw, "\x00"), 0) >= 0:
		return detectWide(raw)
	}
	beyondASCII := slices.ContainsFunc(raw, func(b byte) bool { return b >= utf8.RuneSelf })
	return encoding{utf8: beyondASCII && utf8.Valid(raw)}, nil
}

// detectWide tells the order of unmarked UTF-16 by the side on which its zero bytes
// fall. Spaces and line ends give every script some.
func detectWide(raw []byte) (encoding, error) {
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
		return encoding{wide: binary.BigEndian}, nil
	case highLast > few && highLast > 4*highFirst:
		return encoding{wide: binary.LittleEndian}, nil
	}
	return encoding{}, errNotText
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

func (enc encoding) decode(body []byte) (string, error) {
	switch {
	case enc.singleByte():
		return archive.DecodeName(body), nil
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

func (enc encoding) encode(text string) ([]byte, error) {
	raw := []byte(enc.mark)
	if enc.singleByte() {
		body, err := encodeSingleByte(text)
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

// compose joins letters and accents that are stored apart, as macOS writes them.
func compose(text string) string { return norm.NFC.String(text) }

func encodeSingleByte(text string) ([]byte, error) {
	raw := make([]byte, 0, len(text))
	for i, line := range splitLines(compose(text)) {
		encoded, err := archive.EncodeName(line.words + line.end)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		raw = append(raw, encoded...)
	}
	return raw, nil
}
