package windowtest

import (
	"image"
	"image/color"
	"testing"

	"rummage/app/internal/content"
	"rummage/app/internal/demo"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/gaf"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

func hpiOf(place, name string, data []byte) []byte {
	c := fixture.Empty("hpi1")
	fixture.Must(c.Add(archive.Entry{Name: name, Place: place, Data: archive.FromBytes(data)}))
	return fixture.Must(archive.Build(c.Format.Write, c))
}

func TestThePaletteIsAskedForOnce(t *testing.T) {
	act(t, func(u *user) {
		black := color.NRGBA{A: 255}
		sprite := fixture.Must(gaf.Encode(picture.Still("", pt.Flat(4, 4, black)), color.Palette{black}))
		palette := append([]byte{0, 0, 0, 0, sample.Green.R, sample.Green.G, sample.Green.B}, make([]byte, 1017)...)
		game := u.file("game/totala1.hpi", hpiOf("palettes", "palette.pal", palette))
		green := u.file("green.png", fixture.Plain(sample.Green))
		u.open(u.file("mods/first.ufo", hpiOf("anims", "spark.gaf", sprite)))
		u.drop(u.at("spark.gaf"), green)
		u.click("Find the palette…")
		u.answer(game)
		u.sees("1 unsaved change")
		u.press("Ctrl+S")

		u.open(u.file("mods/second.ufo", hpiOf("anims", "glow.gaf", sprite)))
		u.drop(u.at("glow.gaf"), green)
		u.sees("1 unsaved change")
	})
}

func TestADropGoesToTheSequenceThatShowsAndStaysWithIt(t *testing.T) {
	act(t, func(u *user) {
		p := &picture.Picture{}
		for i, name := range []string{"Walking", "Dying"} {
			flat := pt.Flat(4, 4, []color.NRGBA{magenta, yellow}[i])
			p.Frames = append(p.Frames, picture.Frame{Sequence: name, Mips: []*image.NRGBA{flat}})
		}
		colours := append([]byte{255, 0, 255, 255, 255, 0, 0, 255, 0}, make([]byte, 759)...)
		u.file("palette.hpi", hpiOf("palettes", "palette.pal", colours))
		u.open(u.file("a.ufo", hpiOf("anims", "man.gaf", fixture.Must(gaf.Encode(p, color.Palette{magenta, yellow})))))
		u.click("man.gaf")
		u.clickAt(u.at("Palette…").SubtractXY(80, 0), 0) // the choice of sequence
		u.press("Down", "Down", "Return")
		u.drop(u.at("man.gaf"), u.file("new.png", fixture.Plain(sample.Green)))
		u.sees("the sequence Dying")
		u.sees("After")
		u.seesColours(yellow, green)
	})
}

func TestGatherWritesALevelAndItsTextures(t *testing.T) {
	act(t, func(u *user) {
		c := fixture.Must(demo.Baths(t.Context(), 1))
		fixture.Must(c.Add(archive.Entry{Name: "unused.tbl", Data: archive.FromBytes(nil)}))
		u.open(u.file("work.vpp", fixture.Must(archive.Build(c.Format.Write, c))))
		u.click("baths.rfl")
		u.press("Ctrl+G")
		u.answer(u.path("mine.vpp"))
		u.sees("into mine.vpp")
		file := fixture.Must(content.Open(u.path("mine.vpp")))
		defer file.Close()
		if c := file.Contents; c.Entry("baths.rfl") == nil || len(c.Entries()) < 2 || c.Entry("unused.tbl") != nil {
			u.Errorf("it holds %d files", len(c.Entries()))
		}
	})
}
