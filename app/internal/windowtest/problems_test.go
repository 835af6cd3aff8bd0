package windowtest

import (
	"testing"
	"time"

	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/rw/texture"
)

func TestAProblemIsListedAskedAboutAndFixed(t *testing.T) {
	inLevel(t, func(u *user) {
		spec := texture.Spec{Platform: texture.Xbox, Stamp: texture.Stamp35, Name: "wall"}
		u.menu("Add as a type…")
		u.answer(u.file("xbox.txd", fixture.Must(texture.New(spec, pt.Flat(8, 8, yellow)))))
		u.answer("")
		u.pause(time.Second)
		u.sees("1 problem", "texture for the Xbox")

		u.press("Ctrl+S")
		u.sees("Save level.HIP with 1 new problem?")
		u.press("Escape")
		u.wantFile("level.HIP", level)

		u.press("F8", "Return")
		u.click("Convert the texture")
		u.pause(time.Second)
		u.seesNo("1 problem")
		u.press("Ctrl+Z")
		u.pause(time.Second)
		u.click("Fix")
		u.press("Ctrl+S")
		u.sees("Saved level.HIP")
	})
}

func TestAMoveThatTheGameCouldNotLoadIsRefused(t *testing.T) {
	inLevel(t, func(u *user) {
		u.drag(u.at("greeting"), u.at("beep"))
		u.sees("the game could not load that")
		u.seesNo("unsaved change")
	})
}

func TestSavingBesideAnotherHalfAsksAboutItsSoundTable(t *testing.T) {
	inLevel(t, func(u *user) {
		u.file("other.HOP", level)
		u.press("Ctrl+Shift+S")
		u.answer(u.path("other.HIP"))
		u.sees("Save other.HIP with 1 new problem?", "2 sound tables")
	})
}

func TestProblemsOfAKindAreFixedInOneStep(t *testing.T) {
	c := fixture.Empty("hip-bfbb-gc")
	for _, name := range []string{"a", "b"} {
		spec := texture.Spec{Platform: texture.Xbox, Stamp: texture.Stamp35, Name: name}
		data := archive.FromBytes(fixture.Must(texture.New(spec, pt.Flat(8, 8, yellow))))
		fixture.Must(c.Add(archive.Entry{Name: name + ".RW3", Type: "RWTX", Data: data}))
	}
	inArchive(t, "port.HIP", fixture.Must(archive.Build(c.Format.Write, c)), func(u *user) {
		u.pause(time.Second)
		u.press("F8", "Return")
		u.click("Fix all 2 like it")
		u.pause(time.Second)
		u.seesNo("problem")
		u.press("Ctrl+Z")
		u.pause(time.Second)
		u.sees("2 problems")
	})
}
