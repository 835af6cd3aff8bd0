// Package keys makes distinct keys out of names and IDs, which an archive may repeat.
package keys

import (
	"strconv"
	"strings"

	"rummage/formats/archive"
)

// Taken hands out distinct keys: one that repeats gets "#2", "#3".
type Taken map[string]int

// Next returns key, numbered if it was handed out before.
func (k Taken) Next(key string) string {
	unique := key
	for k[unique] > 0 {
		k[key]++
		unique = key + "#" + strconv.Itoa(k[key])
	}
	k[unique] = 1
	return unique
}

// IsKeyOf reports whether [Taken] could have handed out key for plain.
func IsKeyOf(key, plain string) bool {
	rest, ok := strings.CutPrefix(key, plain)
	if !ok || key == "" {
		return false
	}
	return rest == "" || len(rest) > 1 && rest[0] == '#' && strings.Trim(rest[1:], "0123456789") == ""
}

// Of returns the keys of entries, given what each would be if none repeated.
func Of(entries []*archive.Entry, plain func(*archive.Entry) string) []string {
	all, taken := make([]string, len(entries)), make(Taken, len(entries))
	for i, e := range entries {
		all[i] = taken.Next(plain(e))
	}
	return all
}
