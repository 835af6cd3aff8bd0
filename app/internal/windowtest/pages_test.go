package windowtest

import (
	"reflect"
	"testing"

	"fyne.io/fyne/v2"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/window"
	"rummage/assets/theme"
)

func TestAnArchiveIsComparedWithItsBackup(t *testing.T) {
	inLevel(t, func(u *user) {
		u.press("Ctrl+D")
		u.sees("has no backup yet")
		u.paintTheWall()
		u.drop(u.at("beep"), u.file("hum.wav", fixture.WAV(hum)))
		u.editGreeting("Oh! ")
		u.press("Ctrl+S", "Ctrl+D")
		u.click("wall.RW3")
		u.seesColours(magenta, yellow)
		u.click("greeting")
		u.sees("Hello, sailor", "Oh! Hello, sailor")
		u.click("beep")
		u.press("Space")
		u.hears(hum)
		u.press("Shift+Space")
		u.hears(beep)
		u.press("Return")
		u.hears(silence)
		u.seesEntry("beep", "Sound (SND)")
		u.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z", "Alt+Left")
		u.sees("No differences")
		u.press("Ctrl+Tab", "Ctrl+W")
		u.click("Don't save")
		u.sees("Drop an archive here")
	})
}

func TestAComparisonNamesWhatWasAddedAndRemoved(t *testing.T) {
	inArchive(t, "new.vpp", sample.Archive("vpp", sample.Files{"came.txt": []byte("Hello"), "same.txt": nil}), func(u *user) {
		u.press("Ctrl+Shift+D")
		u.answer(u.file("old.vpp", sample.Archive("vpp", sample.Files{"went.txt": []byte("Bye"), "same.txt": nil})))
		u.sees("2 differences", "came.txt | added", "went.txt | removed")
		u.click("went.txt")
		u.sees("1 Bye")
		u.press("Ctrl+W", "Ctrl+Shift+D")
		u.answer(u.file("letter.txt", []byte("Dear all")))
		u.sees("They cannot be compared")
	})
}

func TestTheNextWindowRemembers(t *testing.T) {
	inLevel(t, func(u *user) {
		size := fyne.NewSize(1100, 700)
		u.native.Resize(size)
		edge := fyne.NewPos(u.list(0).Size().Width, 300)
		u.drag(edge, edge.AddXY(60, 0))
		width := u.list(0).Size().Width
		u.menu("Dark")
		u.menu("Size")
		u.press("Ctrl+P", "Ctrl+E")
		u.answer(u.path("elsewhere"))
		u.press("Ctrl+Q")
		u.wantClosed(true)

		u.launch(window.Options{})
		u.click("level.HIP")
		if got := u.native.Canvas().Size(); got != size || u.list(0).Size().Width != width || width < edge.X+50 {
			u.Errorf("it is %v, with a tree of %v; want %v and %v", got, u.list(0).Size().Width, size, width)
		}
		if !reflect.DeepEqual(system.Settings().Theme(), theme.New(theme.Dark)) {
			u.Error("it is not dark")
		}
		u.seesRows("whistle, beep")
		u.click("beep")
		u.hears(beep)
		u.press("Ctrl+E")
		u.sees(u.path("elsewhere"))
	})
}

func TestTheSystemThemeFollowsTheDesktop(t *testing.T) {
	act(t, func(u *user) {
		wantTheme := func(want theme.Choice) {
			u.Helper()
			if u.wait(); !reflect.DeepEqual(system.Settings().Theme(), theme.New(want)) {
				u.Fatalf("it is not %s", want)
			}
		}
		desktop := make(chan theme.Choice, 1)
		defer close(desktop)
		desktop <- theme.Light
		u.launch(window.Options{DesktopSchemes: desktop})
		wantTheme(theme.Light)
		desktop <- theme.Dark
		wantTheme(theme.Dark)
		u.menu("Light")
		desktop <- theme.Dark
		wantTheme(theme.Light)
	})
}

func TestEverythingFitsASmallScreen(t *testing.T) {
	inTown(t, "town.HOP", func(u *user) {
		fits := func(what string) {
			u.Helper()
			const menuBar = 28
			if least := u.front().MinSize().AddWidthHeight(0, menuBar); least.Max(smallScreen) != smallScreen {
				u.Errorf("%s needs %v", what, least)
			}
		}
		for _, row := range []string{"wall.RW3", "panel", "beep", "sound_info", "greeting", "File structure", "Level in 3D"} {
			u.click(row)
			fits(row)
		}
		for row, file := range map[string]string{
			"wall.RW3": u.file("big.png", blank(32)), "beep": u.file("hum.wav", fixture.WAV(hum)), "whistle": u.paint(),
		} {
			u.drop(u.at(row), file)
			fits("a drop on " + row)
		}
		u.click("beep")
		for _, keys := range []string{"F1", "F2", "Ctrl+N", "Ctrl+O", "Ctrl+M", "Ctrl+W"} {
			u.press(keys)
			fits(keys)
			u.press("Escape")
		}
		u.press("Ctrl+S", "Ctrl+D")
		fits("a comparison")
		for _, name := range []string{"a", "b", "c", "d", "e", "f", "g", "h"} {
			u.drop(u.at("Open"), u.file(name+" is an archive with a name that goes on and on.hpi", units))
		}
		fits("ten tabs")
		for range 10 {
			u.press("Ctrl+W")
		}
		u.sees("RECENT")
		fits("the start page")
	})
}

func TestThePickerTakesSeveralFilesAndExplainsAMissingOne(t *testing.T) {
	inLevel(t, func(u *user) {
		for _, name := range []string{"a", "b", "c"} {
			u.file("more/"+name+".hpi", units)
		}
		u.press("Ctrl+O")
		u.answer("none.hpi")
		u.sees("none.hpi: no such file")
		u.click("more")
		u.press("Return")
		u.click("a.hpi")
		u.clickAt(u.at("b.hpi"), fyne.KeyModifierShortcutDefault)
		u.clickAt(u.at("b.hpi"), fyne.KeyModifierShortcutDefault)
		u.press("Return")
		u.seesTitle("a.hpi")
		u.press("Ctrl+O")
		u.click("b.hpi")
		u.clickAt(u.at("c.hpi"), fyne.KeyModifierShift)
		u.press("Return")
		u.sees("level.HIP | a.hpi | b.hpi | c.hpi")
	})
}

func TestADialogKeepsKeysAndDropsFromWhatIsBehindIt(t *testing.T) {
	inLevel(t, func(u *user) {
		wall := u.at("wall.RW3")
		u.clickAt(wall, 0)
		u.menu("About Rummage")
		u.drop(wall, u.paint())
		u.press("Delete", "Ctrl+W", "Escape")
		u.seesTitle("level.HIP")
		u.press("Down", "Down")
		u.sees("Hello, sailor")
	})
}
