package asset

import (
	"path"
	"strings"

	"rummage/formats/archive"
)

// File is a file on its way into an archive.
type File struct {
	Name string // with slashes; within a dropped folder it starts with that folder's name
	Data *archive.Data
	Path string // on disk, if it is from there: a .gltf reads the files beside it
}

// Base is the name without any folder.
func (f File) Base() string { return path.Base(f.Name) }

// Extension is in lower case, with its dot.
func (f File) Extension() string { return Extension(f.Name) }

// Stem is the name without any folder or extension.
func (f File) Stem() string { return Stem(f.Base()) }

// Folder is the part of the name before the file's own, or "".
func (f File) Folder() string { return strings.TrimSuffix(path.Dir(f.Name), ".") }

// Parts are files for some frames or tracks of an entry, by their number from 0.
type Parts map[int]*archive.Data

// ImportOptions are the user's choices.
type ImportOptions struct {
	Raw   bool   // take the bytes as they are
	Type  string // of new entries
	Place string // of new entries; empty for the usual one

	// KeepNewSize keeps a dropped picture's size, as far as the platform permits,
	// where it would otherwise be resized to the original's.
	KeepNewSize bool
	// KeepTransparency changes to a format that holds a dropped picture's
	// transparency, where the original's format does not.
	KeepTransparency bool

	// LeaveTextures takes a model without the pictures that came with it.
	LeaveTextures bool

	// MatchLoudness makes a sound as loud as the one that it replaces.
	MatchLoudness bool

	Loop LoopChoice
	// Track picks the sound to replace where an entry has several, from 0.
	Track int
	// Sequence picks what to replace where a picture has several animations.
	Sequence Sequence
}

// Sequence is one of a picture's animations, or a frame of it.
type Sequence struct {
	Name  string
	Frame int  // from 1; 0 for all
	Named bool // the user has named it; otherwise it only shows, and a file's name counts for more
}

// LoopChoice says whether a new sound loops.
type LoopChoice int

// The choices.
const (
	LoopKeep LoopChoice = iota // it loops if the old sound did, or if the file has a loop
	LoopOn
	LoopOff
)

// Loops applies the choice to what would be so without it.
func (c LoopChoice) Loops(otherwise bool) bool { return c == LoopOn || c == LoopKeep && otherwise }

// Extension is a name's, with its dot and in lower case.
func Extension(name string) string { return strings.ToLower(path.Ext(name)) }

// Stem is a name without its extension.
func Stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// LowerStem is [Stem] in lower case, as the games compare names.
func LowerStem(name string) string { return strings.ToLower(Stem(name)) }
