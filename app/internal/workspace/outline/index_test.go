package outline

import (
	"slices"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats/archive"
)

func TestTheNextIndexIsSortedAnewWhereAnEditCallsForIt(t *testing.T) {
	sized := func(n int) *archive.Data { return archive.FromBytes(make([]byte, n)) }
	before := fixture.Empty("vpp")
	for n, name := range []string{"b", "c", "a"} {
		fixture.Must(before.Add(archive.Entry{Name: name, Data: sized(n)}))
	}
	grown := before.Clone()
	fixture.Must(grown.SetData("b", sized(9)))
	added := grown.Clone()
	fixture.Must(added.Add(archive.Entry{Name: "aa", Data: sized(0)}))
	index := NewIndex(before, BySize)
	for _, step := range []struct {
		contents *archive.Contents
		order    Order
		want     []string
	}{
		{grown, BySize, []string{"b", "a", "c"}},
		{grown, ByName, []string{"a", "b", "c"}},
		{grown, Stored, []string{"b", "c", "a"}},
		{added, ByName, []string{"a", "aa", "b", "c"}},
	} {
		index = index.Next(step.contents, step.order)
		var got []string
		for _, it := range index.items {
			got = append(got, it.entry.Name)
		}
		if !slices.Equal(got, step.want) {
			t.Errorf("by %s they are %v, want %v", step.order, got, step.want)
		}
	}
}

func TestTheNextIndexHasAnEntryThatChangedInPlace(t *testing.T) {
	before := fixture.Empty("vpp")
	old := fixture.Must(before.Add(archive.Entry{Name: "a", Data: archive.FromBytes([]byte("old"))}))
	after := before.Clone()
	changed := fixture.Must(after.SetData("a", archive.FromBytes([]byte("new"))))
	first := NewIndex(before, ByName)
	next := first.Next(after, ByName)
	if next.items[0].entry != changed || first.items[0].entry != old || !next.Indexes(after, ByName) {
		t.Errorf("the indexes hold %v and %v", first.items, next.items)
	}
}
