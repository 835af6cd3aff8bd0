package content

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/audio"
	"rummage/formats/archive"
)

// dropOn returns the draft after a drop on the whole archive, and how many files changed it.
func dropOn(t *testing.T, c *archive.Contents, paths ...string) (draft *archive.Contents, taken int) {
	t.Helper()
	draft = c.Clone()
	matches := MatchFiles(viewOf(c), Gather(t.Context(), paths).Files, "")
	for _, result := range must(Drop(t.Context(), draftOf(draft), viewOf(c), matches, asset.ImportOptions{}, nil)) {
		if result.Err != nil {
			t.Errorf("%s: %v", result.File, result.Err)
		}
		if result.Key != "" {
			taken++
		}
	}
	return draft, taken
}

func TestFolderDroppedBackChangesOnlyWhatWasEdited(t *testing.T) {
	eachContainer(t, func(t *testing.T, c *archive.Contents) {
		for _, raw := range []bool{true, false} {
			folder := filepath.Join(t.TempDir(), "export")
			results := must(Export(t.Context(), viewOf(c), c.Entries(), folder, ExportOptions{ExportOptions: asset.ExportOptions{Raw: raw}}))
			if draft, taken := dropOn(t, c, folder); taken > 0 || !document.Same(c, draft) {
				t.Fatalf("%d unedited files were taken", taken)
			}
			if raw {
				continue
			}
			for start, data := range map[string][]byte{"wall2": fixture.PNG(3), "beep1": fixture.WAV(3), "line2": []byte("Edited")} {
				write(filepath.Join(folder, results[slices.Index(c.Entries(), find(c, start))].Paths[0]), data)
			}
			write(filepath.Join(folder, "fresh.txt"), []byte("New"))
			draft, taken := dropOn(t, c, folder)
			once := reopened(draft)
			if got := differing(c, once); got != "beep1 fresh line2 wall2" || taken != 4 {
				t.Errorf("%d files changed %s", taken, got)
			}
			if twice, taken := dropOn(t, once, folder); taken > 0 || !document.Same(once, twice) {
				t.Errorf("the second drop took %d files, and changed %s", taken, differing(once, twice))
			}
		}
	})
}

func TestOneTrackDroppedBackLeavesTheOther(t *testing.T) {
	c, folder := must(Read(archive.FromBytes(fixture.Interleaved()), "")).Contents, t.TempDir()
	tracksOf := func(c *archive.Contents) (clips []*audio.Clip) {
		for _, track := range tracksOf(c, find(c, "music")) {
			clips = append(clips, must(track.Decode(t.Context())))
		}
		return clips
	}
	was := tracksOf(c)
	for edited := range 2 {
		results := must(Export(t.Context(), viewOf(c), c.Entries(), folder, ExportOptions{Overwrite: true}))
		write(filepath.Join(folder, results[slices.Index(c.Entries(), find(c, "music"))].Paths[edited]), fixture.WAV(2))
		draft, taken := dropOn(t, c, folder)
		once := reopened(draft)
		now, other := tracksOf(once), was[1-edited]
		if taken != 1 || len(Advice(viewOf(once))) > 0 || now[0].Rate != other.Rate || !slices.Equal(now[1-edited].Samples[:other.Frames()], other.Samples) {
			t.Fatalf("track %d: %d files were taken, or the other track changed; %v", edited, taken, Advice(viewOf(once)))
		}
		// The file is 1,344 samples of a 500 Hz tone at 22,050 Hz, and so has 30 cycles.
		cycles, heard := 0, now[edited].Samples[:1344*other.Rate/22050]
		for at := 1; at < len(heard); at++ {
			if heard[at-1] < 4000 && heard[at] >= 4000 {
				cycles++
			}
		}
		if cycles < 29 || cycles > 31 || slices.Max(heard[len(heard)-100:]) < 4000 {
			t.Errorf("track %d has %d cycles, or ends early", edited, cycles)
		}
		if twice, taken := dropOn(t, once, folder); taken > 0 || !document.Same(once, twice) {
			t.Errorf("track %d: the second drop took %d files", edited, taken)
		}
	}
}

func TestSecondDropKeepsAnHOTexturesEdit(t *testing.T) {
	c, folder := withHOTexture(), t.TempDir()
	texture := find(c, "wall")
	results := must(Export(t.Context(), viewOf(c), c.Entries(), folder, ExportOptions{}))
	write(filepath.Join(folder, results[1].Paths[0]), fixture.PNG(3))

	once, _ := dropOn(t, c, folder)
	twice, taken := dropOn(t, once, folder)
	if taken > 0 || bytes.Equal(exported(twice, texture), exported(c, texture)) {
		t.Errorf("the second drop took %d files, or the edit is gone", taken)
	}
}

func TestFilesFindTheirEntries(t *testing.T) {
	hip, hpi := sample("hip-bfbb-gc").Clone(), sample("hpi2")
	must(hip.Add(archive.Entry{Key: "00000001", Name: "line1", Type: "TEXT", Data: find(hip, "line1").Data}))
	wall := find(hip, "wall1")
	for _, c := range []struct {
		in                *archive.Contents
		file, place, want string
	}{
		{hip, "elsewhere/renamed." + strings.ToLower(wall.Key) + ".png", "", "replace wall1.RW3"},
		{hip, "[" + wall.Key + "] from another tool", "", "replace wall1.RW3"},
		{hip, "WALL1.png", "", "replace wall1.RW3"},
		{hip, "beep1.png", "", "add to "},
		{hip, "line1.txt", "", "choose line1 line1"},
		{hpi, "ART/Wall1.png", "", "replace wall1.png"},
		{hpi, "wall1.png", "art", "replace wall1.png"},
		{hpi, "wall1.png", "misc", "add to misc"},
		{hpi, "more/wall1.png", "misc", "add to misc/more"},
	} {
		data := fixture.PNG(3)
		if strings.HasSuffix(c.file, ".txt") {
			data = []byte("text")
		}
		m := MatchFiles(viewOf(c.in), []asset.File{file(c.file, data)}, c.place)[0]
		got := "add to " + m.Place
		if m.Entry != nil {
			got = "replace " + m.Entry.Name
		} else if m.Choices != nil {
			got = "choose " + names(m.Choices)
		}
		if got != c.want {
			t.Errorf("%s on %q: %s, want %s", c.file, c.place, got, c.want)
		}
	}
}

func TestOneBadFileStopsNoOther(t *testing.T) {
	c := sample("hip-bfbb-gc")
	draft, named := c.Clone(), naming.Of(c)
	files := []asset.File{file(named.Converted(find(c, "beep1"), ".wav", 0, 1), fixture.PNG(0)), file("line1.txt", []byte("Edited"))}
	results := must(Drop(t.Context(), draftOf(draft), viewOf(c), MatchFiles(viewOf(c), files, ""), asset.ImportOptions{}, nil))
	wantError(t, results[0].Err, "it is a picture, and beep1")
	if got := differing(c, draft); got != "line1" {
		t.Errorf("it changed %s", got)
	}
}

func TestGatherCountsAndSkipsClutter(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "mod")
	for _, name := range []string{"f10", "F2", ".git/config", "Thumbs.db", "empty/.keep"} {
		write(filepath.Join(folder, name), nil)
	}
	g := Gather(t.Context(), []string{folder, folder + "-gone"})
	if len(g.Files) != 2 || g.Files[0].Name != "mod/F2" || g.Files[1].Name != "mod/f10" || !slices.Equal(g.EmptyFolders, []string{"mod/empty"}) || len(g.Failures) != 1 {
		t.Errorf("got %+v", g)
	}
}
