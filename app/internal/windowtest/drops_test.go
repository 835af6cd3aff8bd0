package windowtest

import (
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/preview"
)

func TestADroppedArchiveOpensOnceWhereverItLands(t *testing.T) {
	inLevel(t, func(u *user) {
		u.drop(u.at("wall.RW3"), u.file("units.hpi", units))
		u.seesTitle("units.hpi")
		fixture.Check(os.Link(u.path("level.HIP"), u.path("alias.HIP")))
		u.drop(u.at("notes.txt"), u.path("alias.HIP"))
		u.seesTitle("level.HIP")
		u.seesNo("alias")
	})
}

func TestADropReplacesTheAssetUnderIt(t *testing.T) {
	for where, find := range map[string]func(*user) fyne.Position{
		"tile": func(u *user) fyne.Position { return u.tile("wall.RW3") },
		"row, with another selected": func(u *user) fyne.Position {
			u.click("floor.RW3")
			return u.at("wall.RW3")
		},
		"preview": func(u *user) fyne.Position {
			u.click("wall.RW3")
			return u.middleOf(first[*preview.Picture](u))
		},
		"unsaved change, with another selected": func(u *user) fyne.Position {
			u.drop(u.at("wall.RW3"), u.file("first.png", fixture.Plain(green)))
			u.click("floor.RW3")
			return u.within(u.list(1), "wall.RW3")
		},
	} {
		t.Run(where, func(t *testing.T) {
			inLevel(t, func(u *user) {
				u.drop(find(u), u.paint())
				u.sees("Before", "After", "1 unsaved change")
				u.seesColours(magenta, yellow)
				u.wantFile("level.HIP", level)
				fixture.Check(os.Remove(u.path("paint.png")))
				u.wantColours(u.saved("level.HIP"), yellow, green)
			})
		})
	}
}

func TestAChangedSoundPlaysEitherWay(t *testing.T) {
	inLevel(t, func(u *user) {
		u.drop(u.at("beep"), u.file("hum.wav", fixture.WAV(hum)))
		u.press("Space")
		u.hears(hum)
		u.press("Shift+Space")
		u.hears(beep)
		u.click("Revert")
		u.seesTitle("level.HIP")
	})
}

func TestADropOnAGroupReplacesByNameAndAddsTheRest(t *testing.T) {
	inLevel(t, func(u *user) {
		u.drop(u.at("All assets"), u.file("wall.png", fixture.Plain(yellow)), u.file("hum.wav", fixture.WAV(hum)), u.file("floor.png", fixture.Plain(green)))
		u.sees("1 replaced, 1 added, 1 unchanged")
		c := u.saved("level.HIP")
		u.wantColours(c, yellow, green)
		u.wantLayer(c, "hum", "Sounds")
		u.press("Ctrl+Z")
		u.wantEntries(u.saved("level.HIP"), "beep, floor.RW3, greeting, wall.RW3, whistle")
	})
}

func TestASoundDroppedAmongTexturesGoesToTheSoundLayer(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("Textures")
		u.drop(u.tile("wall.RW3"), u.file("hum.wav", fixture.WAV(hum)))
		u.sees("Add hum.wav to the archive?")
		u.press("Return")
		u.wantLayer(u.saved("level.HIP"), "hum", "Sounds")
	})
}

func TestAFolderDroppedOnAFolderIsAddedWithItsSubfolders(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.file("fleet/big/ferry.fbi", []byte("Ferry"))
		u.drop(u.at("sea"), u.path("fleet"))
		u.wantEntries(u.saved("units.hpi"), "land/tank.fbi, notes.txt, sea/boat.fbi, sea/fleet/big/ferry.fbi, sea/wave.bin")
	})
}

func TestAnExportedFolderDroppedBackChangesOnlyWhatWasEdited(t *testing.T) {
	inLevel(t, func(u *user) {
		u.press("Ctrl+E")
		u.answer(u.path("level_HIP"))
		u.drop(u.at("All assets"), u.path("level_HIP"))
		u.seesTitle("level.HIP")
		fixture.Check(os.WriteFile(fixture.Must(filepath.Glob(u.path("level_HIP/RWTX/wall.*")))[0], fixture.Plain(yellow), 0o644))
		u.drop(u.at("greeting"), u.path("level_HIP"))
		u.sees("1 replaced, 0 added", "1 unsaved change")
		u.wantColours(u.saved("level.HIP"), yellow, green)
	})
}

func TestADropOnOneTileThatIsNamedAfterAnotherAsks(t *testing.T) {
	inLevel(t, func(u *user) {
		named := u.file("floor.png", fixture.Plain(yellow))
		u.drop(u.tile("wall.RW3"), named)
		u.sees("Which should floor.png replace?")
		u.press("Escape")
		u.seesTitle("level.HIP")
		u.drop(u.tile("wall.RW3"), named)
		u.press("Down", "Return")
		u.wantColours(u.saved("level.HIP"), yellow, green)
	})
}

func TestAFileThatFitsSeveralEntriesAsks(t *testing.T) {
	twins := sample.Archive("hip-bfbb-gc", sample.Files{"sign.old.txt": []byte("Old"), "sign.new.txt": []byte("New")})
	inArchive(t, "signs.HIP", twins, func(u *user) {
		sign := u.file("sign.txt", []byte("Closed"))
		u.drop(u.at("All assets"), sign)
		u.click("Leave it out")
		u.seesTitle("signs.HIP")
		u.drop(u.at("All assets"), sign)
		u.click("sign.old", "Replace")
		c := u.saved("signs.HIP")
		u.wantText(c, "sign.old", "Closed")
		u.wantText(c, "sign.new", "New")
	})
}

func TestAPhotoOnASoundIsRefusedAndCanBeAddedInstead(t *testing.T) {
	inLevel(t, func(u *user) {
		u.drop(u.at("beep"), u.paint())
		u.sees("paint.png cannot replace beep")
		u.seesTitle("level.HIP")
		u.seesNo("Use its bytes anyway")
		u.click("Add it instead")
		u.wantLayer(u.saved("level.HIP"), "paint", "Textures")
	})
}

func TestABadFileStopsNoOtherInItsDrop(t *testing.T) {
	inLevel(t, func(u *user) {
		u.drop(u.at("All assets"), u.file("floor.png", fixture.Plain(yellow)[:40]), u.file("wall.png", fixture.Plain(yellow)), u.path("gone.png"))
		u.sees("floor.png was left out", "gone.png")
		u.wantColours(u.saved("level.HIP"), yellow, green)
	})
}

func TestAPictureThatWasResizedCanKeepItsOwnSize(t *testing.T) {
	inLevel(t, func(u *user) {
		u.drop(u.at("wall.RW3"), u.file("big.png", blank(32)))
		u.sees("16 × 16")
		u.click("Keep its own size")
		u.sees("32 × 32")
		u.press("Ctrl+Z")
		u.seesTitle("level.HIP")
	})
}

func TestReplaceAndAddAskForFiles(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("wall.RW3", "Replace")
		u.answer(u.paint())
		u.click("Add")
		u.answer(u.file("hum.wav", fixture.WAV(hum)))
		c := u.saved("level.HIP")
		u.wantColours(c, yellow, green)
		u.wantLayer(c, "hum", "Sounds")
	})
}
