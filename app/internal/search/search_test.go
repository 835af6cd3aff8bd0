package search

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/vpp"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// pack builds an archive from pairs of a name and a text.
func pack(t testing.TB, format *archive.Format, pairs ...string) []byte {
	c := format.Variants[0].Empty()
	for i := 0; i < len(pairs); i += 2 {
		var err error
		if format == hip.Format {
			_, err = sample.Convert(c, archive.Entry{Name: pairs[i], Type: "TEXT"}, archive.FromBytes([]byte(pairs[i+1])))
		} else {
			_, err = c.Add(archive.Entry{Name: pairs[i], Data: archive.FromBytes([]byte(pairs[i+1]))})
		}
		must(t, err)
	}
	data, err := archive.Build(format.Write, c)
	must(t, err)
	return data
}

func folderOf(t testing.TB, files map[string][]byte) string {
	folder := t.TempDir()
	for name, data := range files {
		path := filepath.Join(folder, name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		must(t, os.WriteFile(path, data, 0o644))
	}
	return folder
}

func game(t *testing.T) string {
	level := pack(t, hip.Format, "block_basic", "Welcome to {c=ff00d244}Kelp{~:c}{n}Café!", "kelp_sign", "kelp")
	return folderOf(t, map[string][]byte{
		"a/level.HIP":      level,
		"a/level.HIP.BAK":  level,
		"a/.rummage-1.tmp": level,
		"b/tables.dat":     pack(t, vpp.Format, "items.tbl", strings.Repeat("x", 50)+"\r\nKELP\r\n"+strings.Repeat("y", 50), "code.bin", "kelp"),
		"notes.hip":        []byte("kelp"),
		"empty":            nil,
	})
}

func find(t *testing.T, folder, text string, o Options) (found []string) {
	t.Helper()
	must(t, Find(t.Context(), folder, text, o, func(h Hit) {
		found = append(found, strings.TrimSpace(fmt.Sprint(filepath.Base(h.Path), " ", h.Name, " ", h.Matched, " ", h.Excerpt)))
	}, func(path string, err error) {
		found = append(found, fmt.Sprint(filepath.Base(path), ": ", strings.Contains(err.Error(), "truncated")))
	}))
	return found
}

func TestArchivesAreToldByTheirBytes(t *testing.T) {
	var got []string
	must(t, Archives(t.Context(), game(t), func(a Archive) { got = append(got, filepath.Base(a.Path)+" "+a.Format.Name) }))
	if diff := cmp.Diff([]string{"level.HIP hip", "tables.dat vpp"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestFind(t *testing.T) {
	folder := game(t)
	for text, want := range map[string][]string{
		"kELp": {
			"level.HIP block_basic text Welcome to Kelp Café!", "level.HIP kelp_sign name",
			"tables.dat items.tbl text …" + strings.Repeat("x", 38) + " KELP " + strings.Repeat("y", 38) + "…",
		},
		"to kelp CAFE\u0301": {"level.HIP block_basic text Welcome to Kelp Café!"},
		"{c=ff":              {"level.HIP block_basic text Welcome to {c=ff00d244}Kelp{~:c}{n}Café!"},
		"0x383c7d8c":         {"level.HIP block_basic id"},
		"383C":               nil,
		"table":              {"tables.dat items.tbl type"},
		"text":               {"level.HIP block_basic type", "level.HIP kelp_sign type"},
	} {
		if diff := cmp.Diff(want, find(t, folder, text, Options{})); diff != "" {
			t.Errorf("%q:\n%s", text, diff)
		}
	}
	if diff := cmp.Diff([]string{"level.HIP kelp_sign name"}, find(t, folder, "kelp", Options{NamesOnly: true})); diff != "" {
		t.Errorf("names only:\n%s", diff)
	}
}

func TestNameThatIsStoredCutShort(t *testing.T) {
	const name = "a_name_that_is_longer_than_the_game_stores"
	c := &archive.Contents{Format: hip.Format}
	e := &archive.Entry{Key: hip.Key(hip.NameID(name)), Name: name[:31]}
	if matched, _, _ := newQuery(name, Options{}).match(sample.View(c), e); matched != InID {
		t.Errorf("matched %q", matched)
	}
}

func TestDamageHidesNoOtherHit(t *testing.T) {
	whole := pack(t, hip.Format, "kelp", "")
	folder := folderOf(t, map[string][]byte{"a.hip": whole[:20], "b.hip": whole})
	if diff := cmp.Diff([]string{"a.hip: true", "b.hip kelp name"}, find(t, folder, "kelp", Options{})); diff != "" {
		t.Error(diff)
	}
}

func TestLinkedFolder(t *testing.T) {
	folder, link := game(t), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.Symlink(folder, link), os.Symlink(folder, filepath.Join(folder, "loop"))); err != nil {
		t.Skip(err)
	}
	if got := find(t, link, "kelp_sign", Options{}); len(got) != 1 {
		t.Errorf("found %q", got)
	}
}

func manyTexts(t testing.TB, archives, count int) string {
	var pairs []string
	for i := range count {
		pairs = append(pairs, fmt.Sprint("line_", i), "Some {i:keyword}words{~:c} to look through.")
	}
	data, files := pack(t, hip.Format, pairs...), map[string][]byte{}
	for i := range archives {
		files[fmt.Sprint(i, ".hip")] = data
	}
	return folderOf(t, files)
}

func TestFindStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	hits := 0
	err := Find(ctx, manyTexts(t, 4, 2*hitsAhead), "line", Options{}, func(Hit) { hits++; cancel() }, nil)
	if !errors.Is(err, context.Canceled) || hits != 1 {
		t.Errorf("%d hits, %v", hits, err)
	}
	if err := Find(t.Context(), filepath.Join(t.TempDir(), "none"), "x", Options{}, nil, nil); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing folder: %v", err)
	}
}

func TestPages(t *testing.T) {
	file := make([]byte, pageCount*pageSize+200)
	for i := range file {
		file[i] = byte(i % 251)
	}
	r := &pages{file: bytes.NewReader(file)}
	for _, at := range []int{0, 100, pageSize - 5, len(file) - 100, 50, len(file) - 10, len(file) - 4, len(file)} {
		got, want := make([]byte, 10), file[at:min(at+10, len(file))]
		if n, err := r.ReadAt(got, int64(at)); !bytes.Equal(got[:n], want) || errors.Is(err, io.EOF) != (n < len(got)) {
			t.Errorf("at %d: %v, %v; want %v", at, got[:n], err, want)
		}
	}
}

func BenchmarkFind(b *testing.B) {
	folder := manyTexts(b, 40, 1000)
	for b.Loop() {
		must(b, Find(b.Context(), folder, "absent", Options{}, nil, nil))
	}
}
