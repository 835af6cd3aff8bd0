package archive

import (
	"fmt"
	"strings"
)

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
