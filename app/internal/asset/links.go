package asset

import (
	"context"

	"rummage/formats/archive"
)

// Nowhere is the [Reference.Archive] of an asset that the library lacks.
const Nowhere = -1

// Reference is the other end of a use.
type Reference struct {
	Key     string
	Name    string // of a missing asset: the name it was asked for by, or else its key
	Type    string
	Archive int    // an index into the library, or [Nowhere]
	How     string // what the used asset is to its user: "model", "on Press, send Play"
	Likely  bool   // the ID occurs in bytes whose meaning is not known
}

// Refer names an entry of the library's archive at an index.
func Refer(e *archive.Entry, at int, how string) Reference {
	return Reference{Key: e.Key, Name: e.Name, Type: e.Type, Archive: at, How: how}
}

// Resolve finds a key in the first archive of a library that has it.
func Resolve(library []*archive.Contents, key string) Reference {
	for at, c := range library {
		if e := c.Entry(key); e != nil {
			return Refer(e, at, "")
		}
	}
	return Reference{Key: key, Name: key, Archive: Nowhere}
}

// Links has, by the keys of one archive, what each entry uses and what uses it. It never changes.
type Links struct {
	Uses, UsedBy map[string][]Reference
}

// Links reads the whole library, once. An entry that cannot be read uses nothing.
func (v *View) Links(ctx context.Context) (*Links, error) {
	v.linking.Lock()
	defer v.linking.Unlock()
	if v.links != nil {
		return v.links, nil
	}
	links := &Links{Uses: map[string][]Reference{}, UsedBy: map[string][]Reference{}}
	for at, c := range v.Library() {
		for _, e := range c.Entries() {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if uses := v.Type(e).Uses; uses != nil {
				links.add(Refer(e, at, ""), uses(v, c, e))
			}
		}
	}
	v.links = links
	return links, nil
}

func (l *Links) add(user Reference, uses []Reference) {
	if user.Archive == 0 {
		l.Uses[user.Key] = uses
	}
	for _, used := range uses {
		if used.Archive == 0 {
			user.How = used.How
			user.Likely = used.Likely
			l.UsedBy[used.Key] = append(l.UsedBy[used.Key], user)
		}
	}
}
