package keys

import (
	"slices"
	"testing"
)

func TestKeysAreDistinct(t *testing.T) {
	keys := Taken{}
	var got []string
	for _, name := range []string{"a", "a#2", "a", "a", "a#2"} {
		if got = append(got, keys.Next(name)); !IsKeyOf(got[len(got)-1], name) {
			t.Errorf("%s is not taken for a key of %s", got[len(got)-1], name)
		}
	}
	if !slices.Equal(got, []string{"a", "a#2", "a#3", "a#4", "a#2#2"}) || IsKeyOf("a#b", "a") {
		t.Errorf("got %v", got)
	}
}
