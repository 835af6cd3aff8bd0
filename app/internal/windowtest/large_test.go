package windowtest

import (
	"cmp"
	"fmt"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// wheel turns the wheel by one notch: away from the user with 1.
func (u *user) wheel(at fyne.Position, way float32, held fyne.KeyModifier) {
	u.Helper()
	target, event := under[fyne.Scrollable](u, at)
	system.driver.held = held
	target.Scrolled(&fyne.ScrollEvent{PointEvent: event, Scrolled: fyne.NewDelta(0, 25*way)})
	system.driver.held = 0
	u.wait()
}

// table is the widest list.
func (u *user) table() *parts.List {
	byWidth := func(a, b *parts.List) int { return cmp.Compare(a.Size().Width, b.Size().Width) }
	return slices.MaxFunc(showing[*parts.List](u), byWidth)
}

func (u *user) seesTable(want string) {
	u.Helper()
	if got := names(u.table()); !strings.HasPrefix(got+", ", want+", ") {
		u.Fatalf("the table has %s\nwant it to start with %s", got, want)
	}
}

func TestAGroupWithNoPicturesIsATableThatSorts(t *testing.T) {
	files := sample.Files{
		"z/a2.txt": []byte("one two three"), "y/a10.txt": []byte("a-very-long-single-word"), "x/b.bin": {0, 1},
	}
	inArchive(t, "a.hpi", sample.Archive("hpi1", files), func(u *user) {
		u.sees("3 words", "1 word", "23 B")
		for _, step := range [][2]string{
			{"Name", "a2.txt, a10.txt, b.bin"}, {"Name", "b.bin, a10.txt, a2.txt"},
			{"Size", "a10.txt, a2.txt, b.bin"}, {"Size", "b.bin, a2.txt, a10.txt"},
			{"Measure", "a2.txt, a10.txt, b.bin"}, {"Measure", "a10.txt, a2.txt, b.bin"},
			{"Folder", "b.bin, a10.txt, a2.txt"},
		} {
			u.click(step[0])
			u.seesTable(step[1])
		}
		u.clickAt(u.within(u.table(), "b.bin"), 0)
		u.press("Down", "Shift+Down")
		u.sees("2 selected")
		u.press("Return")
		u.sees("1 one two three")
		u.press("Alt+Left")
		u.seesTable("b.bin, a10.txt, a2.txt")
		u.drop(u.within(u.table(), "a10.txt"), u.file("new.txt", []byte("Dropped")))
		u.wantText(u.saved("a.hpi"), "y/a10", "Dropped")
	})
}

func TestTheTableMeasuresEachKindAndIsRemembered(t *testing.T) {
	inTown(t, "town.HOP", func(u *user) {
		u.click("Table")
		for _, measure := range []string{"16×16", "2 triangles", "2 words", "8F9D6501"} {
			u.within(u.table(), measure)
		}
		u.window.Close()
		u.open(u.path("town.HOP"))
		u.seesTable("floor.RW3, wall.RW3, panel")
		u.press("Ctrl+4")
		u.seesColours(magenta, green)
	})
}

func TestSpacePlaysTheRowThatIsSelected(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("beep", "Sounds", "Table")
		u.clickAt(u.within(u.table(), "whistle"), 0)
		u.press("Space")
		u.hears(whistle)
		u.press("Alt+Left")
		u.seesTable("beep, whistle")
	})
}

func TestAnObjectsTileShowsItsModel(t *testing.T) {
	inTown(t, "town.HIP", func(u *user) {
		u.within(u.table(), "1 link")
		u.click("Tiles")
		u.seesTiles("door, switch")
		u.seesColours(magenta)
	})
}

func TestCtrlAndTheWheelSizeTheTiles(t *testing.T) {
	inLevel(t, func(u *user) {
		pitch := func() float32 { return u.tile("wall.RW3").X - u.tile("floor.RW3").X }
		usual := pitch()
		u.wheel(u.tile("wall.RW3"), 1, 0)
		plain := pitch()
		u.wheel(u.tile("wall.RW3"), 1, fyne.KeyModifierShortcutDefault)
		larger := pitch()
		u.click("Sounds", "All assets")
		kept := pitch()
		u.press("Ctrl+-", "Ctrl+-")
		if plain != usual || larger <= usual || kept != larger || pitch() >= usual {
			u.Errorf("%v became %v by the wheel, %v with Ctrl, %v later, and %v", usual, plain, larger, kept, pitch())
		}
	})
}

// crowd is one layer of 120 assets of three types.
func crowd() []byte {
	c := fixture.Empty("hip-bfbb-gc")
	for n := range 120 {
		name := fmt.Sprint("thing", n)
		code := []string{"MRKR", "MRKR", "SURF", "ENV"}[n%4]
		fixture.Must(c.Add(archive.Entry{Name: name, Type: code, Data: archive.FromBytes(make([]byte, 12))}))
	}
	return fixture.Must(archive.Build(hip.Format.Write, c))
}

func TestACrowdedLayerIsDividedByType(t *testing.T) {
	inArchive(t, "crowd.HIP", crowd(), func(u *user) {
		u.seesRows("Environment (ENV), Marker (MRKR), Surface (SURF)")
		u.click("Surface (SURF)")
		u.seesTable("thing2, thing6")
		u.press("Right", "Right")
		u.seesEntry("thing2", "Surface (SURF)")
		u.menu("Layer or folder")
		u.seesRows("thing1, thing2, thing3")
		u.seesEntry("thing2", "Surface (SURF)")
	})
}

func TestGroupingByTypeLeavesOutTheFolders(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.menu("Type alone")
		u.press("Ctrl+U")
		u.seesRows("boat.fbi, tank.fbi")
		u.click("tank.fbi")
		u.press("Left", "Delete")
		u.wantEntries(u.saved("units.hpi"), "notes.txt, sea/wave.bin")
	})
}

func TestTheFilterAndTheDetailsCountAlike(t *testing.T) {
	inLevel(t, func(u *user) {
		u.sees("Others | 1")
		u.click("All types")
		u.sees("Others | 1 |")
		u.click("Others")
		u.sees("1 result")
	})
}

func TestFlagsAreGivenTheirMeaning(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("wall.RW3")
		u.sees("made in the level editor, converted as the game loads it (0x6)")
	})
}

func TestEachOfTwentyTabsCanBeReached(t *testing.T) {
	act(t, func(u *user) {
		var paths []string
		for n := range 20 {
			paths = append(paths, u.file(fmt.Sprintf("expansion%02d.hpi", n), units))
		}
		u.open(paths...)
		u.seesNo("expansion19.hpi")
		u.click("20 tabs")
		u.press("End", "Return")
		u.seesTitle("expansion19.hpi")
		u.click("expansion18.hpi")
		u.seesTitle("expansion18.hpi")
		for range 20 {
			u.wheel(u.at("20 tabs").SubtractXY(400, 0), 1, 0)
		}
		u.rightClick(u.at("expansion01.hpi"))
		u.click("Close the other tabs")
		u.seesTitle("expansion01.hpi")
		u.seesNo("expansion00.hpi")
		u.seesNo(" tabs")
	})
}

func TestEveryMenuFitsASmallScreen(t *testing.T) {
	const menuBar = 28
	inLevel(t, func(u *user) {
		for _, menu := range u.native.MainMenu().Items {
			if height := widget.NewMenu(menu).MinSize().Height; height > smallScreen.Height-menuBar {
				u.Errorf("%s is %v high: move some of it to a submenu", menu.Label, height)
			}
		}
	})
}

func TestExportStartsInDocumentsAndThenWhereItLastWent(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.click("notes.txt")
		u.press("Ctrl+E", "Return")
		if _, err := os.Stat(filepath.Join(u.home, "Documents", "Rummage exports", "notes.txt")); err != nil {
			u.Error(err)
		}
		u.wantFiles("", "units.hpi")
		u.press("Ctrl+E")
		u.answer(u.path("mine"))
		u.click("wave.bin")
		u.press("Ctrl+E", "Return")
		u.wantFiles("mine", "notes.txt, sea")
	})
}

func TestACopiedPictureOrSoundIsOfferedToOtherPrograms(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("wall.RW3")
		u.press("Ctrl+C")
		u.sees("or another program")
		file := fixture.Must(os.Open(system.copied[0]))
		defer file.Close()
		if got := color.NRGBAModel.Convert(fixture.Must(png.Decode(file)).At(3, 3)); got != magenta {
			u.Errorf("the wall is %v", got)
		}
		u.click("Sounds")
		u.press("Ctrl+C")
		if len(system.copied) != 2 || !strings.HasSuffix(system.copied[1], ".wav") {
			u.Errorf("%q was offered", system.copied)
		}
	})
}
