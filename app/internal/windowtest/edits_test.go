package windowtest

import (
	"slices"
	"testing"

	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
)

func TestUndoAndRedoReachAcrossASave(t *testing.T) {
	inLevel(t, func(u *user) {
		u.paintTheWall()
		u.press("Ctrl+Z")
		u.seesTitle("level.HIP")
		u.seesColours(magenta)
		u.click("Redo")
		u.wantColours(u.saved("level.HIP"), yellow, green)
		u.seesColours(yellow)
		u.press("Ctrl+Z", "Ctrl+S")
		u.wantFile("level.HIP", level)
	})
}

func TestEachUnsavedChangeCanBeReverted(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("greeting")
		u.press("Delete")
		u.paintTheWall()
		u.sees("2 unsaved changes", "wall.RW3 | Replaced | Revert", "greeting | Removed | Revert")
		u.click("Revert")
		u.sees("1 unsaved change")
		c := u.saved("level.HIP")
		u.wantColours(c, magenta, green)
		u.wantEntries(c, "beep, floor.RW3, wall.RW3, whistle")
	})
}

// editGreeting types at the start of the text.
func (u *user) editGreeting(typed string) {
	u.Helper()
	u.click("greeting")
	u.press("Return")
	u.write(typed)
}

func TestTypingIsKeptHoweverTheEditorIsLeft(t *testing.T) {
	for how, leave := range map[string]func(*user){
		"apply":         func(u *user) { u.click("Apply"); u.sees("Edit greeting: done") },
		"save":          func(*user) {},
		"another entry": func(u *user) { u.click("beep") },
		"hex":           func(u *user) { u.click("Hex") },
		"another tab":   func(u *user) { u.drop(u.at("beep"), u.file("units.hpi", units)); u.press("Ctrl+W") },
		"a drop":        func(u *user) { u.paintTheWall() },
		"sorting":       func(u *user) { u.menu("Size") },
		"closing":       func(u *user) { u.press("Ctrl+W"); u.sees("Save the changes"); u.press("Escape") },
	} {
		t.Run(how, func(t *testing.T) {
			inLevel(t, func(u *user) {
				u.editGreeting("Oh! ")
				leave(u)
				u.wantText(u.saved("level.HIP"), "greeting", "Oh! Hello, sailor")
			})
		})
	}
}

func TestAnEditIsOneStepOfUndo(t *testing.T) {
	inLevel(t, func(u *user) {
		u.editGreeting("Oh! ")
		u.click("Apply", "Undo")
		u.seesTitle("level.HIP")
		u.press("Return")
		u.write("No")
		u.click("Cancel")
		u.seesTitle("level.HIP")
	})
}

func TestACharacterThatTheGameLacksIsNamedAndCostsNoTyping(t *testing.T) {
	inLevel(t, func(u *user) {
		u.editGreeting("Ж")
		u.press("Ctrl+S", "Ctrl+W", "Ctrl+Q")
		u.seesTitle("level.HIP")
		u.sees("ЖHello, sailor", "U+0416")
		u.click("beep", "Copy my text")
		if got := system.Clipboard().Content(); got != "ЖHello, sailor" {
			u.Errorf("the clipboard holds %q", got)
		}
	})
}

func TestRenameSaysWhatIsWrongWhileItAsks(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("beep")
		u.press("F2")
		u.sees("ID is made from its name")
		u.answer("whistle")
		u.sees("Rename beep", `is taken by "whistle"`)
		u.answer("bleep")
		u.press("Space")
		u.hears(beep)
		u.wantEntries(u.saved("level.HIP"), "bleep, floor.RW3, greeting, wall.RW3, whistle")
	})
}

func TestRemovingOrRenamingWhatIsInUseWarnsFirst(t *testing.T) {
	inTown(t, "town.HOP", func(u *user) {
		u.click("panel")
		u.press("F2")
		u.answer("board")
		u.sees("Rename panel?", "door")
		u.press("Escape", "Delete")
		u.sees("Remove panel?", "door")
		u.press("Escape")
		u.seesTitle("town.HOP")
		u.press("Delete", "Return")
		u.wantEntries(u.saved("town.HOP"), "beep, floor.RW3, greeting, wall.RW3, whistle")
	})
}

func TestDeleteRemovesWhatIsLit(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.click("tank.fbi")
		u.press("Shift+Down", "Delete") // the cursor is on the next folder, which is not selected
		u.wantEntries(u.saved("units.hpi"), "notes.txt, sea/boat.fbi, sea/wave.bin")
		u.click("boat.fbi")
		u.press("Delete", "Delete")
		u.wantEntries(u.saved("units.hpi"), "notes.txt")
	})
}

func TestDeleteOnAFolderSparesWhatASearchHides(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.write("boat")
		u.click("sea")
		u.press("Delete")
		u.wantEntries(u.saved("units.hpi"), "land/tank.fbi, notes.txt, sea/wave.bin")
	})
}

func TestEntriesMoveByDraggingOrByName(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.drag(u.at("boat.fbi"), u.at("land"))
		u.click("notes.txt")
		u.press("Ctrl+M")
		u.answer("docs/old")
		u.sees("1 Top")
		u.wantEntries(u.saved("units.hpi"), "docs/old/notes.txt, land/boat.fbi, land/tank.fbi, sea/wave.bin")
	})
}

func TestEntriesAreCopiedBetweenTabsWithTheirSoundEntries(t *testing.T) {
	act(t, func(u *user) {
		u.open(u.file("level.HIP", level), u.file("other.HIP", sample.Archive("hip-bfbb-gc", nil)))
		u.drag(u.at("wall.RW3"), u.at("other.HIP"))
		u.seesTitle("other.HIP •")
		u.press("Ctrl+Tab")
		u.click("whistle")
		u.press("Ctrl+C", "Ctrl+Tab", "Ctrl+V")
		u.wantEntries(u.saved("other.HIP"), "wall.RW3, whistle")
		u.press("Space")
		u.hears(whistle)
		u.press("Ctrl+Tab", "Ctrl+W")
		if !u.labelled("Paste").Disabled {
			u.Error("Paste is offered from a closed archive")
		}
		u.wantFile("level.HIP", level)
	})
}

func TestLayersAreAddedFilledMovedAndRemoved(t *testing.T) {
	inLevel(t, func(u *user) {
		layers := len(u.onDisk("level.HIP").Places)
		u.click("floor.RW3")
		u.press("Ctrl+M")
		u.click("Textures 1", "Move")
		if c := u.saved("level.HIP"); sample.Entry(c, "floor").Place != c.Places[0].ID {
			u.Error("the texture is not in the first layer")
		}

		u.click("Sounds")
		u.press("Alt+Up", "Alt+Up")
		u.seesRows("Sounds, beep, whistle, Textures 3")
		c := u.saved("level.HIP")
		order := func(name string) int {
			return slices.IndexFunc(c.Places, func(p archive.Place) bool { return p.ID == sample.Entry(c, name).Place })
		}
		if order("beep") > order("wall") {
			u.Error("the sounds are still loaded after the textures")
		}

		u.menu("Add a layer…")
		u.click("Models", "Add")
		if got := len(u.saved("level.HIP").Places); got != layers+1 {
			u.Errorf("there are %d layers, want %d", got, layers+1)
		}
		u.click("Textures 3")
		u.press("Delete")
		c = u.saved("level.HIP")
		if u.wantEntries(c, "beep, floor.RW3, greeting, whistle"); len(c.Places) != layers {
			u.Errorf("there are %d layers, want %d", len(c.Places), layers)
		}
	})
}
