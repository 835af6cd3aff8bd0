package preview

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/formats/model"
	"rummage/preview/internal/ui"
)

// flight is the keys that are held, and what they are doing.
type flight struct {
	pressed map[fyne.KeyName]bool
	speed   float32 // in the level's units a second
	last    time.Time
	tick    ui.Timer
}

var flightKeys = map[fyne.KeyName]model.Vec3{
	fyne.KeyW: {Z: 1}, fyne.KeyS: {Z: -1},
	fyne.KeyD: {X: 1}, fyne.KeyA: {X: -1},
	fyne.KeyE: {Y: 1}, fyne.KeyQ: {Y: -1},
}

var toolKeys = map[fyne.KeyName]model.Handles{fyne.Key1: model.Moves, fyne.Key2: model.Turns, fyne.Key3: model.Grows}

// heldModifiers is for the events that Fyne gives none with.
func heldModifiers() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}

// Disabled keeps a model, which has no keys, out of the order of Tab.
func (v *modelView) Disabled() bool { return !v.scene.Level }
func (v *modelView) Enable()        {}
func (v *modelView) Disable()       {}
func (v *modelView) TypedRune(rune) {}

func (v *modelView) FocusGained() {
	v.focused = true
	v.pane.update()
}

func (v *modelView) FocusLost() {
	v.focused = false
	v.land()
	v.pane.update()
}

func (v *modelView) takeKeyboard() {
	if shownOn := v.pane.canvas(); v.scene.Level && shownOn != nil {
		shownOn.Focus(v)
	}
}

func (v *modelView) TypedKey(e *fyne.KeyEvent) {
	_, flies := flightKeys[e.Name]
	switch shownOn := v.pane.canvas(); {
	case flies:
	case e.Name == fyne.KeyEscape && v.drag != nil:
		v.cancelDrag()
	case e.Name == fyne.KeyF:
		v.pane.Frame()
	case e.Name == fyne.Key4:
		v.pane.NextSnap()
	case toolKeys[e.Name] != 0:
		v.pane.SetTool(toolKeys[e.Name])
	case shownOn != nil && shownOn.OnTypedKey() != nil:
		shownOn.OnTypedKey()(e)
	}
}

// KeyDown begins a flight, at a speed that suits the distance of what lies ahead.
func (v *modelView) KeyDown(e *fyne.KeyEvent) {
	const slowest, share = 8, 0.5
	_, flies := flightKeys[e.Name]
	if shortcut := heldModifiers()&^fyne.KeyModifierShift != 0; !flies || shortcut || !v.ready() || v.drag != nil {
		return
	}
	if len(v.pressed) == 0 {
		v.Camera = v.focusedAt(fyne.NewPos(v.Size().Width/2, v.Size().Height/2))
		v.speed = max(share*v.Camera.Distance, slowest)
		v.pressed, v.last = map[fyne.KeyName]bool{}, time.Now()
	}
	v.fly()
	v.pressed[e.Name] = true
}

func (v *modelView) KeyUp(e *fyne.KeyEvent) {
	if v.pressed[e.Name] {
		v.fly()
		delete(v.pressed, e.Name)
	}
	if len(v.pressed) == 0 {
		v.land()
	}
}

// fly goes as far as the time since the last step allows, and asks for another.
func (v *modelView) fly() {
	const interval, longest, hurried = time.Second / 60, time.Second / 4, 4
	var heading model.Vec3
	for key := range v.pressed {
		heading = heading.Add(flightKeys[key])
	}
	distance := v.speed * float32(min(time.Since(v.last), longest).Seconds())
	if heldModifiers()&fyne.KeyModifierShift != 0 {
		distance *= hurried
	}
	v.last = time.Now()
	v.move(v.Camera.Fly(heading.Unit().Times(distance)))
	v.tick.After(interval, v.fly)
}

func (v *modelView) land() {
	v.tick.Stop()
	v.pressed = nil
}
