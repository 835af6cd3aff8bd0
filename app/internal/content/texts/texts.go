// Package texts is what all types of text share: showing, searching, exporting and editing.
//
// A [Form] says how one type is stored, and makes its row. A text file is in whatever
// encoding its author chose, and an edit keeps that choice.
package texts

import (
	"context"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/textfile"
	"rummage/internal/syntax"
)

const (
	// maxSize is the most that is read as text, in bytes.
	maxSize = 128 << 20
	// headSize is how much of a dropped file is looked at before all of it is read.
	headSize = 4096
)

// Form is how a type of entry holds words.
type Form struct {
	// Read gives the way to write even with an error, as a damaged entry can be replaced.
	Read   func(v *asset.View, raw []byte) (Stored, error)
	Spoken func(words string) string
	Syntax syntax.Lexer
	// Counted says that the game shows every character, a last line break too.
	Counted bool
}

// Stored is an entry's words, and the way to write others as they are written.
type Stored struct {
	Words  string
	Encode func(words string) ([]byte, error)
}

// File is the form of text files.
var File = Form{Read: func(v *asset.View, raw []byte) (Stored, error) {
	words, enc, err := textfile.DecodeIn(raw, v.CodePage)
	return Stored{words, enc.Encode}, err
}}

// In is the form with the colours of a language.
func (f Form) In(language syntax.Lexer) Form {
	f.Syntax = language
	return f
}

// Row makes the form's row.
func (f Form) Row() *asset.Type {
	return &asset.Type{
		Kind: asset.Texts, StandsAlone: true,
		Words: f.words, SetWords: f.setWords, Decode: f.value, Export: f.export, Replace: f.replace,
	}
}

// Load reads a dropped file, in whatever encoding.
func Load(file *archive.Data) (string, error) { return LoadIn(file, "") }

// LoadIn is [Load] for an archive with a code page, in which a file is taken to be unless it is Unicode.
func LoadIn(file *archive.Data, page archive.CodePage) (string, error) {
	head, err := file.Head(headSize)
	if err == nil && int64(len(head)) < file.Size() {
		err = textfile.CheckStart(head)
	}
	if err != nil {
		return "", err
	}
	raw, err := read(file)
	if err != nil {
		return "", err
	}
	text, _, err := textfile.DecodeIn(raw, page)
	return text, err
}

// Unknown is the row for a file of no known type, which shows as text if it reads as one.
var Unknown = &asset.Type{
	Kind: asset.Others, StandsAlone: true, SetWords: File.setWords,
	Decode: func(ctx context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
		if head, _ := e.Data.Head(headSize); len(head) == 0 || textfile.CheckStart(head) != nil {
			return asset.Bytes{}, nil
		}
		return File.value(ctx, v, e)
	},
}

func (f Form) words(v *asset.View, e *archive.Entry) (asset.Text, error) {
	raw, err := read(e.Data)
	if err != nil {
		return asset.Text{}, err
	}
	stored, err := f.Read(v, raw)
	return asset.Text{Words: stored.Words, Spoken: f.Spoken, Syntax: f.Syntax}, err
}

func (f Form) value(_ context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	return f.words(v, e)
}

func (f Form) export(
	_ context.Context, v *asset.View, e *archive.Entry, _ asset.ExportOptions,
) (asset.Conversion, error) {
	text, err := f.words(v, e)
	return asset.Conversion{Files: asset.Series(".txt", func(w io.Writer) error {
		_, err := io.WriteString(w, text.Words)
		return err
	})}, err
}

func (f Form) replace(
	_ context.Context, draft *asset.View, e *archive.Entry, files []asset.File, _ asset.ImportOptions,
) (asset.Notes, error) {
	text, err := LoadIn(files[0].Data, draft.CodePage)
	if err != nil {
		return nil, asset.Mismatch(err)
	}
	return f.setWords(draft, e, text)
}

// setWords gives an entry a new text, in the entry's own encoding and with its own
// line ends. If that comes to the text that it has, the draft stays untouched.
func (f Form) setWords(draft *asset.View, e *archive.Entry, text string) (notes asset.Notes, err error) {
	raw, readErr := read(e.Data)
	old, err := f.Read(draft, raw)
	readable := readErr == nil && err == nil
	fitted := textfile.KeepLineEnds(old.Words, text)
	if readable && (text == old.Words || fitted == old.Words || norm.NFC.String(fitted) == old.Words) {
		return nil, nil
	}
	if raw, err = old.Encode(fitted); err != nil {
		return nil, err
	}
	if _, err := draft.SetData(e.Key, archive.FromBytes(raw)); err != nil {
		return nil, err
	}
	if text == "" {
		notes.Tell("text-empty", "The text is now empty.")
	}
	if fitted != text {
		notes.Tell("line-ends", "The line ends were changed to those of the original.")
	}
	if f.Counted && strings.HasSuffix(fitted, "\n") && !strings.HasSuffix(old.Words, "\n") {
		notes.Tell("last-line-break", "The text now ends with a line break, which the original did not.")
	}
	return notes, nil
}

func read(d *archive.Data) ([]byte, error) {
	if d.Size() > maxSize && d.Err() == nil {
		return nil, fmt.Errorf("its size, %d bytes, is over the limit of %d for text", d.Size(), maxSize)
	}
	return d.Bytes()
}
