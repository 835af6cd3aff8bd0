package content

import (
	"errors"

	"rummage/app/internal/content/sniff"
	"rummage/formats/archive"
)

// IsLoose reports whether c stands for a single file, which can neither gain nor lose entries.
func IsLoose(c *archive.Contents) bool { return c.Format.Admit == nil }

var looseFormat = &archive.Format{Name: "loose", Title: "single file", NamesAreFiles: true, Write: writeLoose}

func init() { looseFormat.Read = readLoose }

// looseType is a file's type by its bytes or, for a palette and an MP3, which need have no signature, by its name.
func looseType(file *archive.Data, name string) string {
	named, _ := archive.FileType(name)
	if named == "pal" {
		return named
	}
	sniffed := sniff.Type(file)
	if sniffed == "" && named == "mp3" {
		return named
	}
	return sniffed
}

func readLoose(file *archive.Data, name string) (*archive.Archive, error) {
	e := &archive.Entry{Key: name, Name: name, Data: file}
	e.Type, e.TypeName = archive.FileType("." + looseType(file, name))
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
