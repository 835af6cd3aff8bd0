// Package content says what an entry is, exports it, and turns dropped files into
// entries. The window and the commands share every rule through it; each kind of
// content has a package of its own below this one.
package content

import (
	"fmt"
	"strings"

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

// TypeLabel leads with plain words and follows with the code: "Texture (RWTX)".
func TypeLabel(e *archive.Entry) string {
	if e.Type == "" || strings.EqualFold(e.Type, strings.ReplaceAll(e.TypeName, " ", "")) {
		return e.TypeName
	}
	code := e.Type
	if code == strings.ToLower(code) {
		code = strings.ToUpper(code)
	}
	return e.TypeName + " (" + code + ")"
}

// Label names an entry in a message.
func Label(c *archive.Contents, e *archive.Entry) string {
	if c.Format.NamesAreFiles {
		return e.Key
	}
	return fmt.Sprintf("%s (%s)", e.Name, e.Key)
}

// Size writes a byte count for people.
func Size(n int64) string {
	if n < 1024 {
		return fmt.Sprintf("%d B", n)
	}
	value, unit := float64(n)/1024, 0
	for ; value >= 1000 && unit < 2; unit++ {
		value /= 1024
	}
	return fmt.Sprintf("%.1f %s", value, [...]string{"KB", "MB", "GB"}[unit])
}

// Count writes "1 entry" or "3,936 entries".
func Count(n int, noun string) string {
	digits := fmt.Sprint(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if stem, ok := strings.CutSuffix(noun, "ry"); n != 1 && ok {
		noun = stem + "ries"
	} else if n != 1 {
		noun += "s"
	}
	return digits + " " + noun
}

// EntryNoun is what the format's users call an entry.
func EntryNoun(format *archive.Format) string {
	if format.NamesAreFiles {
		return "file"
	}
	return "asset"
}
