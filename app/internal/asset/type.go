// Package asset is the vocabulary that the games, the commands and the window share:
// a [Type] of entry, the [Value] that it decodes to, a [Note], and a [Family] of games.
// It knows no game.
package asset

import (
	"cmp"
	"context"
	"errors"
	"io"

	"rummage/audio"
	"rummage/formats/archive"
)

// Kind is a broad class of types, as people sort them.
type Kind struct {
	Name   string // in commands and JSON
	Plural string // in the window
	Icon   string // a name in the theme
	Order  int    // in a gallery: the most to look at first
	Media  bool   // it is seen or heard, so its tile shows it
	// Wants ends the refusal of a file of another kind. If it is empty, any file will do.
	Wants string
}

// The kinds.
var (
	Pictures = &Kind{"picture", "Pictures", "picture", 0, true, "a picture: use a picture such as a PNG"}
	Models   = &Kind{"model", "Models", "model", 1, true, "a model: use a .glb, .gltf or .dff file"}
	// Scripts know animations as others.
	Animations  = &Kind{"other", "Animations", "animation", 1, true, "an animation: use a .glb, .gltf or .anm file"}
	Sounds      = &Kind{"sound", "Sounds", "sound", 2, true, "a sound: use a sound such as a WAV"}
	Texts       = &Kind{"text", "Texts", "text", 3, false, "a text: use a text file"}
	SoundTables = &Kind{"sound table", "Others", "sound-table", 4, false, ""}
	Archives    = &Kind{"archive", "Archives", "archive", 5, false, ""}
	Objects     = &Kind{"object", "Objects", "object", 6, false, "an object of the level"}
	Others      = &Kind{"other", "Others", "other", 7, false, ""}
)

// Type is a row that says what can be done with an entry. A capability that it lacks is nil.
// Those that edit are given a view of a draft.
type Type struct {
	Kind       *Kind
	Extension  string // that its raw bytes are saved with, where the entry is no file; ".bin" if empty
	NameSuffix string // that the games expect its name to end with
	// StandsAlone says that its value depends on its own bytes and nothing else.
	StandsAlone bool
	// InLevel says that it may have a place in [Family.Level].
	InLevel bool

	// Summarize gives a few words for a list, and Describe the facts for the details. Both read headers only.
	Summarize func(v *View, e *archive.Entry) string
	Describe  func(v *View, e *archive.Entry) archive.Attrs
	Decode    func(ctx context.Context, v *View, e *archive.Entry) (Value, error)
	Export    func(ctx context.Context, v *View, e *archive.Entry, o ExportOptions) (Conversion, error)
	// Measure is for a column that sorts. It may read the whole entry.
	Measure func(v *View, e *archive.Entry) Measure
	// Likeness is the entry of the library whose picture stands for this one, or nil: an object's model.
	Likeness func(v *View, e *archive.Entry) *archive.Entry
	// Words is what a search and a diff look in, and SetWords takes them back from an editor.
	Words    func(v *View, e *archive.Entry) (Text, error)
	SetWords func(draft *View, e *archive.Entry, text string) (Notes, error)
	// Fields is what follows from knowing its layout.
	Fields *Layout
	// Palettes lists the entries that could give it its colours, the likeliest first.
	Palettes func(v *View) []*archive.Entry
	// Uses lists what e, an entry of the library's archive in, refers to.
	Uses func(v *View, in *archive.Contents, e *archive.Entry) []Reference
	// Gather makes an archive of a level and what it uses.
	Gather func(ctx context.Context, v *View, e *archive.Entry) (*Bundle, error)
	// Check lists the game's rules that the entry breaks.
	Check func(v *View, e *archive.Entry) Notes

	// IsOwnForm reports whether a file is such an entry's bytes, and so needs no converting.
	IsOwnForm func(v *View, file File) bool
	// CheckRaw refuses bytes that would spoil another entry. An e that is being added has no key.
	CheckRaw func(draft *View, e *archive.Entry, data *archive.Data) error
	// AfterRaw brings other entries into step with one that has been given raw bytes.
	AfterRaw func(draft *View, e *archive.Entry) (Notes, error)
	// Replace converts files to the entry's form. It is given several only if TakesFrames is set.
	Replace     func(ctx context.Context, draft *View, e *archive.Entry, files []File, o ImportOptions) (Notes, error)
	TakesFrames bool
	// ReplaceParts does so for some frames or tracks, counted from 0.
	ReplaceParts func(ctx context.Context, draft *View, e *archive.Entry, parts Parts, o ImportOptions) (Notes, error)
	// SetLoop gives one of its sounds another loop, or none. An end of 0 is the sound's.
	SetLoop func(ctx context.Context, draft *View, e *archive.Entry, track int, loop *audio.Loop) (Notes, error)
	// Add converts files to a new entry, of e's Name and Type and perhaps in its Place.
	Add func(ctx context.Context, draft *View, e archive.Entry, files []File, o ImportOptions) (Added, error)
	// Copy adds e, which is a copy of an entry of from, in the form that the draft's game needs.
	Copy func(ctx context.Context, draft, from *View, e archive.Entry) (Notes, error)

	// Table is set if mods merge it row by row.
	Table *Table

	// Holder is the other entry in which part of its content lies, or nil: a texture's pixels, a sound's table.
	Holder func(v *View, e *archive.Entry) *archive.Entry
	// Digest sums up its own share of a Holder that others use too.
	Digest func(v *View, e *archive.Entry) string
	// Restore makes the entry with a key, and its share of its Holder, as they are in saved.
	Restore func(draft, saved *archive.Contents, key string) error
	// Follows names the changed entries that such a Holder is rewritten for, or is empty.
	Follows func(draft, saved *archive.Contents) string
}

// RawExtension is [Type.Extension], or the usual one.
func (t *Type) RawExtension() string { return cmp.Or(t.Extension, ".bin") }

// Added is a new entry, with what there is to say of it.
type Added struct {
	*archive.Entry
	Notes Notes
}

// ExportOptions are the user's choices.
type ExportOptions struct {
	Raw bool // the entries' own bytes
	GIF bool // an animation as one GIF instead of a PNG for each frame
}

// Conversion is the files that an entry becomes. With none, it has no form but its bytes.
type Conversion struct {
	Files   []Converted
	WithRaw bool // its own bytes are written too
	Notes   Notes
}

// Converted is one of the Count files that share an extension.
type Converted struct {
	Extension     string
	Number, Count int
	Write         func(io.Writer) error
}

// Series numbers the frames or tracks of an entry.
func Series(extension string, writers ...func(io.Writer) error) []Converted {
	files := make([]Converted, len(writers))
	for at, write := range writers {
		files[at] = Converted{extension, at, len(writers), write}
	}
	return files
}

// Errors that a caller acts on.
var (
	ErrNothingToDraw = errors.New("there is nothing to draw: it is empty, or holds only a level's collision data")
	ErrNeedsFFmpeg   = errors.New("this kind of sound needs ffmpeg, which is not on the PATH")
	ErrNoPalette     = errors.New("its colours cannot be matched without the game's palette")
	// ErrMismatch says that a file is not the kind of thing that the entry holds. Its bytes could still go in raw.
	ErrMismatch = errors.New("it does not fit")
)

// Mismatch marks an error as an [ErrMismatch], and keeps its words.
func Mismatch(err error) error { return mismatch{err} }

type mismatch struct{ error }

func (m mismatch) Is(target error) bool { return target == ErrMismatch }
func (m mismatch) Unwrap() error        { return m.error }
