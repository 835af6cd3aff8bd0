// Package ho reads and writes the HO archives of Heavy Iron's Good Engine games.
//
// A file is a run of 2,048-byte sectors, big-endian for consoles and little-endian
// for PC, with 0x33 for padding:
//
//	header    points to the master table, and names the game and the platform
//	MAST      points to section tables
//	SECT      lists parcels, and for each its slices
//	parcels   assets and their tables of contents (P, PTEX, PFST), or names (PD)
//
// An asset has a 64-bit ID, which may recur in other parcels, once for each language.
// Its name is only for debugging, and lies in a parcel of names.
//
// No file from a game was at hand to check this against. So the header and the
// tables are carried whole, with only their offsets and sizes rewritten, and a file
// is saved only if its untouched contents would give back its own bytes.
package ho

import (
	"bytes"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/internal/keys"
)

const (
	sectorSize  = 0x800
	defaultStep = 0x40 // what assets and names are padded to, unless a parcel says otherwise
	maxStep     = 1 << 20
	padding     = 0x33
	none        = 0xFFFFFFFF // for an offset or an alignment
)

// The names of attributes.
const (
	// Of the archive.
	attrOrder  = "byte order"
	attrHeader = "header"
	attrTable  = "table " // and its number

	// Of a parcel.
	attrLanguage  = "language"
	attrScope     = "scope"
	attrTOCCount  = "tables of contents"
	attrTOCFields = "table fields"
	attrStep      = "padded to"

	// Of an asset.
	attrID         = "id"
	attrTOC        = "table of contents"
	attrAlignment  = "alignment"
	attrSubtype    = "subtype"
	attrFlags      = "flags"
	attrNameFields = "name fields"
)

// Format is the HO container.
var Format = &archive.Format{
	Name:       "ho",
	Title:      "HO",
	Extensions: []string{".ho"},
	PlaceNoun:  "parcel",
	Matches:    matches,
	Write:      new(source).write,
	Admit:      admit,
	Rekey:      func(c *archive.Contents) []string { return keysOf(c.Entries()) },
	Advise: func(*archive.Contents, string) []archive.Problem {
		return []archive.Problem{archive.Warningf("", "HO support was checked on constructed files only, so keep the original")}
	},
}

// These refer back to Format, so its literal cannot hold them.
func init() {
	Format.Read = read
	Format.Variants = []archive.Variant{
		variant("ho-wii", "SB09", "WII"),
		variant("ho-pc", "FGUY", "PC"),
		variant("ho-ps3", "Up", "PS3"),
		variant("ho-x360", "SB09", "XENON"),
	}
}

func matches(head []byte) bool {
	return bytes.HasPrefix(head, []byte("HEL\x1A")) || bytes.HasPrefix(head, []byte("HEB\x1A"))
}

func formatID(id uint64) string { return fmt.Sprintf("%016X", id) }

func keysOf(entries []*archive.Entry) []string {
	return keys.Of(entries, func(e *archive.Entry) string { return e.Place + "/" + e.Attrs.Get(attrID) })
}
