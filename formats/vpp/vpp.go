// Package vpp reads and writes version 1 of Volition's VPP archives, as Summoner
// and Red Faction use them.
//
// A VPP is a flat list of uncompressed files, little-endian, in blocks of 2,048 bytes:
//
//	header     signature, version, entry count, file size
//	directory  for each entry, a 60-byte name and a size
//	data       each entry from the start of a block, in the directory's order
//
// No offset is stored: each follows from the sizes before it. Padding may hold
// leftover bytes, the size field may be wrong, and a name may repeat.
package vpp

import (
	"bytes"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/internal/keys"
	"rummage/formats/internal/wire"
)

const (
	signature          = "\xCE\x0A\x89\x51"
	bigEndianSignature = "\x51\x89\x0A\xCE"

	blockSize  = 2048
	headerSize = 16
	nameSize   = 60
	recordSize = nameSize + 4

	games = "Red Faction or Summoner"
)

// Format is the VPP container.
var Format = &archive.Format{
	Name:          "vpp",
	Title:         "VPP",
	Extensions:    []string{".vpp"},
	NamesAreFiles: true,
	Native:        archive.NativeTypes{Picture: "tga", Animation: "vbm", Sound: "wav"},
	Matches:       matches,
	Write:         new(source).write,
	Admit:         admit,
	Rekey:         func(c *archive.Contents) []string { return keysOf(c.Entries()) },
	Advise:        advise,
}

// These refer back to Format, so its literal cannot hold them.
func init() {
	Format.Read = read
	Format.Variants = []archive.Variant{{Name: "vpp", Game: games, Empty: empty}}
}

func empty() *archive.Contents {
	return &archive.Contents{Format: Format, Game: games}
}

func matches(head []byte) bool {
	return bytes.HasPrefix(head, []byte(signature)) || bytes.HasPrefix(head, []byte(bigEndianSignature))
}

func padded(size int64) int64 { return archive.RoundUp(size, blockSize) }

func dataStart(count int) int64 { return blockSize + padded(int64(count)*recordSize) }

func plainKey(name string) string {
	if name == "" {
		return "(unnamed)"
	}
	return name
}

func keysOf(entries []*archive.Entry) []string {
	return keys.Of(entries, func(e *archive.Entry) string { return plainKey(e.Name) })
}

// admit holds a new name to the rules. One that comes with its key was in an archive already.
func admit(c *archive.Contents, e *archive.Entry) error {
	if e.Place != "" {
		return fmt.Errorf("a VPP has no folders, so nothing can go into %q", e.Place)
	}
	e.Type, e.TypeName = archive.FileType(e.Name)
	e.Attrs = nil
	if keys.IsKeyOf(e.Key, plainKey(e.Name)) {
		return nil
	}
	raw, err := wire.EncodeFileName(e.Name, c.CodePage)
	if err != nil {
		return err
	}
	if len(raw) >= nameSize {
		return nameTooLong(e.Name, len(raw))
	}
	e.Key = e.Name
	return nil
}

func nameTooLong(name string, length int) error {
	return fmt.Errorf("the name %q is too long: it has %d bytes, and a VPP holds %d", name, length, nameSize-1)
}
