package catalog

import (
	"bytes"
	"fmt"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
)

var magenta, green, yellow = fixture.Plain(sample.Magenta), fixture.Plain(sample.Green), fixture.Plain(sample.Yellow)

// levels share a wall, but for the third, whose wall is as large and has other pixels.
var levels = sample.Files{
	"jf/jf01.HIP": sample.Archive("hip-bfbb-gc", sample.Files{
		"wall.png": magenta, "beep.wav": fixture.WAV(1), "flythrough_jf01_txt.txt": []byte("{c=ff}Jelly{n}Fields"),
	}),
	"jf/jf01.HOP": sample.Archive("hip-bfbb-gc", sample.Files{"wall.png": magenta, "beep.wav": fixture.WAV(1)}),
	"jf/jf10.HIP": sample.Archive("hip-bfbb-gc", sample.Files{"wall.png": green}),
	"boot.HIP":    sample.Archive("hip-bfbb-gc", sample.Files{"wall.png": magenta, "floor.png": green}),
}

func inFolder(t *testing.T, files sample.Files) *Game {
	folder := t.TempDir()
	for name, data := range files {
		fixture.Write(folder, name, data)
	}
	g := OfFolder(folder, document.Store(t.TempDir()))
	t.Cleanup(g.Close)
	return g
}

func onDisc(t *testing.T, files sample.Files) *Game {
	path, store := fixture.Write(t.TempDir(), "game.iso", sample.Archive("disc-xbox", files)), document.Store(t.TempDir())
	disc := document.Edit(fixture.Must(content.Open(path)), store)
	t.Cleanup(disc.Close)
	return OfDisc(disc, store)
}

func inEach(t *testing.T, test func(*testing.T, *Game)) {
	t.Run("folder", func(t *testing.T) { test(t, inFolder(t, levels)) })
	t.Run("disc", func(t *testing.T) { test(t, onDisc(t, levels)) })
}

func read(t *testing.T, g *Game) *Catalog { return fixture.Must(g.Read(t.Context(), nil)) }

func wantAssets(t *testing.T, assets []Asset, want string) {
	t.Helper()
	var got []string
	for _, a := range assets {
		line := a.Name + ":"
		for _, it := range a.Copies {
			line += " " + it.Archive.Base()
		}
		got = append(got, line)
	}
	if strings.Join(got, "; ") != want {
		t.Fatalf("got  %s\nwant %s", strings.Join(got, "; "), want)
	}
}

func find(c *Catalog, text string) []Asset { return c.Find(Filter{Text: text}).Assets }

func TestIdenticalAssetsShowOnce(t *testing.T) {
	inEach(t, func(t *testing.T, g *Game) {
		c := read(t, g)
		wantAssets(t, find(c, "rwtx"), "floor.RW3: boot.HIP; wall.RW3: jf01.HIP jf01.HOP boot.HIP; wall.RW3: jf10.HIP")
		wantAssets(t, find(c, "BEEP"), "beep: jf01.HIP jf01.HOP")
		wantAssets(t, find(c, "texture oo"), "floor.RW3: boot.HIP")
		within := Within(find(c, "wall"), map[*Archive]bool{c.Archive("boot.HIP"): true})
		if len(within) != 1 || within[0].Archive.Name != "boot.HIP" {
			t.Errorf("within boot.HIP are %v", within)
		}
		hits := fixture.Must(g.Search(t.Context(), "jelly fields"))
		wantAssets(t, c.Find(Filter{Text: "jelly fields", Hits: hits}).Assets, "flythrough_jf01_txt: jf01.HIP")
	})
}

// These sounds have the same bytes, and only their tables tell them apart.
func TestSoundsThatDifferInTheirTablesAreNotCopies(t *testing.T) {
	slow := slices.Clone(fixture.WAV(1))
	const rateAt = 24
	slow[rateAt+1] /= 2
	c := read(t, inFolder(t, sample.Files{
		"a.hip": sample.Archive("hip-bfbb-gc", sample.Files{"beep.wav": fixture.WAV(1)}),
		"b.hip": sample.Archive("hip-bfbb-gc", sample.Files{"beep.wav": slow}),
	}))
	found := find(c, "beep")
	if wantAssets(t, found, "beep: a.hip; beep: b.hip"); found[0].Size != found[1].Size {
		t.Error("their sizes told them apart")
	}
}

func TestTheTreeHasFoldersFirstAndALevelsFilesShareItsTitle(t *testing.T) {
	inEach(t, func(t *testing.T, g *Game) {
		c, tree := read(t, g), NewTree()
		wantRows := func(text, want string) {
			t.Helper()
			tree.Set(c, c.Find(Filter{Text: text}), text != "")
			var got []string
			for _, row := range tree.Rows {
				got = append(got, fmt.Sprint(row.Path, " ", row.Count))
				if row.Archive != nil && c.Title(row.Archive) != "" {
					got = append(got, c.Title(row.Archive))
				}
			}
			if strings.Join(got, ", ") != want {
				t.Fatalf("got  %s\nwant %s", strings.Join(got, ", "), want)
			}
		}
		wantRows("wall", ". 4, jf 3, jf/jf01.HIP 1, Jelly Fields, jf/jf01.HOP 1, Jelly Fields, "+
			"jf/jf10.HIP 1, Jellyfish Fields, boot.HIP 1")
		wantRows("floor", ". 1, boot.HIP 1")
		tree.SetOpen("jf", false)
		wantRows("", ". 10, jf 8, boot.HIP 2")
		if tree.Select("jf"); len(tree.Chosen()) != 3 {
			t.Errorf("the folder has %v", tree.Chosen())
		}
	})
}

func TestADamagedArchiveHidesNoOther(t *testing.T) {
	c := read(t, inFolder(t, sample.Files{"boot.HIP": levels["boot.HIP"], "cut.HIP": levels["boot.HIP"][:20]}))
	if wantAssets(t, find(c, "floor"), "floor.RW3: boot.HIP"); c.Archive("cut.HIP").Err == nil {
		t.Error("the damage is not told")
	}
}

func TestOnlyWhatChangedIsReadAgain(t *testing.T) {
	g := inFolder(t, levels)
	first := read(t, g)
	if read(t, g) != first {
		t.Error("an unchanged game gave another catalog")
	}
	fixture.Write(g.Path(), "jf/jf10.HIP", levels["boot.HIP"])
	fixture.Check(os.Remove(filepath.Join(g.Path(), "jf", "jf01.HOP")))
	second := read(t, g)
	wantAssets(t, find(second, "wall"), "wall.RW3: jf01.HIP jf10.HIP boot.HIP")
	if second.Archive("boot.HIP") != first.Archive("boot.HIP") {
		t.Error("boot.HIP was read again")
	}
}

func replace(t *testing.T, g *Game, name string, file []byte) (*Edit, error) {
	files := []asset.File{{Name: "new", Data: archive.FromBytes(file)}}
	return g.Replace(t.Context(), find(read(t, g), name)[0].Copies, files, asset.ImportOptions{}, nil)
}

func wantWalls(t *testing.T, g *Game, want ...color.NRGBA) {
	t.Helper()
	var got []color.NRGBA
	for _, a := range read(t, g).Archives {
		o := fixture.Must(g.Open(a))
		got = append(got, sample.Colour(o.View.Contents, "wall"))
		o.Close()
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the walls are %v, want %v", got, want)
	}
}

func TestReplaceEverywhereChangesEachCopyAndUndoes(t *testing.T) {
	inEach(t, func(t *testing.T, g *Game) {
		edit := fixture.Must(replace(t, g, "wall", yellow))
		wantWalls(t, g, sample.Yellow, sample.Yellow, sample.Green, sample.Yellow)
		if g.disc != nil {
			g.disc.Undo()
			wantWalls(t, g, sample.Magenta, sample.Magenta, sample.Green, sample.Magenta)
			return
		}
		undone := fixture.Must(g.Undo(t.Context(), edit, nil))
		wantUntouched(t, g)
		fixture.Must(g.Undo(t.Context(), undone, nil))
		wantWalls(t, g, sample.Yellow, sample.Yellow, sample.Green, sample.Yellow)
	})
}

func TestASoundIsReplacedWithItsRowInEachTable(t *testing.T) {
	g := inFolder(t, levels)
	edit := fixture.Must(replace(t, g, "beep", fixture.WAV(5)))
	for _, name := range []string{"jf/jf01.HIP", "jf/jf01.HOP"} {
		c := sample.Read(filepath.Join(g.Path(), name))
		if sound := sample.Value(c, sample.Entry(c, "beep")).(asset.Tracks).Sounds[0]; sound.Frames != 6*448 {
			t.Errorf("in %s it has %d frames", name, sound.Frames)
		}
	}
	fixture.Must(g.Undo(t.Context(), edit, nil))
	wantUntouched(t, g)
}

func wantUntouched(t *testing.T, g *Game) {
	t.Helper()
	for name, data := range levels {
		if !bytes.Equal(fixture.Must(os.ReadFile(filepath.Join(g.Path(), name))), data) {
			t.Fatalf("%s is not as it was", name)
		}
	}
}

func TestOneArchiveThatCannotBeSavedStopsThemAll(t *testing.T) {
	g := inFolder(t, levels)
	fixture.Check(os.Chmod(filepath.Join(g.Path(), "boot.HIP"), 0o444))
	_, err := replace(t, g, "wall", yellow)
	if err == nil || !strings.Contains(err.Error(), "boot.HIP: the file is read-only") {
		t.Errorf("got %v", err)
	}
	wantUntouched(t, g)
	if got := filesUnder(g.Path()); len(got) != len(levels) {
		t.Errorf("it leaves %v", got)
	}
}

func filesUnder(folder string) (files []string) {
	fixture.Check(fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	return files
}

func TestADiscsOtherFilesAreReplacedAndExportedToo(t *testing.T) {
	g := onDisc(t, sample.Files{"a/read.txt": []byte("Old"), "b/read.txt": []byte("Old"), "boot.HIP": levels["boot.HIP"]})
	fixture.Must(replace(t, g, "read", []byte("New")))
	c, folder := read(t, g), t.TempDir()
	x := Export{Items: fixture.Must(c.Select([]string{"read.txt", "floor*"}, ""))}
	x.Done = func(*Archive, *document.File, []content.Exported) {}
	fixture.Check(g.Export(t.Context(), c, folder, x))
	floor := "boot_HIP/RWTX/floor." + find(c, "floor")[0].Key + ".png"
	if got := filesUnder(folder); !slices.Equal(got, []string{"a/read.txt", "b/read.txt", floor}) {
		t.Errorf("it wrote %v", got)
	}
	if got := fixture.Must(os.ReadFile(filepath.Join(folder, "b", "read.txt"))); string(got) != "New" {
		t.Errorf("the text is %q", got)
	}
}

func TestNoNameOnADiscSteersAnExport(t *testing.T) {
	archives := []*Archive{{Name: "../../a.hip"}, {Name: `x/..\..\b.hip`}, {Name: "x/A.hip"}, {Name: "x/a.hip"}}
	var got []string
	for _, a := range archives {
		got = append(got, exportFolders(archives)(a))
	}
	if want := []string{"_.._/_.._/a_hip", "x/______b_hip", "x/A_hip", "x/a_hip~2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
