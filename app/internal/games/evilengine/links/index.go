// Package links finds how assets refer to each other.
//
// It looks in a view's library: the archive in question, then those that the game has
// loaded with it. An asset ID means the same in all of them.
package links

import (
	"slices"
	"strings"

	"rummage/app/internal/asset"
)

// use is all the ways in which one asset refers to another.
type use struct {
	target asset.Reference
	ways   []string
	more   bool // there are more ways than maxWays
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
