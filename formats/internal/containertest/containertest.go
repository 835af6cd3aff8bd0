// Package containertest holds the checks that every container must pass.
package containertest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rummage/formats/archive"
)

// Open reads an archive that must open.
func Open(t testing.TB, format *archive.Format, file []byte) *archive.Archive {
	t.Helper()
	a, err := format.Read(archive.FromBytes(file), "test")
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// Build runs a writer that must succeed.
func Build(t testing.TB, write func(*archive.Output, *archive.Contents) error, want *archive.Contents) []byte {
	t.Helper()
	file, err := archive.Build(write, want)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// Add adds a file that must be accepted.
func Add(t testing.TB, c *archive.Contents, place, name, text string) *archive.Entry {
	t.Helper()
	e, err := c.Add(archive.Entry{Place: place, Name: name, Data: archive.FromBytes([]byte(text))})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// Replace returns a draft in which one entry has new bytes.
func Replace(t testing.TB, c *archive.Contents, key, text string) *archive.Contents {
	t.Helper()
	draft := c.Clone()
	if _, err := draft.SetData(key, archive.FromBytes([]byte(text))); err != nil {
		t.Fatal(err)
	}
	return draft
}

// Noise is bytes that repeat from run to run and hardly compress.
func Noise(size int) string {
	noise := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it never fails
	return string(noise)
}

// Texts gives every entry's bytes by key, or "unreadable".
func Texts(c *archive.Contents) map[string]string {
	texts := map[string]string{}
	for _, e := range c.Entries() {
		raw, err := e.Data.Bytes()
		if texts[e.Key] = string(raw); err != nil {
			texts[e.Key] = "unreadable"
		}
	}
	return texts
}

// Equal fails with the difference between two values.
func Equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("-want +got:\n%.2000s", diff)
	}
}

// Refused demands an error that holds a word.
func Refused(t testing.TB, err error, word string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), word) {
		t.Errorf("got the error %v, want one with %q", err, word)
	}
}

// Check lists all that is wrong with a file, a line for each, which starts with "error" or "warning".
func Check(format *archive.Format, file []byte) string {
	a, err := format.Read(archive.FromBytes(file), "test")
	if err != nil {
		return "error: " + err.Error()
	}
	problems := a.Problems
	for _, e := range a.Contents.Entries() {
		if a.Verify != nil {
			problems = append(problems, a.Verify(e)...)
		}
	}
	return Describe(problems)
}

// Describe gives a line for each problem.
func Describe(problems []archive.Problem) string {
	var lines []string
	for _, p := range problems {
		level := map[bool]string{true: "error", false: "warning"}[p.Fatal]
		lines = append(lines, strings.TrimSpace(level+" "+p.Key)+": "+p.Message)
	}
	return strings.Join(lines, "\n")
}

// Reports demands a line of some level that holds a word.
func Reports(t testing.TB, report, level, word string) {
	t.Helper()
	for line := range strings.Lines(report) {
		if strings.HasPrefix(line, level) && strings.Contains(line, word) {
			return
		}
	}
	t.Errorf("no %s with %q in:\n%s", level, word, report)
}

// Field finds the first field with a name, in the first block with a title, and gives "value @offset".
func Field(blocks []*archive.Block, title, name string) string {
	for _, b := range blocks {
		if at := slices.IndexFunc(b.Fields, func(f archive.Field) bool { return f.Name == name }); b.Title == title && at >= 0 {
			return fmt.Sprintf("%s @%d", b.Fields[at].Value, b.Fields[at].Offset)
		}
		if found := Field(b.Children, title, name); found != "" {
			return found
		}
	}
	return ""
}

// Repack builds an archive from contents alone, as from an unpacked folder.
func Repack(t testing.TB, c *archive.Contents) []byte {
	t.Helper()
	fresh := &archive.Contents{Format: c.Format, Game: c.Game, Platform: c.Platform, Attrs: c.Attrs, Places: slices.Clone(c.Places)}
	for _, e := range c.Entries() {
		entry := archive.Entry{Key: e.Key, Name: e.Name, Type: e.Type, Place: e.Place, Attrs: e.Attrs, Data: e.Data}
		if _, err := fresh.Add(entry); err != nil {
			t.Fatal(err)
		}
	}
	return Build(t, c.Format.Write, fresh)
}

// Holds demands that a file lists the entries of want, each place in order, with their bytes.
func Holds(t testing.TB, file []byte, want *archive.Contents) *archive.Archive {
	t.Helper()
	got := Open(t, want.Format, file)
	describe := func(c *archive.Contents) map[string][]string {
		places := map[string][]string{}
		for _, e := range c.Entries() {
			places[e.Place] = append(places[e.Place], fmt.Sprint(e.Key, "|", e.Name, "|", e.Type))
		}
		return places
	}
	Equal(t, describe(got.Contents), describe(want))
	Equal(t, Texts(got.Contents), Texts(want))
	return got
}

// Edits makes random changes to a file and saves it, again and again. The seeds are fixed.
func Edits(t *testing.T, format *archive.Format, file []byte, places ...string) {
	noise := Noise(5000)
	for seed := range uint64(12) {
		random, a := rand.New(rand.NewPCG(seed, 0)), Open(t, format, file)
		for save := range 4 {
			draft := a.Contents.Clone()
			for step := range 1 + random.IntN(4) {
				text := noise[:random.IntN(3)*random.IntN(2500)]
				edit(t, draft, random, places[random.IntN(len(places))], fmt.Sprintf("new %d-%d.bin", save, step), text)
			}
			saved := Build(t, a.Write, draft)
			a = Holds(t, saved, draft)
			if a.Damaged() || !bytes.Equal(Build(t, a.Write, a.Contents), saved) {
				t.Fatalf("seed %d: the saved file is damaged, or changes when saved again: %v", seed, a.Problems)
			}
			Holds(t, Repack(t, a.Contents), draft)
		}
	}
}

func edit(t *testing.T, draft *archive.Contents, random *rand.Rand, place, name, text string) {
	entries := draft.Entries()
	if len(entries) == 0 || random.IntN(4) == 0 {
		Add(t, draft, place, name, text)
		return
	}
	// A format may refuse a name or a move, and must then leave the draft sound.
	switch key := entries[random.IntN(len(entries))].Key; random.IntN(4) {
	case 0:
		draft.Remove(key)
	case 1:
		_, _ = draft.Rename(key, name)
	case 2:
		_, _ = draft.Move(key, place)
	default:
		*draft = *Replace(t, draft, key, text)
	}
}

// Fuzz opens whatever it is given. What saves untouched must keep its bytes, and what
// is sound must keep its other entries when one is replaced.
func Fuzz(f *testing.F, format *archive.Format, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		a, err := format.Read(archive.FromBytes(file), "test")
		if err != nil {
			return
		}
		checkBlocks(t, a.Blocks(), int64(len(file)))
		report := Check(format, file)
		saved, err := archive.Build(a.Write, a.Contents)
		if err == nil && !a.Damaged() && !bytes.Equal(saved, file) {
			t.Fatal("the untouched file changed")
		}
		if entries := a.Contents.Entries(); err == nil && !strings.Contains(report, "error") && len(entries) > 0 {
			draft := Replace(t, a.Contents, entries[0].Key, "other bytes")
			if saved, err := archive.Build(a.Write, draft); err == nil {
				Holds(t, saved, draft)
			}
		}
	})
}

func checkBlocks(t *testing.T, blocks []*archive.Block, fileSize int64) {
	for _, b := range blocks {
		size := fileSize
		if b.Source != nil {
			size = b.Source.Size()
		}
		if b.Offset < 0 || b.Size < 0 || b.Size > 0 && b.Offset+b.Size > size {
			t.Fatalf("the block %q, %d bytes at %d, lies outside its %d bytes", b.Title, b.Size, b.Offset, size)
		}
		checkBlocks(t, b.Children, fileSize)
	}
}
