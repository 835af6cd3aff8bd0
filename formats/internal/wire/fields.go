package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"rummage/formats/archive"
)

// EncodeFileName encodes the name of a new file or folder, which must be one plain part of a path.
func EncodeFileName(name string, page archive.CodePage) ([]byte, error) {
	switch {
	case strings.Trim(name, ". ") == "":
		return nil, errors.New("a name needs more than dots and spaces")
	case strings.ContainsAny(name, `/\`):
		return nil, fmt.Errorf("the name %q holds a slash", name)
	case strings.ContainsFunc(name, unicode.IsControl):
		return nil, fmt.Errorf("the name %q holds a control character", name)
	}
	return page.Encode(name)
}

// Name reads a field that holds a name, up to its first NUL.
func Name(field []byte) string {
	raw, _, _ := bytes.Cut(field, []byte{0})
	return archive.DecodeName(raw)
}

// AppendWords appends 32-bit numbers.
func AppendWords(order binary.AppendByteOrder, raw []byte, words ...uint32) []byte {
	raw = slices.Grow(raw, 4*len(words))
	for _, word := range words {
		raw = order.AppendUint32(raw, word)
	}
	return raw
}

// Pad fills raw to a multiple of step.
func Pad(raw []byte, step int64, with byte) []byte {
	size := int64(len(raw))
	return append(raw, bytes.Repeat([]byte{with}, int(archive.RoundUp(size, step)-size))...)
}
