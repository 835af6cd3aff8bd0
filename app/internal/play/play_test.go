package play

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/app/internal/mod"
	"rummage/formats"
	"rummage/formats/archive"
	"rummage/formats/disc"
)

func image(t *testing.T, platform, name, text string) *mod.Game {
	c := disc.New(platform, "GTSE01", "Test")
	if platform == mod.GameCube {
		fixture.Must(c.SetData("sys/apploader.img", archive.FromBytes(loader())))
	}
	fixture.Must(c.Add(archive.Entry{Name: name, Data: archive.FromBytes([]byte(text))}))
	path := fixture.Write(t.TempDir(), "a game; $(of) mine.iso", fixture.Must(archive.Build(c.Format.Write, c)))
	game := fixture.Must(mod.OpenGame(path))
	t.Cleanup(game.Close)
	return game
}

func changing(name, text string) *mod.Mod {
	return &mod.Mod{Files: []mod.File{{Path: name, Data: archive.FromBytes([]byte(text))}}}
}

func prepared(t *testing.T, game *mod.Game, cache string, mods ...*mod.Mod) string {
	combined := fixture.Must(mod.Combine(t.Context(), game, mods))
	target, _, err := fixture.Must(emulatorFor(game)).prepare(t.Context(), combined, cache, nil)
	fixture.Check(err)
	return target
}

func TestOtherEmulatorsGetAnImageInTheCache(t *testing.T) {
	for platform, arguments := range map[string][]string{mod.PS2: {"-batch", "--"}, mod.Xbox: {"-dvd_path"}} {
		game, cache := image(t, platform, "A.TXT", "old"), t.TempDir()
		if target := prepared(t, game, cache); target != game.Path {
			t.Errorf("with no change, %s starts on %s", platform, target)
		}
		prepared(t, game, cache, changing("a.txt", "earlier"))
		target := prepared(t, game, cache, changing("a.txt", "new"))
		file := fixture.Must(document.Open(target, formats.Open))
		if got := fixture.Must(file.Contents.Entry("A.TXT").Data.Bytes()); string(got) != "new" {
			t.Errorf("%s holds %q", target, got)
		}
		fixture.Check(file.Close())
		left := document.FolderAt(filepath.Dir(target)).Names()
		if len(left) != 1 || !strings.HasPrefix(target, cache) {
			t.Errorf("%s lies among %v", target, left)
		}
		want := slices.Concat([]string{"emulator"}, arguments, []string{target})
		if got := fixture.Must(emulatorFor(game)).command("emulator", target).Args; !slices.Equal(got, want) {
			t.Errorf("it is started as %q", got)
		}
	}
}

func TestAFolderIsPressedIntoAnImage(t *testing.T) {
	for _, start := range []string{"default.xbe", "SYSTEM.CNF"} {
		folder := t.TempDir()
		for _, name := range []string{start, "DATA/A.TXT", "DATA/A.TXT.bak"} {
			fixture.Write(folder, name, []byte("old"))
		}
		target := prepared(t, fixture.Must(mod.OpenGame(folder)), t.TempDir(), changing("data/b.txt", "new"))
		file := fixture.Must(document.Open(target, formats.Open))
		got := strings.ToUpper(strings.Join(slices.Sorted(slices.Values(asset.Keys(file.Contents.Entries()))), " "))
		if want := "DATA/A.TXT DATA/B.TXT " + strings.ToUpper(start); got != want {
			t.Errorf("the image holds %s, want %s", got, want)
		}
		fixture.Check(file.Close())
	}
}

func TestDolphinsCacheKeepsTheLastTwoStarts(t *testing.T) {
	game, cache := image(t, mod.GameCube, "a.txt", "old"), t.TempDir()
	var kept []bool
	var targets []string
	for range 3 {
		targets = append(targets, prepared(t, game, cache, changing("a.txt", "new")))
	}
	for _, target := range targets {
		_, err := os.Stat(target)
		kept = append(kept, err == nil)
	}
	if !slices.Equal(kept, []bool{false, true, true}) {
		t.Errorf("kept: %v", kept)
	}
}

func TestAnEmulatorIsChosenOnce(t *testing.T) {
	emulator, data := &Emulator{Name: "Imaginary", Site: "its site"}, t.TempDir()
	if _, err := emulator.Find(data); !errors.As(err, new(Missing)) || !strings.Contains(err.Error(), "its site") {
		t.Errorf("with none installed: %v", err)
	}
	if emulator.Choose(t.Context(), data, filepath.Join(data, "nothing")) == nil {
		t.Error("a program that is not there was taken")
	}
	if runtime.GOOS != "windows" {
		batch := fixture.Write(data, "start.bat", nil)
		fixture.Check(os.Chmod(batch, 0o755))
		if emulator.Choose(t.Context(), data, batch) == nil {
			t.Error("a batch file was taken")
		}
	}
	program := fixture.Must(os.Executable())
	fixture.Check(emulator.Choose(t.Context(), data, program))
	if got := fixture.Must(emulator.Find(data)); got != program {
		t.Errorf("found %s", got)
	}
}
