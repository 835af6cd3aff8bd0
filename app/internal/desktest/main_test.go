//go:build linux && !race

// Package desktest builds the real program and works it as a user would: on an X display,
// with real keys and drops, judging by the screen, the sound card and the disk.
package desktest

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"os"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
)

func TestOnARealDisplay(t *testing.T) {
	d := newDesk(t)
	t.Run("hear, drop and save", func(t *testing.T) { hearDropAndSave(t, d) })
	t.Run("list a folder", func(t *testing.T) { listAFolder(t, d) })
	t.Run("recover from a kill", func(t *testing.T) { recoverFromAKill(t, d) })
	t.Run("show a change after steady use", func(t *testing.T) { showAChangeAfterSteadyUse(t, d) })
	t.Run("fit the screen", func(t *testing.T) { fitTheScreen(t, d) })
	t.Run("say why there is no window", func(t *testing.T) { sayWhyThereIsNoWindow(t, d) })
}

// The pitch and the length of the sound called whistle.
const whistleHertz, whistleSeconds = 3300, 448 * 31 / 22050.0

var level = sample.Archive("hip-bfbb-gc", sample.Files{
	"floor.png": fixture.Plain(sample.Green), "wall.png": fixture.Plain(sample.Magenta),
	"beep.wav": fixture.WAV(9), "whistle.wav": fixture.WAV(30),
})

func hearDropAndSave(t *testing.T, d *desk) {
	home := t.TempDir()
	path := fixture.Write(home, "level.HIP", level)
	p := d.start(t, home, "C.UTF-8", path)
	p.waitForTitle("level.HIP - Rummage")

	p.keys("w", "h", "i", "Return", "space")
	var heard tone
	p.waitFor("a sound and then silence", func() bool {
		heard = d.listen()
		return heard.seconds > 0.95*whistleSeconds && heard.silenceAfter > 0.5 || heard.silenceAfter > 10
	})
	if math.Abs(heard.hertz/whistleHertz-1) > 0.01 || math.Abs(heard.seconds/whistleSeconds-1) > 0.05 {
		t.Errorf("heard %.0f Hz for %.3f s, want %d Hz for %.3f s", heard.hertz, heard.seconds, whistleHertz, whistleSeconds)
	}

	p.keys("Escape", "Home")
	p.paintTheWall(home)
	p.saveAndQuit(path)
}

// listAFolder touches nothing while it waits: rows that arrive late must ask for a frame themselves.
func listAFolder(t *testing.T, d *desk) {
	home := t.TempDir()
	fixture.Write(home, "mods/readme.txt", nil)
	p := d.start(t, home, "C", fixture.Write(home, "level.HIP", level))
	p.waitToSee(sample.Magenta)
	p.keys("ctrl+o")
	onLight, onDark := color.NRGBA{R: 0xb0, G: 0x7a, B: 0x12, A: 0xff}, color.NRGBA{R: 0xe0, G: 0xb4, B: 0x58, A: 0xff}
	p.waitFor("a folder's icon", func() bool {
		screen := p.screen()
		for at := range screen.Bounds().Dx() * screen.Bounds().Dy() {
			if c := color.NRGBAModel.Convert(screen.At(at%screen.Bounds().Dx(), at/screen.Bounds().Dx())); c == onLight || c == onDark {
				return true
			}
		}
		return false
	})
	p.keys("Escape")
	p.quit()
}

// restoreButton is how far that button lies from the window's lower right corner.
var restoreButton = image.Pt(150, 20)

func recoverFromAKill(t *testing.T, d *desk) {
	home := t.TempDir()
	path := fixture.Write(home, "level.HIP", level)
	p := d.start(t, home, "en_US.UTF-8", path)
	p.waitForTitle("level.HIP - Rummage")
	p.paintTheWall(home)
	p.kill()
	wantOriginal(t, path)

	p = d.start(t, home, "C")
	p.waitForTitle("Rummage")
	p.waitFor("the changes to be restored", func() bool {
		p.clickFromCorner(restoreButton) // it takes no click until it has been drawn
		return p.title() == "level.HIP • - Rummage"
	})
	p.waitToSee(sample.Yellow)
	p.saveAndQuit(path)
}

// paintTheWall drops a file on the wall's thumbnail, and then deletes the file.
func (p *program) paintTheWall(folder string) {
	paint := fixture.Write(folder, "new paint é.png", fixture.Plain(sample.Yellow))
	p.drop(p.waitToSee(sample.Magenta), paint)
	p.waitForTitle("level.HIP • - Rummage")
	p.waitToSee(sample.Yellow)
	fixture.Check(os.Remove(paint))
}

func (p *program) saveAndQuit(path string) {
	wantOriginal(p.t, path)
	p.keys("ctrl+s")
	p.waitForTitle("level.HIP - Rummage")
	saved := sample.Read(path)
	if wall, floor := sample.Colour(saved, "wall"), sample.Colour(saved, "floor"); wall != sample.Yellow || floor != sample.Green {
		p.t.Errorf("the saved wall is %v and the floor %v, want yellow and green", wall, floor)
	}
	wantOriginal(p.t, path+".bak")
	p.quit()
}

func wantOriginal(t *testing.T, path string) {
	t.Helper()
	if now, err := os.ReadFile(path); !bytes.Equal(now, level) {
		t.Errorf("%s is not the original archive (%v)", path, err)
	}
}
