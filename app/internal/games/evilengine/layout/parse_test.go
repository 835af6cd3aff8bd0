package layout

import (
	"maps"
	"slices"
	"testing"
)

func (d *declarations) uses(b *block, part string) bool {
	return slices.ContainsFunc(b.lines, func(l line) bool {
		return l.verb == "use" && (l.block == part || d.uses(d.parts[l.block], part))
	})
}

func TestTheHeadingsAgreeWithTheLayouts(t *testing.T) {
	d := declared()
	if got, want := slices.Sorted(slices.Values(Types())), slices.Sorted(maps.Keys(d.types)); !slices.Equal(got, want) {
		t.Errorf("the headings list %v, and the layouts %v", got, want)
	}
	for code, b := range d.types {
		if IsObject(code) != (code == markerType || d.uses(b, "header")) {
			t.Errorf("%s is declared in the wrong file", code)
		}
	}
}
