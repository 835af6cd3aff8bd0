package archive

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// DecodeName reads bytes as Windows-1252. The five bytes that it leaves undefined
// become the control characters of the same number, so [EncodeName] restores any name.
func DecodeName(raw []byte) string {
	if !slices.ContainsFunc(raw, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return string(raw)
	}
	var name strings.Builder
	for _, b := range raw {
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError {
			r = rune(b)
		}
		name.WriteRune(r)
	}
	return name.String()
}

// EncodeName is the inverse of [DecodeName]. Its error names the first character that has no byte.
func EncodeName(name string) ([]byte, error) {
	raw := make([]byte, 0, len(name))
	for _, r := range name {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok && r < 0x100 && charmap.Windows1252.DecodeByte(byte(r)) == utf8.RuneError {
			b, ok = byte(r), true
		}
		if !ok || b == 0 {
			return nil, fmt.Errorf("the game cannot hold the character %q (%U)", r, r)
		}
		raw = append(raw, b)
	}
	return raw, nil
}
