package windowtest

import (
	"os"
	"path/filepath"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
)

func TestTheFirstSaveKeepsABackupThatStays(t *testing.T) {
	inLevel(t, func(u *user) {
		u.press("Ctrl+S")
		u.wantFiles("", "level.HIP")
		u.paintTheWall()
		u.press("Ctrl+S")
		u.sees("The original is kept as level.HIP.bak")
		u.drop(u.at("floor.RW3"), u.paint())
		u.wantColours(u.saved("level.HIP"), yellow, yellow)
		u.wantFile("level.HIP.bak", level)
		u.wantFiles("", "level.HIP, level.HIP.bak, paint.png")
	})
}

func TestWhatIsAskedInAHurryIsDoneInOrder(t *testing.T) {
	inLevel(t, func(u *user) {
		u.hurry(func() {
			u.drop(u.at("wall.RW3"), u.paint())
			u.press("Ctrl+S", "Ctrl+S")
			u.drop(u.at("floor.RW3"), u.file("more.png", fixture.Plain(magenta)))
			u.press("Ctrl+S", "Ctrl+Q", "Ctrl+Q")
		})
		u.wantColours(u.onDisk("level.HIP"), yellow, magenta)
		u.wantClosed(true)
	})
}

func (u *user) wantClosed(want bool) {
	u.Helper()
	if u.native.closed != want {
		u.Fatalf("the window is closed: %v, with:\n%s", u.native.closed, u.screen())
	}
}

func TestSaveAsLeavesTheOriginal(t *testing.T) {
	inLevel(t, func(u *user) {
		u.paintTheWall()
		u.press("Ctrl+Shift+S")
		u.answer("copy")
		u.seesTitle("copy.HIP")
		u.wantColours(u.onDisk("copy.HIP"), yellow, green)
		u.wantFile("level.HIP", level)
		u.wantFiles("", "copy.HIP, level.HIP, paint.png")
	})
}

func TestSaveAsTouchesNoFileUntilItIsConfirmed(t *testing.T) {
	inLevel(t, func(u *user) {
		u.file("dear.HIP", units)
		u.press("Ctrl+Shift+S")
		u.answer("dear.HIP")
		u.sees("Replace dear.HIP?")
		u.wantFile("dear.HIP", units)
		u.press("Escape", "Escape")
		u.wantFile("dear.HIP", units)
		u.press("Ctrl+Shift+S")
		u.answer("dear.HIP")
		u.press("Return")
		u.wantFile("dear.HIP", level)
	})
}

func TestSaveAsRefusesAFileThatAnotherTabHas(t *testing.T) {
	act(t, func(u *user) {
		u.open(u.file("level.HIP", level), u.file("units.hpi", units))
		u.press("Ctrl+Shift+S")
		u.answer("units.hpi")
		u.press("Return")
		u.sees("units.hpi is open in another tab")
		u.wantFile("units.hpi", units)
	})
}

func TestAFailedSaveKeepsTheChangesAndTheTab(t *testing.T) {
	inLevel(t, func(u *user) {
		u.paintTheWall()
		fixture.Check(os.Chmod(u.path("level.HIP"), 0o444))
		u.press("Ctrl+Q", "Return")
		u.wantClosed(false)
		u.sees("Your changes are still here")
		u.wantFile("level.HIP", level)
		u.click("Save as…")
		u.answer("nowhere/copy.HIP")
		u.seesTitle("level.HIP •")
		u.click("Save as…")
		u.answer("copy.HIP")
		u.wantColours(u.onDisk("copy.HIP"), yellow, green)
	})
}

func TestClosingWithUnsavedChangesAsks(t *testing.T) {
	inLevel(t, func(u *user) {
		u.paintTheWall()
		u.press("Ctrl+W")
		u.sees("Save the changes to level.HIP?", "Replaced wall.RW3")
		u.press("Escape")
		u.seesTitle("level.HIP •")
		u.press("Ctrl+W")
		u.click("Don't save")
		u.wantFile("level.HIP", level)
		u.wantFiles(".unsaved", "")

		u.click("level.HIP")
		u.paintTheWall()
		u.press("Ctrl+W", "Return")
		u.sees("Drop an archive here")
		u.wantColours(u.onDisk("level.HIP"), yellow, green)
	})
}

func TestCancellingAQuitLosesNothing(t *testing.T) {
	act(t, func(u *user) {
		u.open(u.file("level.HIP", level), u.file("units.hpi", units))
		u.paintTheWall()
		u.click("units.hpi", "sea")
		u.press("Delete")
		u.native.closeButton()
		u.click("Don't save")
		u.sees("Save the changes to level.HIP?")
		u.press("Escape")
		u.wantClosed(false)
		u.sees("level.HIP •", "units.hpi •")
		u.native.closeButton()
		u.click("Save", "Don't save")
		u.wantClosed(true)
		u.wantEntries(u.onDisk("units.hpi"), "land/tank.fbi, notes.txt")
		u.wantFile("level.HIP", level)
	})
}

// changeOutside has another program save the level with one more text.
func (u *user) changeOutside() []byte {
	files := sample.Files{"theirs.txt": []byte("Theirs")}
	for name, data := range levelFiles {
		files[name] = data
	}
	theirs := sample.Archive("hip-bfbb-gc", files)
	fixture.Check(os.Rename(u.file("temporary", theirs), u.path("level.HIP")))
	return theirs
}

func TestAFileChangedOutsideIsNotSavedOverAndReloadsUnderTheChanges(t *testing.T) {
	inLevel(t, func(u *user) {
		u.paintTheWall()
		theirs := u.changeOutside()
		u.press("Ctrl+S")
		u.sees("Another program has changed")
		u.wantFile("level.HIP", theirs)
		u.click("Reload")
		c := u.saved("level.HIP")
		u.wantColours(c, yellow, green)
		u.wantText(c, "theirs", "Theirs")
	})
}

func TestAFileRemovedOutsideIsNoticedOnComingBackAndCanBeSavedElsewhere(t *testing.T) {
	inLevel(t, func(u *user) {
		u.paintTheWall()
		fixture.Check(os.Remove(u.path("level.HIP")))
		u.comeBack()
		u.click("Save as…")
		u.answer("rescued.HIP")
		u.wantColours(u.onDisk("rescued.HIP"), yellow, green)
	})
}

// crash leaves the store as a killed program would, and starts another window.
func (u *user) crash(paths ...string) {
	kept := filepath.Join(u.TempDir(), "store")
	fixture.Check(os.CopyFS(kept, os.DirFS(string(u.store()))))
	u.window.Close()
	fixture.Check(os.CopyFS(string(u.store()), os.DirFS(kept)))
	u.open(paths...)
}

func TestUnsavedChangesAreOfferedAfterACrash(t *testing.T) {
	inLevel(t, func(u *user) {
		u.paintTheWall()
		u.crash(u.path("level.HIP"))
		u.seesTitle("level.HIP")
		u.sees("kept your unsaved changes to level.HIP")
		u.click("Restore")
		u.wantColours(u.saved("level.HIP"), yellow, green)
		u.press("Ctrl+W")
		u.sees("Drop an archive here")
		u.wantFiles(".unsaved", "")
	})
}

func TestChangesFromACrashCanBeDiscarded(t *testing.T) {
	inLevel(t, func(u *user) {
		u.paintTheWall()
		u.crash()
		u.click("Discard")
		u.wantFiles(".unsaved", "")
		u.wantFile("level.HIP", level)
	})
}

var box = sample.Archive("hpi1", sample.Files{"inner.hpi": units})

func TestAnArchiveWithinAnotherSavesIntoIt(t *testing.T) {
	inArchive(t, "box.hpi", box, func(u *user) {
		u.click("inner.hpi", "Open in a tab")
		u.sees("Inside | box.hpi")
		u.click("sea")
		u.press("Delete", "Ctrl+Q")
		u.sees("Save the changes to inner.hpi?")
		u.press("Return")
		u.sees("Save the changes to box.hpi?")
		u.press("Return")
		u.wantClosed(true)
		u.file("taken out", fixture.Must(sample.Entry(u.onDisk("box.hpi"), "inner").Data.Bytes()))
		u.wantEntries(u.onDisk("taken out"), "land/tank.fbi, notes.txt")
		if left := fixture.Must(os.ReadDir(os.TempDir())); len(left) > 0 {
			u.Errorf("%v is left behind", left)
		}
	})
}

func TestAnInnerArchiveWithNowhereToGoAsksForAPlace(t *testing.T) {
	for how, lose := range map[string]func(*user){
		"closed": func(u *user) { u.press("Ctrl+Tab", "Ctrl+W") },
		"crash":  func(u *user) { u.crash(); u.click("Restore") },
	} {
		t.Run(how, func(t *testing.T) {
			inArchive(t, "box.hpi", box, func(u *user) {
				u.click("inner.hpi", "Open in a tab", "sea")
				u.press("Delete")
				lose(u)
				u.press("Ctrl+S", "Return")
				u.wantEntries(u.onDisk("inner.hpi"), "land/tank.fbi, notes.txt")
			})
		})
	}
}

func TestANewArchiveIsMadeForAGameAndSaved(t *testing.T) {
	act(t, func(u *user) {
		u.open()
		u.click("New archive…", "Battle for Bikini Bottom", "Next", "Xbox", "Create")
		u.press("Ctrl+S")
		u.answer(u.path("new"))
		u.seesTitle("new.hip")
		u.drop(u.at("Nothing here yet"), u.paint())
		c := u.saved("new.hip")
		if u.wantEntries(c, "paint.RW3"); c.Platform != "Xbox" {
			u.Errorf("it is for %s", c.Platform)
		}
	})
}

func TestADroppedFolderBecomesAnArchive(t *testing.T) {
	act(t, func(u *user) {
		u.open()
		u.file("mod/units/tank.fbi", []byte("Tank"))
		u.drop(u.at("Drop an archive here"), u.path("mod"))
		u.sees("No archives in this folder")
		u.click("Make an archive of it…", "Total Annihilation", "Next")
		u.seesTitle("mod.hpi •")
		u.press("Ctrl+S", "Return")
		u.wantText(u.onDisk("mod.hpi"), "units/tank", "Tank")
	})
}

func TestWhatWasUnpackedPacksToTheSameBytes(t *testing.T) {
	inLevel(t, func(u *user) {
		u.menu("Unpack to a folder…")
		u.answer(u.path("level_HIP"))
		u.menu("New from a folder…")
		u.answer(u.path("level_HIP"))
		u.press("Ctrl+S")
		u.answer("again.HIP")
		u.wantFile("again.HIP", level)
	})
}
