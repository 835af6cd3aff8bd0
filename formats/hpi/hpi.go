// Package hpi reads and writes Cavedog's HPI archives: version 1 of Total
// Annihilation and version 2 of Total Annihilation: Kingdoms. Both are little-endian
// trees of folders and files, start with "HAPI", and end with a copyright line
// without which the games ignore them.
//
//	version 1   header, directory, data, trailer
//	version 2   header, data, names, directory, trailer
//
// Compressed bytes come in chunks, each a "SQSH" header and a zlib or LZ77 stream
// that may be scrambled. Version 1 cuts a file into chunks of 64 KiB behind a table
// of their lengths, and a key in its header may scramble everything but the header
// and the trailer. Version 2 makes one chunk of a file, and of its names and its
// directory too. It gives each file a checksum and a date: where two archives hold
// the same path, the newer file wins.
package hpi

import (
	"bytes"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/internal/keys"
)

const (
	signature = "HAPI"
	savedGame = 0x4B4E4142 // "BANK", in place of a version

	version1 = 0x10000
	version2 = 0x20000

	headerSize1 = 20
	headerSize2 = 32

	// Limits on what a file may claim, each far above any real archive.
	maxName      = 255
	maxDirectory = 128 << 20
	maxPathBytes = 256 << 20 // of all paths together
)

// The names of attributes.
const (
	attrVersion = "version"
	attrKey     = "key"
	attrSigned  = "signed"
	attrDate    = "date"
)

// Format is the HPI container.
var Format = &archive.Format{
	Name:          "hpi",
	Title:         "HPI",
	Extensions:    []string{".hpi", ".ufo", ".ccx", ".gp3", ".kmp"},
	PlaceNoun:     "folder",
	Folders:       true,
	NamesAreFiles: true,
	Native:        archive.NativeTypes{Sound: "wav"},
	Matches:       func(head []byte) bool { return bytes.HasPrefix(head, []byte(signature)) },
	Write:         new(source).write,
	Admit:         admit,
	Touch:         touch,
	Rekey:         func(c *archive.Contents) []string { return keysOf(c.Entries()) },
	Advise:        advise,
}

// These refer back to Format, so its literal cannot hold them.
func init() {
	Format.Read = read
	Format.Variants = []archive.Variant{
		{Name: "hpi2", Game: games[version2], Empty: func() *archive.Contents { return empty(version2) }},
		{
			Name: "hpi1", Game: games[version1], Extensions: firstGameOnly,
			Empty: func() *archive.Contents { return empty(version1) },
		},
	}
}

// firstGameOnly are the extensions that Kingdoms does not look for.
var firstGameOnly = []string{".ccx", ".gp3"}

var games = map[uint32]string{version1: "Total Annihilation", version2: "Total Annihilation: Kingdoms"}

func empty(version uint32) *archive.Contents {
	attrs := archive.Attrs{}.With(attrVersion, fmt.Sprint(version>>16))
	return &archive.Contents{Format: Format, Game: games[version], Attrs: attrs}
}

func versionOf(c *archive.Contents) (uint32, error) {
	switch text := c.Attrs.Get(attrVersion); text {
	case "1":
		return version1, nil
	case "2", "":
		return version2, nil
	default:
		return 0, fmt.Errorf("the version is %q, and an HPI has version 1 or 2", text)
	}
}

// join makes a folder's ID or a file's key.
func join(folder, name string) string {
	if name == "" {
		name = "(unnamed)"
	}
	if folder == "" {
		return name
	}
	return folder + "/" + name
}

func keysOf(entries []*archive.Entry) []string {
	return keys.Of(entries, func(e *archive.Entry) string { return join(e.Place, e.Name) })
}
