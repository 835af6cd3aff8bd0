package windowtest

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"os"
	"slices"
	"testing"

	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
)

// wholeGame has its wall twice, and a third of other pixels.
var wholeGame = sample.Files{
	"a/level.HIP": level,
	"a/aa02.HIP": sample.Archive("hip-bfbb-gc", sample.Files{
		"wall.png": fixture.Plain(magenta), "flythrough_aa02_txt.txt": []byte("The Cellar"),
	}),
	"b/other.HIP": sample.Archive("hip-bfbb-gc", sample.Files{"wall.png": fixture.Plain(green)}),
	"b/units.hpi": units,
	"readme.txt":  []byte("Ahoy"),
}

func inFolder(t *testing.T, play func(u *user)) {
	act(t, func(u *user) {
		for name, data := range wholeGame {
			u.file("game/"+name, data)
		}
		u.open(u.path("game"))
		play(u)
	})
}

// wantWalls reads those of a/level.HIP, a/aa02.HIP and b/other.HIP.
func (u *user) wantWalls(game string, want ...color.NRGBA) {
	u.Helper()
	var got []color.NRGBA
	for _, name := range []string{"a/level.HIP", "a/aa02.HIP", "b/other.HIP"} {
		file := fixture.Must(content.Open(u.path(game + "/" + name)))
		got = append(got, sample.Colour(file.Contents, "wall"))
		fixture.Check(file.Close())
	}
	if !slices.Equal(got, want) {
		u.Fatalf("the walls are %v, want %v, with:\n%s", got, want, u.screen())
	}
}

func TestAFolderShowsEveryAssetOnceAndPreviewsWithoutATab(t *testing.T) {
	inFolder(t, func(u *user) {
		u.seesRows("Every archive, a, aa02.HIP, level.HIP, b, other.HIP, units.hpi")
		u.sees("aa02.HIP | The Cellar", "4 archives")
		u.press("Ctrl+T")
		u.click("Pictures")
		u.seesTiles("floor.RW3, wall.RW3, wall.RW3")
		u.seesColours(magenta, green)
		u.sees("2 copies")
		u.clickAt(u.tile("wall.RW3"), 0)
		u.seesTitle("game")
		u.seesColours(magenta)
		u.sees("Also in  1 | a/level.HIP", "Other versions in  1 | b/other.HIP")
		u.press("Down")
		u.seesColours(green)
		u.press("Alt+Left")
		u.click("other.HIP")
		u.seesTiles("wall.RW3")
		u.press("Return")
		u.seesTitle("other.HIP")
	})
}

func TestAFoldersSearchFindsNamesAndWords(t *testing.T) {
	inFolder(t, func(u *user) {
		u.write("sailor")
		u.sees("1 result", "Hello, sailor")
		u.seesRows("Every archive, a, level.HIP")
		u.press("Return")
		u.seesEntry("greeting", "Text")
		u.seesTitle("game")
		u.press("Return")
		u.seesTitle("level.HIP")
		u.seesEntry("greeting", "Text")
		u.press("Alt+Left", "Escape", "Ctrl+F")
		u.answer("beep")
		u.press("Space")
		u.hears(beep)
		u.press("Ctrl+F")
		u.answer("zebra")
		u.hears(silence)
		u.sees("Nothing found")
	})
}

func TestASelectionAcrossArchivesIsExported(t *testing.T) {
	inFolder(t, func(u *user) {
		u.write("wall")
		u.press("Ctrl+E")
		u.answer(u.path("out"))
		u.sees("Exported 2 files")
		u.wantFiles("out/a", "aa02_HIP")
		u.wantFiles("out/b", "other_HIP")
	})
}

func TestReplaceEverywhereSavesAFoldersArchivesAndUndoes(t *testing.T) {
	inFolder(t, func(u *user) {
		u.click("level.HIP")
		u.press("Return", "Alt+Left")
		u.drop(u.tile("wall.RW3"), u.paint())
		u.sees("Everywhere that it is the same | 2 copies", "its other versions too | 3 copies")
		u.press("Return")
		u.sees("Replaced wall.RW3 in 2 archives")
		u.wantWalls("game", yellow, yellow, green)
		u.seesColours(yellow)
		u.press("Return") // its tab was open
		u.seesNo("Another program")
		u.seesColours(yellow)
		u.press("Alt+Left", "Ctrl+Z")
		u.wantFile("game/a/level.HIP", level)
		u.seesColours(magenta)
		u.press("Ctrl+Y")
		u.wantWalls("game", yellow, yellow, green)
	})
}

func TestReplaceEverywhereLeavesAllAloneIfOneCannotChange(t *testing.T) {
	inFolder(t, func(u *user) {
		u.click("level.HIP")
		u.press("Return")
		u.paintTheWall()
		u.press("Ctrl+Shift+R")
		u.answer(u.paint())
		u.press("Return")
		u.sees("a/level.HIP has unsaved changes in its tab")
		u.press("Alt+Left", "Return", "Ctrl+Z", "Ctrl+Shift+R")
		fixture.Check(os.Chmod(u.path("game/a/level.HIP"), 0o444))
		u.answer(u.paint())
		u.press("Return")
		u.sees("read-only", "no archive was changed")
		u.wantWalls("game", magenta, magenta, green)
		u.wantFiles("game/a", "aa02.HIP, level.HIP")
	})
}

func TestADiscShowsItsGameAndTakesAReplacementAsOneChange(t *testing.T) {
	inArchive(t, "game.iso", sample.Archive("disc-gc", wholeGame), func(u *user) {
		u.sees("Test game | GRME01 · GameCube", "aa02.HIP | The Cellar", "readme.txt")
		u.click("readme.txt")
		u.sees("1 Ahoy")
		u.click("Every archive")
		u.drop(u.tile("wall.RW3"), u.paint())
		u.press("Return")
		u.seesTitle("game.iso •")
		u.seesColours(yellow)
		u.press("Ctrl+Z")
		u.seesTitle("game.iso")
		u.seesColours(magenta)
		u.press("Ctrl+Y", "Ctrl+6")
		u.sees("2 unsaved changes", "All files")
		u.press("Ctrl+6", "Ctrl+S")
		u.wantWalls("game.iso", yellow, yellow, green)
		u.seesColours(yellow)
	})
}

func TestAnArchiveIsSavedIntoAPackedDiscAndThatAsAPlainImage(t *testing.T) {
	const block = 32 << 10
	plain := sample.Archive("disc-gc", wholeGame)
	header := binary.LittleEndian.AppendUint32([]byte("CISO"), block)
	header = append(header, bytes.Repeat([]byte{1}, len(plain)/block)...)
	packed := slices.Concat(header, make([]byte, block-len(header)), plain)
	inArchive(t, "game.ciso", packed, func(u *user) {
		u.click("level.HIP")
		u.press("Return")
		u.paintTheWall()
		u.press("Ctrl+S")
		u.click("Save the disc")
		u.sees("Save as a plain image")
		u.press("Return")
		u.seesTitle("game.iso")
		u.wantFile("game.ciso", packed)
		u.wantWalls("game.iso", yellow, magenta, green)
	})
}
