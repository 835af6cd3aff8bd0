package content

import (
	"errors"

	"rummage/app/internal/document"
	"rummage/formats"
	"rummage/formats/archive"
)

// Open opens an archive, or a picture or sound as an archive of one entry.
func Open(path string) (*document.File, error) { return document.Open(path, Read) }

// Read is [formats.Open] that also takes a loose picture or sound.
func Read(file *archive.Data, name string) (*archive.Archive, error) {
	opened, err := formats.Open(file, name)
	if errors.Is(err, formats.ErrUnknown) && sniff(file) != "" {
		return readLoose(file, name)
	}
	return opened, err
}

// IsLoose reports whether c stands for a single file.
func IsLoose(c *archive.Contents) bool { return c.Format == looseFormat }

var looseFormat = &archive.Format{Name: "loose", Title: "single file", NamesAreFiles: true, Write: writeLoose}

func init() { looseFormat.Read = readLoose }

func readLoose(file *archive.Data, name string) (*archive.Archive, error) {
	e := &archive.Entry{Key: name, Name: name, Data: file}
	e.Type, e.TypeName = archive.FileType("." + sniff(file))
	c := &archive.Contents{Format: looseFormat}
	c.SetEntries([]*archive.Entry{e})
	return &archive.Archive{Contents: c, Write: writeLoose, Blocks: func() []*archive.Block { return nil }}, nil
}

func writeLoose(out *archive.Output, want *archive.Contents) error {
	if len(want.Entries()) != 1 {
		return errors.New("a single file cannot gain or lose entries")
	}
	out.Copy(want.Entries()[0].Data)
	return out.Err()
}
