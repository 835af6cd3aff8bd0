package compare

import (
	"cmp"
	"fmt"

	"rummage/formats/archive"
)

// Details puts each of What in plain words, such as "moved from Default to Models".
func (d Difference) Details(before, after *archive.Contents) []string {
	var details []string
	say := func(format string, args ...any) { details = append(details, fmt.Sprintf(format, args...)) }
	for _, what := range d.What {
		switch oldSize, size := d.Old.Data.Size(), d.New.Data.Size(); {
		case what == Bytes && oldSize != size:
			say("%d bytes, was %d", size, oldSize)
		case what == Bytes && size == 0:
			say("its sound in the table differs")
		case what == Bytes:
			say("its content differs, at the same size")
		case what == Unreadable:
			say("it cannot be read: %v", d.Err)
		case what == Name:
			say("was named %s", d.Old.Name)
		case what == Type:
			say("was of type %s", d.Old.Type)
		case what == Place:
			say("moved from %s to %s", placeTitle(before, d.Old), placeTitle(after, d.New))
		case what == Attributes:
			for _, name := range changedAttrs(d.Old, d.New) {
				say("%s %s, was %s", name, cmp.Or(d.New.Attrs.Get(name), "not set"), cmp.Or(d.Old.Attrs.Get(name), "not set"))
			}
		}
	}
	return details
}

func placeTitle(c *archive.Contents, e *archive.Entry) string {
	p, found := c.Place(e.Place)
	switch {
	case !found:
		return "the top"
	case c.Format.Folders:
		return p.ID
	}
	return fmt.Sprintf("%s (%s %s)", p.Name, c.Format.PlaceNoun, p.ID)
}
