package windowtest

import (
	"image/color"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/preview"
)

// enterLevel waits for the first picture, which is drawn once the pane's size is known.
func (u *user) enterLevel() {
	u.Helper()
	u.press("Ctrl+L")
	u.native.Canvas().Capture()
	u.wait()
}

// upwardArrow finds the handle that moves along Y, by its colour.
func (u *user) upwardArrow() fyne.Position {
	u.Helper()
	green, screen := color.NRGBA{R: 95, G: 215, B: 55, A: 255}, u.native.Canvas().Capture()
	for at := range screen.Bounds().Dx() * screen.Bounds().Dy() {
		x, y := at%screen.Bounds().Dx(), at/screen.Bounds().Dx()
		if color.NRGBAModel.Convert(screen.At(x, y)) == green {
			return fyne.NewPos(float32(x), float32(y+6))
		}
	}
	u.Fatal("no handle shows")
	return fyne.Position{}
}

// pullDown drags that handle in three steps.
func (u *user) pullDown() {
	u.Helper()
	target, event := under[fyne.Draggable](u, u.upwardArrow())
	target.(desktop.Mouseable).MouseDown(&desktop.MouseEvent{PointEvent: event, Button: desktop.MouseButtonPrimary})
	for range 3 {
		event.Position.Y += 20
		target.Dragged(&fyne.DragEvent{PointEvent: event, Dragged: fyne.NewDelta(0, 20)})
		u.wait()
	}
	target.DragEnd()
	u.wait()
}

func placeOf(c *archive.Contents, name string) [3]float32 {
	return fixture.Must(layout.Read(c, sample.Entry(c, name))).Vector("position")
}

func TestADragInTheLevelIsOneEditThatIsSavedAndUndone(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("door")
		u.enterLevel()
		before := u.upwardArrow()
		u.pullDown()
		u.sees("Move door: done. Ctrl+Z undoes it.")
		if at := placeOf(u.saved("town.HIP"), "door"); at[0] != 0 || at[1] > -0.1 || at[2] != 0 {
			t.Errorf("the door was saved at %v", at)
		}
		u.press("Ctrl+Z")
		if at := placeOf(u.saved("town.HIP"), "door"); at != [3]float32{} || u.upwardArrow() != before {
			t.Errorf("after one undo the door is at %v, and its handle at %v", at, u.upwardArrow())
		}
	})
}

func TestSeveralObjectsAreSelectedInTheLevelAndMoveTogether(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.click("switch")
		u.press("Ctrl+L")
		u.seesColours(magenta)
		u.clickAt(u.middleOf(first[*preview.Model](u)).AddXY(10, 55), fyne.KeyModifierShortcutDefault)
		u.sees("2 objects selected")
		u.pullDown()
		saved := u.saved("town.HIP")
		door, button := placeOf(saved, "door"), placeOf(saved, "switch")
		if apart := button[1] - door[1]; door[1] > -0.1 || apart < 1.199 || apart > 1.201 {
			t.Errorf("the door is at %v and the switch at %v", door, button)
		}
	})
}
