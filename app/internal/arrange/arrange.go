// Package arrange puts the entries of a place in an order that is known by their keys.
package arrange

import (
	"cmp"

	"rummage/formats/archive"
)

// ByKeys sorts a place in the order of keys. Entries that it does not name come last, as they were.
func ByKeys(draft *archive.Contents, place string, keys []string) {
	rank := make(map[string]int, len(keys))
	for at, key := range keys {
		rank[key] = at - len(keys) // below the 0 of all others
	}
	draft.SortPlace(place, func(a, b *archive.Entry) int { return cmp.Compare(rank[a.Key], rank[b.Key]) })
}

// AsIn sorts a place as it is in other contents.
func AsIn(draft *archive.Contents, place string, other *archive.Contents) {
	var keys []string
	for _, e := range other.ByPlace()[place] {
		keys = append(keys, e.Key)
	}
	ByKeys(draft, place, keys)
}
