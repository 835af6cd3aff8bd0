package windowtest

import (
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/app/internal/fixture"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/app/internal/window/grid"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

func sheetOf(c *archive.Contents, name string) *layout.Sheet {
	return fixture.Must(layout.Read(c, c.Entry(hip.Key(hip.NameID(name)))))
}

// onField puts the grid's cursor on the first row that the filter leaves.
func (u *user) onField(filter string) {
	u.Helper()
	u.clickAt(system.driver.AbsolutePositionForObject(first[*grid.Grid](u)).AddXY(60, 15), 0)
	u.answer(filter)
}

func (u *user) enter(text string) {
	u.Helper()
	u.write(text)
	u.press("Return")
}

func TestFieldsAreTypedRefusedRevertedAndSaved(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("door")
		u.onField("position")
		u.enter("far")
		u.sees("It is not a number")
		u.seesTitle("town.HIP")
		u.answer("1,5")
		u.seesTitle("town.HIP •")
		u.press("BackSpace")
		u.seesTitle("town.HIP")

		u.write("2,5")
		u.press("Tab")
		u.write("7") // and not entered
		u.onField("rotation")
		u.enter("90")
		u.sees("90°")
		door := sheetOf(u.saved("town.HIP"), "door")
		if door.Vector("position") != [3]float32{2.5, 7, 0} || door.Float("yaw") != math.Pi/2 {
			t.Errorf("the door is at %v, turned by %v", door.Vector("position"), door.Float("yaw"))
		}
	})
}

func TestAGamesPreviewSaysWhereFieldsAreEdited(t *testing.T) {
	act(t, func(u *user) {
		objects, _ := town()
		u.file("game/town.HIP", objects)
		u.open(u.path("game"))
		u.press("Ctrl+F")
		u.enter("door")
		u.onField("position")
		u.press("Return")
		u.sees("To change it, choose Go > Open in a tab")
		u.menu("Open in a tab")
		u.onField("position")
		u.enter("4")
		u.seesTitle("town.HIP •")
	})
}

func TestSeveralObjectsAreEditedAsOneStep(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("door")
		u.clickAt(u.at("switch"), fyne.KeyModifierShortcutDefault)
		u.sees("2 assets selected", "various")
		u.seesNo("Pressed by")
		u.onField("position")
		u.press("Right")
		u.enter("4")
		saved := u.saved("town.HIP")
		if door, button := sheetOf(saved, "door"), sheetOf(saved, "switch"); door.Float("position.y") != 4 ||
			button.Float("position.y") != 4 {
			t.Errorf("they are at %v and %v", door.Vector("position"), button.Vector("position"))
		}
		u.press("Ctrl+Z")
		saved = u.saved("town.HIP")
		if sheetOf(saved, "door").Float("position.y") != 0 || sheetOf(saved, "switch").Float("position.y") != 1.2 {
			t.Error("one undo did not take back both")
		}
	})
}

func TestALinkIsAddedFilledMovedAndRemoved(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("switch")
		u.press("Ctrl+Shift+L")
		u.enter("Unpress")
		u.press("Down")
		u.enter("Visible")
		u.press("Down")
		u.enter("door")
		u.sees("on Unpress, send Visible to door")
		u.press("Up", "Up", "Up", "Shift+Up")
		button := sheetOf(u.saved("town.HIP"), "switch")
		const unpress, press = 56, 55
		if button.Uint("link[0].event_received") != unpress || button.Uint("link[1].event_received") != press ||
			button.Uint("link[0].target") != hip.NameID("door") {
			t.Fatalf("the links are % X", button.Bytes()[len(button.Bytes())-64:])
		}
		u.press("Delete")
		u.seesNo("on Unpress")
		u.press("Ctrl+3")
		u.sees("link[0]: on Unpress, send Visible to door")
		u.press("Ctrl+2")
		u.sees("own_id")
	})
}

func TestACopyHasItsOwnIDAndARenameTakesThePartnerAlong(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("door")
		u.press("Ctrl+Shift+C", "Return")
		u.seesEntry("door_2", "Simple object (SIMP)")
		u.onField("model")
		u.press("Shift+Return")
		u.seesEntry("panel", "Model (MODL)")
		u.press("F2")
		u.answer("plank")
		u.sees("door, door_2 in town.HIP")
		u.press("Return")
		u.seesTitle("town.HIP •")
		copied := sheetOf(u.saved("town.HIP"), "door_2")
		if copied.Uint("own_id") != hip.NameID("door_2") || copied.Uint("model") != hip.NameID("plank") {
			t.Errorf("the copy is %08X, with the model %08X", copied.Uint("own_id"), copied.Uint("model"))
		}
	})
}

func TestFlagsChoicesColoursAndParametersHaveTheirEditors(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("switch")
		u.onField("visibility")
		u.click("No shadow")
		u.onField("motion type")
		u.enter("orbit")
		u.onField("tint")
		u.rightClick(u.at("Tint"))
		u.click("Type the colour in hex")
		u.answer("#FF0033")
		u.onField("parameter[1]")
		u.click("number")
		u.press("Return")
		u.answer("door")
		u.sees("on Press, send Invisible to door with 0, door")

		const noShadow, orbit = 64, 1
		button := sheetOf(u.saved("town.HIP"), "switch")
		if button.Uint("visibility")&noShadow == 0 || button.Uint("motion.type") != orbit ||
			button.Float("tint.b") != 0.2 || button.Uint("link[0].parameter[1]") != hip.NameID("door") {
			t.Errorf("the switch is % X", button.Bytes())
		}
	})
}

func TestTheGridFollowsADragAndTheLevelFollowsTheGrid(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("door")
		u.enterLevel()
		before := u.upwardArrow()
		target, event := under[fyne.Draggable](u, before)
		target.(desktop.Mouseable).MouseDown(&desktop.MouseEvent{PointEvent: event, Button: desktop.MouseButtonPrimary})
		event.Position.Y += 10
		target.Dragged(&fyne.DragEvent{PointEvent: event, Dragged: fyne.NewDelta(0, 10)})
		u.waitToSee("-0.")
		u.seesTitle("town.HIP") // it is no edit yet
		target.DragEnd()
		u.wait()
		if u.upwardArrow() == before {
			t.Fatal("the door has not moved")
		}

		u.onField("position")
		u.press("Right")
		u.enter("0")
		if now := u.upwardArrow(); now != before {
			t.Errorf("the handle is at %v, not back at %v", now, before)
		}
	})
}

func TestTheDetailsComeBackForWhatWasSelectedInTheLevel(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("door")
		u.enterLevel()
		u.click("switch", "Fields")
		u.seesEntry("switch", "Button (BUTN)")
		u.sees("Uses  1")
	})
}
