// Package links finds how assets refer to each other.
//
// Its functions take a library: the archive in question first, then those that the
// game has loaded with it, such as its HIP/HOP partner and boot.HIP. An asset ID
// means the same in all of them.
package links

import (
	"context"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/hip"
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

// Index knows what each entry of an archive uses, and what uses it. It never changes.
type Index struct {
	uses, usedBy map[string][]Reference
}

// NewIndex reads a library. An entry that cannot be read uses nothing.
func NewIndex(ctx context.Context, library []*archive.Contents) (*Index, error) {
	x := &Index{uses: map[string][]Reference{}, usedBy: map[string][]Reference{}}
	if len(library) == 0 {
		return x, nil
	}
	if library[0].Format != hip.Format {
		return x, x.addBlobs(ctx, library[0])
	}
	s := newScanner(library)
	for at, c := range library {
		for _, e := range c.Entries() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for _, u := range s.scan(c, e) {
				x.add(refer(e, at), u.target, u.how(), u.likely)
			}
		}
	}
	for _, users := range x.usedBy {
		slices.SortStableFunc(users, certainFirst)
	}
	return x, nil
}

// Uses lists what an entry of the first archive refers to, each asset once, the likely ones last.
func (x *Index) Uses(key string) []Reference { return x.uses[key] }

// UsedBy lists what refers to an entry of the first archive, in the same way.
func (x *Index) UsedBy(key string) []Reference { return x.usedBy[key] }

func (x *Index) add(user, used Reference, how string, likely bool) {
	user.How, user.Likely = how, likely
	used.How, used.Likely = how, likely
	if user.Archive == 0 {
		x.uses[user.Key] = append(x.uses[user.Key], used)
	}
	if used.Archive == 0 {
		x.usedBy[used.Key] = append(x.usedBy[used.Key], user)
	}
}

func certainFirst(a, b Reference) int {
	switch {
	case a.Likely == b.Likely:
		return 0
	case a.Likely:
		return 1
	}
	return -1
}

func refer(e *archive.Entry, at int) Reference {
	return Reference{Key: e.Key, Name: e.Name, Type: e.Type, Archive: at}
}

// resolve finds an asset in the first archive that has it.
func resolve(library []*archive.Contents, key string) Reference {
	for at, c := range library {
		if e := c.Entry(key); e != nil {
			return refer(e, at)
		}
	}
	return Reference{Key: key, Name: key, Archive: Nowhere}
}

// use is all the ways in which one asset refers to another.
type use struct {
	target Reference
	ways   []string
	more   bool // there are more ways than maxWays
	likely bool
}

const maxWays = 3

func (u *use) addWay(way string) {
	switch {
	case slices.Contains(u.ways, way):
	case len(u.ways) < maxWays:
		u.ways = append(u.ways, way)
	default:
		u.more = true
	}
}

func (u *use) how() string {
	if u.more {
		return strings.Join(u.ways, "; ") + "; and more"
	}
	return strings.Join(u.ways, "; ")
}
