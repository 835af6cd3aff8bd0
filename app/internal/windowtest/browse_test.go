package windowtest

import (
	"errors"
	"fmt"
	"os"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/window"
	"rummage/preview"
)

func TestAnArchiveOpensOnItsGalleryWithPicturesFirst(t *testing.T) {
	inLevel(t, func(u *user) {
		u.seesTitle("level.HIP")
		u.seesTiles("floor.RW3, wall.RW3, beep, whistle, greeting, sound_info")
		u.seesColours(magenta, green)
		u.sees("Battle for Bikini Bottom · GameCube · 6 assets")
		u.click("Sounds")
		u.seesTiles("beep, whistle")
		u.clickAt(u.tile("whistle"), 0)
		u.seesEntry("whistle", "Sound (SND)")
	})
}

func TestEveryContainerOpensTakesADropAndSaves(t *testing.T) {
	for variant, name := range map[string]string{"hip-bfbb-ps2": "a.HIP", "hip-movie-xbox": "a.HOP", "vpp": "a.vpp", "hpi2": "a.hpi", "ho-wii": "a.ho"} {
		t.Run(variant, func(t *testing.T) {
			original := sample.Archive(variant, sample.Files{"data.bin": []byte{0, 1, 2, 3}})
			inArchive(t, name, original, func(u *user) {
				u.drop(u.at(sample.Entry(u.onDisk(name), "data").Name), u.file("other.bin", []byte{0, 9, 9, 9, 9, 9, 9, 9}))
				if got := fixture.Must(sample.Entry(u.saved(name), "data").Data.Bytes()); string(got) != "\x00\t\t\t\t\t\t\t" {
					u.Errorf("the entry holds %v", got)
				}
				u.wantFile(name+".bak", original)
			})
		})
	}
}

func TestTheStartPageOpensWhatIsDroppedAndExplainsTheRest(t *testing.T) {
	act(t, func(u *user) {
		u.open()
		middle := u.at("Drop an archive here")
		u.drop(middle, u.file("letter.txt", []byte("Dear all")))
		u.sees("letter.txt cannot be opened", "Drop an archive here")
		u.drop(middle, u.file("hum.wav", fixture.WAV(hum)))
		u.seesTitle("hum.wav")
		u.seesNo("cannot be opened")
		u.press("Space")
		u.hears(hum)
		u.press("Ctrl+W")
		u.hears(silence)

		fixture.Check(os.Remove(u.path("hum.wav")))
		u.click("hum.wav")
		u.sees("hum.wav is not there any more")
		u.seesNo("RECENT")
		u.press("F1")
		u.sees("Keyboard shortcuts", "Fold and unfold")
		u.write("SAVE A")
		u.sees("File | Save as | Ctrl+Shift+S | Close")
		u.press("Escape")
		u.sees("Drop an archive here")
	})
}

func TestTheCommandLineSelectsAnEntry(t *testing.T) {
	act(t, func(u *user) {
		u.launch(window.Options{Paths: []string{u.file("level.HIP", level), u.file("units.hpi", units)}, Select: "whistle"})
		u.seesTitle("level.HIP")
		u.seesEntry("whistle", "Sound (SND)")
		u.sees("units.hpi")
	})
}

func TestAnArchiveThatIsCutShortShowsWhatIsLeft(t *testing.T) {
	whole := sample.Archive("vpp", sample.Files{"a.txt": []byte("Still here"), "b.bin": make([]byte, 9000)})
	inArchive(t, "half.vpp", whole[:len(whole)-6000], func(u *user) {
		u.sees("half.vpp is damaged or cut short", "Missing, and marked in red: 1 file")
		u.click("b.bin")
		u.sees("b.bin is missing")
		u.click("a.txt")
		u.sees("Still here")
	})
}

func TestTheKeysWalkFoldAndSelect(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.seesRows("All files, land, tank.fbi, sea, boat.fbi, wave.bin, notes.txt, File structure")
		u.click("Tiles")
		u.press("Down", "Down")
		u.sees("1 Tank")
		u.press("Left", "Left")
		u.seesRows("All files, land, sea, boat.fbi")
		u.seesTiles("tank.fbi")
		u.press("Right", "Right", "Shift+Down", "Shift+Down")
		u.seesTiles("boat.fbi, tank.fbi")
		u.sees("2 selected")
		u.clickAt(u.at("notes.txt"), fyne.KeyModifierShortcutDefault)
		u.clickAt(u.at("tank.fbi"), fyne.KeyModifierShortcutDefault)
		u.seesTiles("boat.fbi, notes.txt")
		u.press("Ctrl+A")
		u.sees("4 selected")
		u.click("wave.bin")
		u.press("Ctrl+Shift+U")
		u.seesRows("All files, land, sea, notes.txt")
		u.seesTiles("boat.fbi, wave.bin")
		u.press("Ctrl+U")
		u.seesRows("land, tank.fbi, sea, boat.fbi")
	})
}

func TestTheGallerySelectsSeveralWithoutMoving(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.click("Tiles")
		u.clickAt(u.tile("boat.fbi"), fyne.KeyModifierShortcutDefault)
		u.clickAt(u.tile("notes.txt"), fyne.KeyModifierShift)
		u.seesTiles("boat.fbi, notes.txt, tank.fbi, wave.bin")
		u.rightClick(u.tile("notes.txt"))
		u.seesNo("Rename")
		u.click("Remove")
		u.wantEntries(u.saved("units.hpi"), "land/tank.fbi, sea/wave.bin")
	})
}

func TestTheLastOfManyEntriesIsAKeyAway(t *testing.T) {
	files := sample.Files{}
	for n := range 200 {
		files[fmt.Sprintf("page%d.txt", n)] = fmt.Appendf(nil, "This is page %d.", n)
	}
	inArchive(t, "book.vpp", sample.Archive("vpp", files), func(u *user) {
		u.seesRows("page9.txt, page10.txt")
		u.press("End", "Up")
		u.seesRows("page198.txt, page199.txt")
		u.sees("This is page 199.")
	})
}

func TestSearchNarrowsAsItIsTyped(t *testing.T) {
	inLevel(t, func(u *user) {
		u.write("W")
		u.seesTiles("floor.RW3, wall.RW3, whistle")
		u.write("h")
		u.seesRows("All assets, Sounds, whistle")
		u.write("y")
		u.sees("Nothing matches")
		u.press("BackSpace", "Return")
		u.seesEntry("whistle", "Sound (SND)")
		u.press("Escape")
		u.seesRows("beep, whistle")
		u.seesEntry("whistle", "Sound (SND)")
	})
}

func TestTheTypeFilterJoinsTheSearch(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("All types", "Pictures")
		u.seesTiles("floor.RW3, wall.RW3")
		u.press("Ctrl+F")
		u.write("wh")
		u.click("Show everything")
		u.seesTiles("floor.RW3, wall.RW3, beep, whistle, greeting, sound_info")
		u.sees("All types")
	})
}

func TestSorting(t *testing.T) {
	files := sample.Files{"a.txt": []byte("12"), "b.bin": {0}, "c.txt": []byte("123")}
	inArchive(t, "a.vpp", sample.Archive("vpp", files), func(u *user) {
		u.seesRows("a.txt, b.bin, c.txt")
		u.menu("Size")
		u.seesRows("c.txt, a.txt, b.bin")
		u.menu("Type")
		u.seesRows("b.bin, a.txt, c.txt")
	})
}

func TestABlockShowsItsFieldsBesideItsBytesAndFollowsASave(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("File structure")
		u.press("Right", "Down")
		u.sees("48 49 50 41")
		u.click("Package")
		u.press("Right")
		u.click("PCNT")
		u.sees("assets 6", "000038 00 00 00 06")
		u.click("greeting")
		u.press("Delete", "Ctrl+S")
		u.click("PCNT")
		u.sees("assets 5", "000038 00 00 00 05")
	})
}

func TestEachKindHasItsPreview(t *testing.T) {
	inTown(t, "town.HOP", func(u *user) {
		u.click("floor.RW3")
		u.seesColours(green)
		u.sees("16 × 16", "CMPR")
		u.click("greeting")
		u.sees("1 Hello, sailor")
		u.click("Hex")
		u.sees("48 65 6C 6C")
		u.click("Preview", "sound_info")
		u.sees("22050 Hz · mono")
		u.click("panel")
		u.sees("2 triangles")
		u.seesColours(magenta)
	})
	inArchive(t, "units.hpi", units, func(u *user) {
		u.click("wave.bin")
		u.sees("CA FE 00 01")
	})
}

func TestOnlyTheLastSelectionIsShown(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("greeting")
		u.hurry(func() { u.press("Down", "Down", "Space", "Home", "Down", "Down") })
		u.seesEntry("floor.RW3", "Texture (RWTX)")
		u.seesColours(green)
		u.hears(silence)
	})
}

func TestAnAnimationPlaysUntilSpace(t *testing.T) {
	inArchive(t, "a.vpp", sample.Archive("vpp", nil), func(u *user) {
		u.file("frames/blink1.png", fixture.Plain(green))
		u.file("frames/blink2.png", fixture.Plain(magenta))
		u.menu("Add as a type…")
		u.answer(u.path("frames"))
		u.click("blink1.png")
		u.press("Shift+Down")
		u.click("Next")
		u.answer("vbm")
		u.sees("Frame 1 of 2")
		u.seesColours(green)
		u.pause(100 * time.Millisecond)
		u.seesColours(magenta)
		u.press("Space")
		u.pause(100 * time.Millisecond)
		u.seesColours(magenta)
	})
}

func TestSpacePlaysAndTheArrowsAudition(t *testing.T) {
	inLevel(t, func(u *user) {
		u.hurry(func() {
			u.click("beep")
			u.press("Space")
		})
		u.hears(beep)
		u.press("Space")
		u.hears(silence)
		u.press("Down")
		u.hears(silence)
		u.press("Ctrl+P", "Up")
		u.hears(beep)
		u.press("Down")
		u.hears(whistle)
		u.press("Down")
		u.hears(silence)
		u.click("sound_info")
		u.clickAt(u.within(u.list(1), "beep"), 0)
		u.hears(beep)
	})
}

func TestWithNoSoundCardThePaneSaysSo(t *testing.T) {
	inLevel(t, func(u *user) {
		u.player.noCard = errors.New("no sound card was found")
		u.click("beep")
		u.sees("o sound card")
		first[*preview.Sound](u)
	})
}

func TestLinksAreAClickAwayAndBackRetracesThem(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("switch")
		u.sees("on Press, send Invisible to door")
		u.clickAt(u.within(u.list(1), "door"), 0)
		u.seesEntry("door", "Simple object (SIMP)")
		u.sees("Used by  1")
		u.clickAt(u.within(u.list(1), "panel"), 0)
		u.seesTitle("town.HOP")
		u.seesEntry("panel", "Model (MODL)")
		u.press("Alt+Left")
		u.seesTitle("town.HIP")
		u.press("Alt+Left")
		u.seesEntry("switch", "Button (BUTN)")
		u.press("Alt+Right", "Alt+Right")
		u.seesEntry("panel", "Model (MODL)")
		u.press("Ctrl+W", "Alt+Left")
		u.seesTitle("town.HIP")
	})
}

func TestTheLevelShowsAPartnersUnsavedTextureAndSelectsByAClick(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("Level in 3D")
		u.seesColours(magenta)
		u.drop(u.at("Level in 3D"), u.path("town.HOP"))
		u.drop(u.at("wall.RW3"), u.paint())
		u.press("Ctrl+Tab")
		u.seesTitle("town.HIP")
		u.seesColours(yellow)
		u.clickAt(u.middleOf(first[*preview.Model](u)), 0)
		u.seesEntry("door", "Simple object (SIMP)")
		u.seesColours(yellow)
	})
}
