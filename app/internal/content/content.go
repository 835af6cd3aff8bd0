// Package content says what an entry is, exports it, and turns dropped files into
// entries. The window and the commands share every rule through it; each kind of
// content has a package of its own below this one.
package content

import (
	"rummage/app/internal/content/models"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
	"rummage/formats/hip/object"
)

// Kind is what an entry holds. The order is the gallery's: the most to look at first.
type Kind int

// The kinds of entry.
const (
	Picture Kind = iota
	Model
	Sound
	Text
	SoundTable
	Nested // an archive inside the archive
	Object
	Other
)

var kindNames = [...]string{"picture", "model", "sound", "text", "sound table", "archive", "object", "other"}

func (k Kind) String() string { return kindNames[k] }

// KindOf goes by the entry's type, and reads nothing.
func KindOf(e *archive.Entry) Kind {
	switch {
	case pictures.Is(e):
		return Picture
	case models.Is(e):
		return Model
	case sounds.Is(e):
		return Sound
	case sounds.IsTable(e):
		return SoundTable
	case texts.Is(e):
		return Text
	case object.Is(e.Type):
		return Object
	case e.TypeName == "Archive":
		return Nested
	}
	return Other
}
