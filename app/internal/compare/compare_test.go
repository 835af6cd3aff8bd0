package compare

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"rummage/formats/archive"
)

func data(text string) *archive.Data { return archive.FromBytes([]byte(text)) }

func holding(places []archive.Place, entries ...archive.Entry) *archive.Contents {
	c := &archive.Contents{Format: &archive.Format{}, Places: places}
	for _, e := range entries {
		if e.Data == nil {
			e.Data = data("")
		}
		c.Put(&e)
	}
	return c
}

func expect(t *testing.T, before, after *archive.Contents, want ...string) {
	t.Helper()
	differences, err := Archives(t.Context(), before, after)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, d := range differences {
		got = append(got, fmt.Sprint(d.Kind, " ", d.Entry().Key, " ", d.What))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestArchives(t *testing.T) {
	before := holding(nil,
		archive.Entry{Key: "gone"},
		archive.Entry{Key: "cut", Data: data("abc")},
		archive.Entry{Key: "edited", Data: data("abc")},
		archive.Entry{Key: "same", Data: data("abc"), Attrs: archive.Attrs{{Name: "date", Value: "1"}}},
		archive.Entry{Key: "flagged", Type: "SND"},
		archive.Entry{Key: "case", Name: "case"},
	)
	after := holding(nil,
		archive.Entry{Key: "same", Data: data("abc"), Attrs: archive.Attrs{{Name: "date", Value: "2"}}},
		archive.Entry{Key: "cut", Data: archive.Missing(3, errors.New("truncated"))},
		archive.Entry{Key: "edited", Data: data("abd")},
		archive.Entry{Key: "flagged", Type: "RAW", Attrs: archive.Attrs{{Name: "flags", Value: "2"}}},
		archive.Entry{Key: "CASE", Name: "CASE"},
		archive.Entry{Key: "new"},
	)
	expect(t, before, after, "changed cut [unreadable]", "changed edited [bytes]", "changed flagged [type attributes]",
		"changed CASE [name]", "added new []", "removed gone []")
	expect(t, before, before.Clone())

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Archives(ctx, before, after); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
}

func TestNewLayerMovesNothing(t *testing.T) {
	before := holding([]archive.Place{{ID: "0", Type: "MODEL"}, {ID: "1", Type: "MODEL"}},
		archive.Entry{Key: "stays", Place: "0"}, archive.Entry{Key: "moves", Place: "1"})
	after := holding([]archive.Place{{ID: "0", Type: "TEXTURE"}, {ID: "1", Type: "MODEL"}, {ID: "2", Type: "MODEL"}},
		archive.Entry{Key: "stays", Place: "1"}, archive.Entry{Key: "moves", Place: "1"})
	expect(t, before, after, "changed moves [place]")
}

func TestTextureChangesWithItsBlob(t *testing.T) {
	with := func(pixels string) *archive.Contents {
		return holding(nil,
			archive.Entry{Key: "0/0000000000000001", Place: "0", Type: "Texture", Data: data("\x02\x00\x00\x00\x00\x00\x00\x00")},
			archive.Entry{Key: "0/0000000000000002", Place: "0", Type: "RawBlob", Data: data(pixels)})
	}
	expect(t, with("red"), with("red"))
	expect(t, with("red"), with("tan"), "changed 0/0000000000000001 [bytes]", "changed 0/0000000000000002 [bytes]")
}

func TestLines(t *testing.T) {
	want := []Line{
		{Same, "a", 1, 1}, {Removed, "+++ new", 2, 0}, {Added, "@@ -9", 0, 2}, {Same, "c", 3, 3}, {Added, "d", 0, 4},
	}
	if diff := cmp.Diff(want, Lines("a\r\n+++ new\r\nc\r\n", "a\r\n@@ -9\r\nc\r\nd")); diff != "" {
		t.Error(diff)
	}
}

func numbered(count, changeEvery int) string {
	var text strings.Builder
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&text, "[unit%d]\n{\n\tfast=%v;\n}\n", i, i%changeEvery == 0)
	}
	return text.String()
}

func TestLinesMarksOnlyWhatChanged(t *testing.T) {
	var got []Line
	for _, line := range Lines(numbered(100, 101), numbered(100, 40)) {
		if line.Kind != Same {
			got = append(got, line)
		}
	}
	want := []Line{
		{Removed, "\tfast=false;", 159, 0}, {Added, "\tfast=true;", 0, 159},
		{Removed, "\tfast=false;", 319, 0}, {Added, "\tfast=true;", 0, 319},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestLinesHoldBothTexts(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	text := rapid.StringMatching(`([a-z]?\n){0,40}`)
	rapid.Check(t, func(t *rapid.T) {
		shared := text.Draw(t, "shared")
		before, after := text.Draw(t, "a")+shared+text.Draw(t, "b"), text.Draw(t, "c")+shared+text.Draw(t, "d")
		var old, now string
		for _, line := range Lines(before, after) {
			if line.Kind != Added {
				old += line.Text + "\n"
			}
			if line.Kind != Removed {
				now += line.Text + "\n"
			}
		}
		if old != before || now != after {
			t.Fatalf("came back as %q and %q", old, now)
		}
	})
}

func BenchmarkLines(b *testing.B) {
	before, after := numbered(50_000, 7), numbered(50_000, 11)
	for b.Loop() {
		Lines(before, after)
	}
}

func TestDetails(t *testing.T) {
	c := holding([]archive.Place{{ID: "0", Name: "Default"}, {ID: "1", Name: "Models"}})
	c.Format.PlaceNoun = "layer"
	d := Difference{
		Old:  &archive.Entry{Name: "old", Place: "0", Data: data("abc"), Attrs: archive.Attrs{{Name: "flags", Value: "2"}}},
		New:  &archive.Entry{Place: "1", Data: data("ab")},
		What: []string{Bytes, Name, Place, Attributes},
	}
	want := []string{"2 bytes, was 3", "was named old", "moved from Default (layer 0) to Models (layer 1)", "flags not set, was 2"}
	if diff := cmp.Diff(want, d.Details(c, c)); diff != "" {
		t.Error(diff)
	}
}

func TestLooseFilesPairWhateverTheirNames(t *testing.T) {
	loose := func(name, text string) *archive.Contents {
		c := holding(nil, archive.Entry{Key: name, Name: name, Data: data(text)})
		c.Format.NamesAreFiles = true
		return c
	}
	expect(t, loose("a.tga", "red"), loose("b.tga", "red"))
	expect(t, loose("a.tga", "red"), loose("b.tga", "tan"), "changed b.tga [bytes]")
}

func TestARepeatedLineBetweenTwoChangesIsNoChange(t *testing.T) {
	weapon := "$Damage: 1\n$Homing: false\n$Sticky: true\n$Damage Radius: 5\n"
	before := "$Name: a\n" + weapon + "$Name: b\n" + weapon
	var changed []int
	for _, line := range Lines(before, strings.ReplaceAll(before, "Damage", "Harm")) {
		if line.Kind == Removed {
			changed = append(changed, line.Old)
		}
	}
	if want := []int{2, 5, 7, 10}; !slices.Equal(changed, want) {
		t.Errorf("the lines %v changed, want %v", changed, want)
	}
}
