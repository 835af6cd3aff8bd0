// Package texts reads and edits the words in an archive: the TEXT assets of a HIP,
// and the text files of a VPP or HPI.
//
// A TEXT is a 32-bit length in the platform's byte order, that many characters of
// Windows-1252, and one to four zero bytes up to a multiple of four. A text file
// is in whatever encoding its author chose, and an edit keeps that choice.
package texts

import (
	"fmt"
	"strings"

	"rummage/formats/archive"
)

const (
	assetType = "TEXT"
	// maxSize is the most that is read as text, in bytes.
	maxSize = 128 << 20
	// headSize is how much of a dropped file is looked at before all of it is read.
	headSize = 4096
)

// Is reports whether an entry holds text, going by its type.
func Is(e *archive.Entry) bool {
	switch e.Type {
	case assetType, "txt", "tbl", "ini", "cfg", "atx", "fbi", "tdf", "ota", "tsf", "gui", "bos":
		return true
	}
	return false
}

// Decode returns an entry's text, with markup and line ends as stored.
func Decode(e *archive.Entry) (string, error) {
	raw, err := read(e.Data)
	if err != nil {
		return "", err
	}
	if e.Type == assetType {
		text, _, err := decodeAsset(raw)
		return text, err
	}
	text, _, err := decodeFile(raw)
	return text, err
}

// Load reads a file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
func Load(file *archive.Data) (string, error) {
	head, err := file.Head(headSize)
	if err != nil {
		return "", err
	}
	if _, err := sniff(head, int64(len(head)) < file.Size()); err != nil {
		return "", err
	}
	raw, err := read(file)
	if err != nil {
		return "", err
	}
	text, _, err := decodeFile(raw)
	return text, err
}

// Replace gives an entry a new text, in the entry's own encoding and with its own
// line ends. If that comes to the text that it has, the draft stays untouched.
func Replace(draft *archive.Contents, key, text string) (notes []string, err error) {
	e := draft.Entry(key)
	if e == nil {
		return nil, fmt.Errorf("there is no entry %s", key)
	}
	old, encode := reopen(draft, e)
	fitted := keepLineEnds(old.text, text)
	if old.readable && (text == old.text || fitted == old.text) {
		return nil, nil
	}
	raw, err := encode(fitted)
	if err != nil {
		return nil, err
	}
	if old.readable && old.encoding.singleByte() && compose(fitted) == old.text {
		return nil, nil
	}
	if _, err := draft.SetData(key, archive.FromBytes(raw)); err != nil {
		return nil, err
	}
	if text == "" {
		notes = append(notes, "The text is now empty.")
	}
	if fitted != text {
		notes = append(notes, "The line ends were changed to those of the original.")
	}
	if e.Type == assetType && strings.HasSuffix(fitted, "\n") && !strings.HasSuffix(old.text, "\n") {
		notes = append(notes, "The text now ends with a line break, which the original did not.")
	}
	return notes, nil
}

// Add puts a new TEXT into a HIP. Of e, only the name must be set.
func Add(draft *archive.Contents, e archive.Entry, text string) (*archive.Entry, error) {
	raw, err := encodeAsset(text, assetOrder(draft, nil))
	if err != nil {
		return nil, err
	}
	e.Type, e.Data = assetType, archive.FromBytes(raw)
	return draft.Add(e)
}

// original is what an edit needs to know of the text that it replaces.
type original struct {
	text     string
	encoding encoding
	readable bool
}

// reopen reads an entry, and returns with it a function that writes in the same way.
// A damaged entry can still be replaced, so its errors only clear readable.
func reopen(c *archive.Contents, e *archive.Entry) (original, func(text string) ([]byte, error)) {
	raw, readErr := read(e.Data)
	if e.Type == assetType {
		text, stored, err := decodeAsset(raw)
		return original{text: text, readable: readErr == nil && err == nil},
			func(text string) ([]byte, error) { return encodeAsset(text, assetOrder(c, stored)) }
	}
	text, enc, err := decodeFile(raw)
	return original{text, enc, readErr == nil && err == nil}, enc.encode
}

func read(d *archive.Data) ([]byte, error) {
	if d.Size() > maxSize && d.Err() == nil {
		return nil, fmt.Errorf("its size, %d bytes, is over the limit of %d for text", d.Size(), maxSize)
	}
	return d.Bytes()
}
