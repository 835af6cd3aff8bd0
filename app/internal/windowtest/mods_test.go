package windowtest

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/mod"
	"rummage/app/internal/play"
	"rummage/formats/archive"
	"rummage/formats/disc"
)

const levelOnDisc = "jf/level.HIP"

func pressed(platform string) []byte {
	c := disc.New(platform, "GQPE78", "Reef")
	fixture.Must(c.Add(archive.Entry{Place: "jf", Name: "level.HIP", Data: archive.FromBytes(level)}))
	return fixture.Must(archive.Build(c.Format.Write, c))
}

// modOf is a zip that merges some files into the level.
func (u *user) modOf(name, variant string, files sample.Files) string {
	part := mod.File{Path: levelOnDisc, Data: archive.FromBytes(sample.Archive(variant, files)), Merge: true}
	m := &mod.Mod{About: mod.About{Name: name}, Files: []mod.File{part}}
	fixture.Check(m.Save(u.Context(), u.path(name+".zip")))
	return u.path(name + ".zip")
}

func (u *user) levelIn(image string) *archive.Contents {
	file := fixture.Must(content.Open(filepath.Join(image, levelOnDisc)))
	u.Cleanup(func() { fixture.Check(file.Close()) })
	return file.Contents
}

func TestAModOfUnsavedChangesGoesIntoACopyOfTheDisc(t *testing.T) {
	act(t, func(u *user) {
		original := pressed(disc.GameCube)
		u.open(filepath.Join(u.file("game.iso", original), levelOnDisc))
		u.paintTheWall()
		u.press("Ctrl+Shift+M")
		u.answer("Sunny")
		u.answer(u.path("sunny.zip"))
		u.sees("Made sunny.zip, with 1 change.")
		u.click("Add to my mods")
		u.sees("jf/level.HIP", "wall.RW3", "1 mod ticked")
		u.seesNo("floor.RW3")
		u.menu("Save a copy with the mods…")
		u.answer(u.path("copy.iso"))
		u.sees("Saved copy.iso")
		u.wantColours(u.levelIn(u.path("copy.iso")), yellow, green)
		u.wantFile("game.iso", original)
	})
}

func TestAComparisonOfAnHPIGivesAUFO(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.drop(u.at("notes.txt"), u.file("new.txt", []byte("Bottom")))
		u.press("Ctrl+S", "Ctrl+D")
		u.click("Make a mod…")
		u.press("Return")
		u.answer(u.path("extra"))
		u.wantEntries(u.onDisk("extra.ufo"), "notes.txt")
	})
}

func TestModsAreDroppedTickedAndOrdered(t *testing.T) {
	inArchive(t, "game.iso", pressed(disc.GameCube), func(u *user) {
		wall := func(name, variant string, picture []byte) string {
			return u.modOf(name, variant, sample.Files{"wall.png": picture})
		}
		u.drop(u.middleOf(u.front()), wall("Sun", "hip-bfbb-gc", fixture.Plain(yellow)),
			wall("Moss", "hip-bfbb-gc", fixture.Plain(green)), wall("Alien", "hip-bfbb-xbox", fixture.Plain(green)))
		u.sees("Alien.zip", "the mod is for Xbox, but this game is for GameCube")
		u.seesRows("Sun, Moss, 1 clash, wall.RW3")
		u.click("wall.RW3")
		u.sees("Sun loses", "Moss wins")
		u.seesColours(yellow, green)
		u.click("Moss", "Earlier", "wall.RW3")
		u.sees("Sun wins")
		u.click("Sun")
		u.press("Space")
		u.sees("1 mod ticked", "no clashes")
		u.press("Ctrl+W", "Ctrl+Shift+G")
		u.seesRows("Moss, Sun")
		u.press("Delete", "Return")
		u.sees("0 mods ticked")
	})
}

func TestF5PlaysTheTickedModsAndTheUnsavedChanges(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the emulator's stand-in is a shell script, and a real one might be found")
	}
	act(t, func(u *user) {
		t.Setenv("PATH", u.folder)
		original := pressed(disc.Xbox)
		u.open(filepath.Join(u.file("game.iso", original), levelOnDisc))
		u.drop(u.at("wall.RW3"), u.modOf("Rose", "hip-bfbb-gc", sample.Files{"floor.png": fixture.Plain(magenta)}))
		u.press("Ctrl+W")
		u.paintTheWall()
		u.press("F5")
		u.sees("xemu was not found: get it from " + play.Emulators[2].Site)
		fixture.Check(os.Chmod(u.file("stand-in", []byte("#!/bin/sh\nprintf %s \"$2\" >\"$0.given\"\n")), 0o755))
		u.click("Choose it…")
		u.answer(u.path("stand-in"))
		u.sees("Started xemu on Reef.")
		u.wantColours(u.levelIn(string(fixture.Must(os.ReadFile(u.path("stand-in.given"))))), yellow, magenta)
		u.wantFile("game.iso", original)
		u.seesTitle("level.HIP •")
	})
}
