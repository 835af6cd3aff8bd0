package asset

import (
	"context"

	"rummage/app/internal/document"
	"rummage/formats/archive"
	"rummage/formats/model"
)

// Family is the games of one engine, and all that Rummage knows of them. A capability that it lacks is nil.
type Family struct {
	Container *archive.Format
	// Loose is a single file of the games that opens as an archive of what it holds.
	Loose *archive.Format
	// Types are by [archive.Entry.Type], and Other is for the rest.
	Types map[string]*Type
	Other *Type

	// Rules are for a whole archive, and Check is for each entry, beside its row's.
	Rules []Rule
	Check func(v *View, e *archive.Entry) Notes
	// Checks are its rules for types that other families have too, by [archive.Entry.Type].
	Checks map[string]Check
	Fixes  map[Code]Fix
	// Settle makes the changes that follow from an edit, or if the draft is lenient warns that they are due.
	Settle func(ctx context.Context, before, draft *View) (Notes, error)

	// Companions names the archives that the game loads with the file of a name, without opening them.
	Companions func(folder document.Folder, name string, format *archive.Format) []Companion
	// Palette names the file that has the colours of all the game's pictures, if one has.
	Palette string
	// Level builds one scene of an archive and its companions, if HasLevel says so.
	HasLevel func(v *View) bool
	Level    func(ctx context.Context, v *View) (Level, error)
	// Place puts an object of the level somewhere else, as far as its handles allow.
	Place func(draft *View, key string, to model.Placement) error

	// MergesMods says that a mod holds some of an archive's entries, which are laid over the game's own.
	MergesMods bool
	// ModExtension is that of an extra archive which the games load by themselves, if they do.
	ModExtension string
	// Title is the name that the game gives to the level in an archive, or empty. It opens no companion.
	Title func(v *View) string
	// GameID is set for a disc, which holds a whole game.
	GameID func(c *archive.Contents) string

	// SoundMemory is what the sounds that stay loaded take.
	SoundMemory func(v *View) Memory

	// KeyOf is the key that an entry of a name has, even if its stored name is cut short.
	KeyOf func(name string) string
	// Skim visits a container's entries more quickly than reading it would.
	Skim func(file *archive.Data, visit func(*archive.Entry)) error

	// NewType is the type of the entry that a file is to become, where entries are not files.
	// If it gives none, the entry is of RawType.
	NewType func(file File, o ImportOptions) string
	RawType string
	// Remove and Rename keep in step whatever else in the archive knows of the entries.
	Remove func(draft *View, entries []*archive.Entry) error
	Rename func(draft *View, e *archive.Entry, name string) (*archive.Entry, error)
	// Redirect does for another archive what Rename does for the fields of its own.
	Redirect func(draft *archive.Contents, oldKey, newKey string) error
	// Unpacked finds the listing in a folder that another tool has unpacked. It gives nil if there is none.
	Unpacked func(folder string) func(variant string, files []File) (*Listing, error)
}

// Type is the row for an entry. It reads nothing.
func (f *Family) Type(e *archive.Entry) *Type {
	if row := f.Types[e.Type]; row != nil {
		return row
	}
	return f.Other
}

// IsDisc reports whether the family's container holds a whole game.
func (f *Family) IsDisc() bool { return f.GameID != nil }

// ID is [Family.GameID], or empty.
func (f *Family) ID(c *archive.Contents) string {
	if f.GameID == nil {
		return ""
	}
	return f.GameID(c)
}

// Companion is an archive that the game loads together with another.
type Companion struct {
	Folder   document.Folder
	Name     string
	Role     Role
	Contents *archive.Contents // once it is open
}

// Path is where the companion lies, which may be inside another file.
func (c Companion) Path() string { return c.Folder.Path(c.Name) }

// Role is what a companion is to its archive.
type Role int

// The roles.
const (
	Partner     Role = iota // the other half of a level
	Shared                  // what the whole game draws on
	Translation             // a level's texts in one language
)

// Listing is the archive that another tool's folder describes.
type Listing struct {
	*archive.Contents        // with the places, and no entries yet
	Path              string // of the file that says so
	Listed            []Listed
	Files             []File // those that the entries name
	Notes             Notes
	// Finish does to the built archive what that tool would. It may be nil.
	Finish func(built *archive.Contents)
}

// Listed is an entry whose bytes are in a file of a [Listing].
type Listed struct {
	archive.Entry
	File string
}
