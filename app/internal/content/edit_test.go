package content

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/app/internal/games"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/formats/archive"
)

func TestSelect(t *testing.T) {
	hip, hpi := sample("hip-bfbb-gc"), sample("hpi2")
	for _, c := range []struct {
		in                   *archive.Contents
		patterns, kind, want string
	}{
		{hip, strings.ToLower(find(hip, "line2").Key), "", "line2"},
		{hip, "LINE2 line? wall[!2]*", "", "line2 line1 wall1.RW3"},
		{hip, "", "rwtx", "wall1.RW3 wall2.RW3"},
		{hip, "*1*", "sound", "beep1"},
		{hpi, `MISC\deep\data1.bin`, "", "data1.bin"},
		{hpi, "misc/*", ".BIN", "data1.bin data2.bin"},
	} {
		if got, err := Select(c.in, strings.Fields(c.patterns), c.kind); names(got) != c.want {
			t.Errorf("%q of type %q: %s, %v; want %s", c.patterns, c.kind, names(got), err, c.want)
		}
	}
	for pattern, words := range map[string]string{"line*": "matches 2 entries", "line": "no entry", "[z-a]": "no entry"} {
		_, err := SelectOne(hip, pattern)
		wantError(t, err, words)
	}
}

func TestRevertingEachKindOfChangeLeavesNothingToSave(t *testing.T) {
	edits := map[string]func(*archive.Contents, *archive.Entry){
		"replace": func(c *archive.Contents, e *archive.Entry) {
			other := find(c, strings.Replace(e.Name, "1", "2", 1))
			must(Replace(t.Context(), draftOf(c), e.Key, []asset.File{file("new", exported(c, other))}, asset.ImportOptions{Raw: games.KindOf(e) == asset.Others}))
		},
		"remove": func(c *archive.Contents, e *archive.Entry) { check(Remove(draftOf(c), []*archive.Entry{e})) },
		"rename": func(c *archive.Contents, e *archive.Entry) { must(Rename(draftOf(c), e, "z"+e.Name)) },
		"move": func(c *archive.Contents, e *archive.Entry) {
			if c.Format.Folders {
				check(Move(draftOf(c), []*archive.Entry{e}, "new/folder"))
			} else if c.Format.PlaceTypes != nil {
				check(Move(draftOf(c), []*archive.Entry{e}, AddPlace(c, c.Places[0])))
			}
		},
		"remove its place": func(c *archive.Contents, e *archive.Entry) {
			if CanRemovePlaces(c.Format) && e.Place != "" {
				check(RemovePlace(draftOf(c), e.Place))
			}
		},
		"add": func(c *archive.Contents, _ *archive.Entry) { add(c, "new/folder/beep3.wav", fixture.WAV(2)) },
	}
	eachContainer(t, func(t *testing.T, saved *archive.Contents) {
		d := document.New(saved, "test", document.Store(t.TempDir()))
		defer d.Close()
		for title, edit := range edits {
			for _, start := range []string{"beep1", "data1"} {
				must(d.Apply(t.Context(), title, func(draft *archive.Contents) error { edit(draft, find(draft, start)); return nil }))
				for _, change := range d.State().Changes {
					if games.KindOf(change.Entry()) != asset.SoundTables {
						must(d.Apply(t.Context(), "Revert", func(draft *archive.Contents) error { return Revert(draftOf(draft), saved, change) }))
					}
				}
				if state := d.State(); state.Dirty {
					t.Fatalf("%s, for %s, leaves %v in %v", title, start, state.Changes, state.Contents.Places)
				}
			}
		}
	})
}

func TestSoundTableStaysWhileSoundsNeedIt(t *testing.T) {
	saved := sample("hip-bfbb-gc")
	draft, table := saved.Clone(), must(Select(saved, nil, "SNDI"))[0]
	add(draft, "beep3.wav", fixture.WAV(2))
	wantError(t, Revert(draftOf(draft), saved, document.Change{Before: table, After: draft.Entry(table.Key)}), "follows its sounds")
	err := Remove(draftOf(draft), []*archive.Entry{table})
	wantError(t, err, "sounds")
	_, err = Replace(t.Context(), draftOf(draft), find(draft, "beep2").Key, []asset.File{file("short", []byte("x"))}, asset.ImportOptions{Raw: true})
	wantError(t, err, "at odds with its table")
	if check(Remove(draftOf(draft), draft.Entries())); len(draft.Entries()) > 0 {
		t.Errorf("%s cannot go with its sounds", names(draft.Entries()))
	}
}

func TestRenamedSoundTableHoldsItsNewID(t *testing.T) {
	draft := sample("hip-movie-gc").Clone()
	renamed := must(Rename(draftOf(draft), must(Select(draft, nil, "SNDI"))[0], "other_table"))
	if held := fmt.Sprintf("%X", must(renamed.Data.Head(4))); held != renamed.Key {
		t.Errorf("the table %s opens with %s", renamed.Key, held)
	}
}

func TestCopyBetweenArchives(t *testing.T) {
	for _, pair := range [][2]string{
		{"hip-bfbb-gc", "hip-bfbb-gc"}, {"hip-bfbb-gc", "hip-bfbb-xbox"}, {"hip-bfbb-xbox", "hip-bfbb-ps2"}, {"hip-bfbb-ps2", "hip-movie-gc"},
		{"hip-movie-gc", "hip-bfbb-gc"}, {"hip-bfbb-gc", "vpp"}, {"vpp", "hip-bfbb-xbox"}, {"hpi1", "hpi2"},
	} {
		t.Run(pair[0]+" to "+pair[1], func(t *testing.T) {
			from, draft := sample(pair[0]), fixture.Empty(pair[1])
			for _, e := range from.Entries() {
				must(Copy(t.Context(), draftOf(draft), viewOf(from), e, ""))
			}
			to := reopened(draft)
			view := viewOf(to)
			if got := fmt.Sprintf("%s, %s, %s, %v", view.Summary(find(to, "wall2")), view.Summary(find(to, "beep2")), exported(to, find(to, "line2")),
				exported(to, find(to, "data2"))); got != "16×16, 0.04 s, Line 2, [0 1 1]" || len(soundtable.Check(viewOf(to))) > 0 {
				t.Errorf("got %s, and %v", got, soundtable.Check(viewOf(to)))
			}
			if pair[0] == pair[1] && !bytes.Equal(exported(to, find(to, "beep2")), exported(from, find(from, "beep2"))) {
				t.Error("the sound was encoded again")
			}
			_, err := Copy(t.Context(), draftOf(draft), viewOf(from), find(from, "line1"), "")
			wantError(t, err, "taken")
		})
	}
}

func TestCompanions(t *testing.T) {
	game, hip := t.TempDir(), fixture.Empty("hip-bfbb-gc")
	for _, name := range []string{"BOOT.HIP", "jf/jf01.HIP", "jf/JF01.hop", "jf/jf01_DE.hip", "jf/jf01_US.hip", "jf/jf02.HOP"} {
		write(filepath.Join(game, name), must(archive.Build(hip.Format.Write, hip)))
	}
	write(filepath.Join(game, "jf/jf01_US.hip"), []byte("broken"))
	baseNames := func(companions []asset.Companion) (all []string) {
		for _, companion := range companions {
			all = append(all, filepath.Base(companion.Path()))
		}
		return all
	}
	for name, want := range map[string][]string{
		"jf/jf01.HIP":     {"JF01.hop", "BOOT.HIP", "jf01_US.hip"},
		"jf/jf01.HIP.bak": {"JF01.hop", "BOOT.HIP", "jf01_US.hip"},
		"jf/jf01_DE.hip":  {"JF01.hop", "jf01.HIP", "BOOT.HIP"},
		"BOOT.HIP":        nil,
	} {
		if got := baseNames(games.Of(hip.Format).Companions(document.FolderAt(filepath.Dir(filepath.Join(game, name))), filepath.Base(name), hip.Format)); !slices.Equal(got, want) {
			t.Errorf("%s has %v, want %v", name, got, want)
		}
	}
	level := must(Open(filepath.Join(game, "jf/jf01.HIP")))
	defer level.Close()
	view, release := ViewOf(level)
	opened := view.Companions()
	if release(); !slices.Equal(baseNames(opened), []string{"JF01.hop", "BOOT.HIP"}) {
		t.Errorf("opened %v", baseNames(opened))
	}
}
