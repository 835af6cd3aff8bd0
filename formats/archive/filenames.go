package archive

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// EncodeFileName is [EncodeName] for the name of a new file or folder, which must be one plain part of a path.
func EncodeFileName(name string) ([]byte, error) {
	switch {
	case strings.Trim(name, ". ") == "":
		return nil, errors.New("a name needs more than dots and spaces")
	case strings.ContainsAny(name, `/\`):
		return nil, fmt.Errorf("the name %q holds a slash", name)
	case strings.ContainsFunc(name, unicode.IsControl):
		return nil, fmt.Errorf("the name %q holds a control character", name)
	}
	return EncodeName(name)
}

// IsKeyOf reports whether [Keys] could have handed out key for plain.
func IsKeyOf(key, plain string) bool {
	rest, ok := strings.CutPrefix(key, plain)
	if !ok || key == "" {
		return false
	}
	return rest == "" || len(rest) > 1 && rest[0] == '#' && strings.Trim(rest[1:], "0123456789") == ""
}

// foldedName is a file as the games look it up: in any letter case.
type foldedName struct{ place, name string }

func fold(e *Entry) foldedName {
	return foldedName{strings.ToLower(e.Place), strings.ToLower(e.Name)}
}

func (c *Contents) noteName(e *Entry) {
	if c.folded != nil {
		c.folded[fold(e)] = e.Key
	}
}

func (c *Contents) checkNameIsFree(e, succeeds *Entry) error {
	if c.folded == nil || succeeds != nil {
		c.folded, c.foldedPlaces = make(map[foldedName]string, len(c.entries)), 0
		for _, other := range c.entries {
			if other != succeeds {
				c.noteName(other)
			}
		}
	}
	for ; c.foldedPlaces < len(c.Places); c.foldedPlaces++ {
		folder := c.Places[c.foldedPlaces]
		c.folded[fold(&Entry{Place: folder.Parent, Name: folder.Name})] = folder.ID
	}
	name := fold(e)
	key, known := c.folded[name]
	if succeeds != nil {
		c.folded = nil
	}
	if !known {
		return nil
	}
	holder := c.Entry(key)
	if folder, isFolder := c.Place(key); isFolder {
		holder = &Entry{Key: key, Place: folder.Parent, Name: folder.Name}
	}
	if holder != nil && fold(holder) == name {
		return fmt.Errorf("the name %q is taken by %s", e.Name, holder.Key)
	}
	return nil
}
