// Package archive is the one model behind every container.
//
// A [Format] reads a file's directory into an [Archive]. Its [Contents] list
// places (layers, parcels or folders) and entries, whose bytes stay on disk until
// their [Data] is read. To edit, clone the contents, change the clone and hand it
// to [Archive.Write]. The writer tells an untouched entry by its Data pointer, and
// keeps for it whatever the model does not express: padding, compressed bytes, a
// stale checksum.
//
// Contents alone, with their [Attrs], are enough for [Format.Write] to build a
// sound archive with no original at hand.
package archive

import (
	"fmt"
	"slices"
)

// Format is what a container can do. A nil function means that it cannot.
type Format struct {
	Name       string   // in commands and JSON: "hip"
	Title      string   // in plain words: "HIP/HOP"
	Extensions []string // lower case with the dot, the usual one first
	PlaceNoun  string   // "layer", "parcel" or "folder"; empty without places

	// Folders says that places nest, that a place's ID is its path with slashes,
	// and that Admit creates the folders that an entry's Place names.
	Folders bool
	// NamesAreFiles says that an entry is a file, whose Type is [FileType] of its name.
	NamesAreFiles bool
	// NameIsIdentity says that the game finds an entry by a hash of its name.
	NameIsIdentity bool

	// Native says what a dropped file must become for the games to use it.
	Native NativeTypes

	// Matches reports whether a file's first bytes (up to [HeadSize]) carry the signature.
	Matches func(head []byte) bool
	// Probe looks further into a file that no format Matches, for a signature that lies there.
	Probe func(file *Data) bool
	// Read reads the directory only. A damaged file opens as far as it can, with
	// Problems; an error means that nothing could be made of it.
	Read func(file *Data, name string) (*Archive, error)
	// Write builds an archive with no original.
	Write func(out *Output, want *Contents) error

	// Variants are the kinds of empty archive that can be made, the default first.
	Variants []Variant

	// Admit completes and validates an entry that is about to join c: new, renamed,
	// moved or copied. Name and Data are set. It fills in what is empty of Key, Type,
	// Place and Attrs, sets TypeName, and may add the place that the entry needs.
	Admit func(c *Contents, e *Entry) error
	// Touch updates the Attrs of an entry whose bytes have just been replaced.
	Touch func(e *Entry)
	// Explain gives the value of an entry's attribute for people: with its meaning, where that is known.
	Explain func(attr Attr) string
	// Rekey returns every entry's key, where keys depend on the other entries.
	Rekey func(c *Contents) []string
	// PlaceTypes lists the places that a user may add to c, with ID left empty.
	// Formats that have it also let places be removed and reordered.
	PlaceTypes func(c *Contents) []Place
	// Advise warns of what the games would not put up with in c, when it is saved under fileName.
	Advise func(c *Contents, fileName string) []Problem
}

// NativeTypes are entry types. Where one is empty, such a file goes in as it is.
type NativeTypes struct {
	Picture, Animation, Sound, Text string
}

// HeadSize is how much of a file [Format.Matches] is shown.
const HeadSize = 128

// Variant is one kind of empty archive, such as a game on a platform.
type Variant struct {
	Name     string // in commands: "hip-bfbb-gc", "hpi1"
	Game     string
	Platform string // empty where there is no choice
	// Extensions are those of the format that no other variant has.
	Extensions []string
	Empty      func() *Contents
}

// Archive is a file whose directory has been read.
type Archive struct {
	Contents *Contents
	Problems []Problem // met while reading the directory

	// Blocks describes the file's structure, for the inspector.
	Blocks func() []*Block
	// Verify reads an entry and holds it against the format's checksums. It may be nil.
	Verify func(e *Entry) []Problem
	// Write saves want, keeping from this file all that want leaves untouched: with
	// the archive's own Contents it gives the same bytes. What passes the format's
	// limits is refused before the first byte, where it can be known by then.
	Write func(out *Output, want *Contents) error
	// Size is how many bytes Write would give, or why it would refuse. It may be nil.
	Size func(want *Contents) (int64, error)

	// ReadOnly is why nothing can be saved from this file, if that is so.
	ReadOnly error
	// SavesAs is set where Write gives another kind of file, which must not take this one's
	// place. It is that kind's extension.
	SavesAs string
}

// Damaged reports whether part of the file could not be read.
func (a *Archive) Damaged() bool {
	return slices.ContainsFunc(a.Problems, func(p Problem) bool { return p.Fatal })
}

// Problem is something wrong with an archive or with one of its entries.
type Problem struct {
	Key     string // the entry, or empty for the whole archive
	Message string
	Fatal   bool // an error: something is lost. Otherwise the games put up with it.
}

// Warningf returns a problem that the games put up with.
func Warningf(key, format string, args ...any) Problem {
	return Problem{Key: key, Message: fmt.Sprintf(format, args...)}
}

// Errorf returns a problem through which something is lost.
func Errorf(key, format string, args ...any) Problem {
	return Problem{Key: key, Message: fmt.Sprintf(format, args...), Fatal: true}
}

// Limits on what a file may claim, each far above any real archive.
const (
	MaxEntries     = 2_000_000
	MaxFolderDepth = 128
	MaxInMemory    = 1 << 30 // the largest entry that is unpacked or decoded whole
)
