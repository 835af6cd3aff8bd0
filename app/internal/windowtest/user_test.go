package windowtest

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"

	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/app/internal/window"
)

// smallScreen is the least that the window must fit. All tests run in it.
var smallScreen = fyne.NewSize(1024, 640)

// user works a window with the pointer and the keys, and looks at what it shows.
type user struct {
	testing.TB
	folder string
	home   string // for the settings
	player *testPlayer
	window *window.Window
	native *testWindow
	// wait lets the window finish what it is doing. It follows every action.
	wait func()
}

// act runs a test in a bubble, where time stands still and the end of all work can be known.
func act(t *testing.T, play func(u *user)) {
	synctest.Test(t, func(t *testing.T) {
		u := newUser(t)
		u.wait = u.settle
		play(u)
	})
}

func newUser(t testing.TB) *user {
	u := &user{TB: t, folder: t.TempDir(), home: t.TempDir(), player: &testPlayer{}}
	t.Setenv("TMPDIR", t.TempDir())
	system.reset()
	return u
}

func (u *user) settle() {
	const endless = 2000
	for range endless {
		if synctest.Wait(); !system.driver.turn() {
			return
		}
	}
	u.Fatal("the window never comes to rest")
}

func (u *user) pause(duration time.Duration) {
	time.Sleep(duration)
	u.wait()
}

// hurry acts faster than the window can finish anything.
func (u *user) hurry(actions func()) {
	wait := u.wait
	u.wait = func() {}
	actions()
	u.wait = wait
	u.wait()
}

func (u *user) path(name string) string { return filepath.Join(u.folder, name) }

func (u *user) file(name string, data []byte) string { return fixture.Write(u.folder, name, data) }

func (u *user) store() document.Store { return document.Store(u.path(".unsaved")) }

func (u *user) launch(o window.Options) {
	o.Player, o.Store, o.DemoFolder = u.player, u.store(), u.path("demo")
	o.Launch, o.Clipboard = system.launch, system.copyFiles
	o.Documents = func() string { return filepath.Join(u.home, "Documents") }
	o.SettingsPath = filepath.Join(u.home, "settings.json")
	o.CacheFolder = u.path(".cache")
	u.window = window.New(system, o)
	u.native = system.window
	u.Cleanup(u.window.Close)
	u.wait()
}

// open starts the window on files and folders.
func (u *user) open(paths ...string) {
	u.hurry(func() {
		u.launch(window.Options{Paths: paths})
		u.native.Resize(smallScreen)
	})
}

// press routes keys such as "Ctrl+Shift+S" as Fyne's desktop driver does.
func (u *user) press(chords ...string) {
	u.Helper()
	modifiers := map[string]fyne.KeyModifier{"Ctrl": fyne.KeyModifierShortcutDefault, "Shift": fyne.KeyModifierShift, "Alt": fyne.KeyModifierAlt}
	for _, chord := range chords {
		keys, held := strings.Split(chord, "+"), fyne.KeyModifier(0)
		for _, name := range keys {
			held |= modifiers[name]
		}
		event, canvas := &fyne.KeyEvent{Name: fyne.KeyName(keys[len(keys)-1])}, u.native.Canvas()
		system.driver.held = held
		switch {
		case held&^fyne.KeyModifierShift != 0:
			u.menuItem(chord, func(item *fyne.MenuItem) bool {
				shortcut, ok := item.Shortcut.(fyne.KeyboardShortcut)
				return ok && shortcut.Key() == event.Name && shortcut.Mod() == held
			}).Action()
		case canvas.Focused() != nil:
			canvas.Focused().TypedKey(event)
		default:
			canvas.OnTypedKey()(event)
		}
		system.driver.held = 0
		u.wait()
	}
}

func (u *user) write(text string) {
	u.Helper()
	for _, r := range text {
		focused := u.native.Canvas().Focused()
		if focused == nil {
			u.Fatalf("nothing has the keyboard for %q", text)
		}
		focused.TypedRune(r)
	}
	u.pause(100 * time.Millisecond)
}

// answer puts a text in place of a dialog's, and presses Enter.
func (u *user) answer(text string) {
	u.Helper()
	u.press("Ctrl+A", "BackSpace")
	u.write(text)
	u.press("Return")
}

func (u *user) menuItem(name string, wanted func(*fyne.MenuItem) bool) *fyne.MenuItem {
	u.Helper()
	for menus := slices.Clone(u.native.MainMenu().Items); len(menus) > 0; menus = menus[1:] {
		for _, item := range menus[0].Items {
			if item.ChildMenu != nil {
				menus = append(menus, item.ChildMenu)
			} else if wanted(item) {
				return item
			}
		}
	}
	u.Fatalf("no menu has %s", name)
	return nil
}

func (u *user) labelled(label string) *fyne.MenuItem {
	u.Helper()
	return u.menuItem(label, func(item *fyne.MenuItem) bool { return strings.TrimSpace(item.Label) == label })
}

func (u *user) menu(label string) {
	u.Helper()
	item := u.labelled(label)
	if item.Disabled {
		u.Fatalf("%s is greyed", label)
	}
	item.Action()
	u.wait()
}

// under finds the topmost object of a kind at a position, and the event that it would get.
func under[Kind any](u *user, at fyne.Position) (found Kind, event fyne.PointEvent) {
	u.Helper()
	hit := false
	walk(u.front(), func(o fyne.CanvasObject, origin fyne.Position) {
		inside := at.Subtract(origin)
		if kind, ok := o.(Kind); ok && inside.X >= 0 && inside.Y >= 0 && inside.X < o.Size().Width && inside.Y < o.Size().Height {
			found, event, hit = kind, fyne.PointEvent{AbsolutePosition: at, Position: inside}, true
		}
	})
	if !hit {
		u.Fatalf("nothing takes the pointer at %v", at)
	}
	return found, event
}

func (u *user) clickAt(at fyne.Position, held fyne.KeyModifier) {
	u.Helper()
	time.Sleep(system.driver.DoubleTapDelay())
	target, event := under[fyne.Tappable](u, at)
	if mouse, ok := target.(desktop.Mouseable); ok {
		mouse.MouseDown(&desktop.MouseEvent{PointEvent: event, Button: desktop.MouseButtonPrimary, Modifier: held})
	}
	test.TapCanvas(u.native.Canvas(), at)
	u.wait()
}

// click presses the first thing that has these words. The tree comes before the gallery.
func (u *user) click(texts ...string) {
	u.Helper()
	for _, text := range texts {
		u.clickAt(u.at(text), 0)
	}
}

func (u *user) rightClick(at fyne.Position) {
	u.Helper()
	target, event := under[fyne.SecondaryTappable](u, at)
	target.TappedSecondary(&event)
	u.wait()
}

func (u *user) drag(from, to fyne.Position) {
	u.Helper()
	target, event := under[fyne.Draggable](u, from)
	moved := to.Subtract(from)
	target.Dragged(&fyne.DragEvent{
		PointEvent: fyne.PointEvent{AbsolutePosition: to, Position: event.Position.Add(moved)}, Dragged: fyne.NewDelta(moved.X, moved.Y),
	})
	target.DragEnd()
	u.wait()
}

func (u *user) drop(at fyne.Position, paths ...string) {
	var uris []fyne.URI
	for _, path := range paths {
		uris = append(uris, storage.NewFileURI(path))
	}
	u.native.dropped(at, uris)
	u.wait()
}

// comeBack is the window getting the keyboard from another program.
func (u *user) comeBack() {
	system.Lifecycle().(interface{ OnEnteredForeground() func() }).OnEnteredForeground()()
	u.wait()
}
