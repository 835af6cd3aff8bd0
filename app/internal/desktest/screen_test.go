//go:build linux && !race

package desktest

import (
	"context"
	"fmt"
	"image"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
)

// At 150% the usual size is 1800×1110, and the screen has 1440×900.
func fitTheScreen(t *testing.T, d *desk) {
	scaled := *d
	scaled.scale = "1.5"
	p := scaled.start(t, t.TempDir(), "C")
	p.waitForTitle("Rummage")
	p.waitFor("the window to fit", func() bool {
		var size image.Point
		_, geometry, _ := strings.Cut(string(p.do("xdotool", "getactivewindow", "getwindowgeometry")), "Geometry:")
		fixture.Must(fmt.Sscanf(geometry, " %dx%d", &size.X, &size.Y))
		return size.In(image.Rect(1400, 840, 1440, 890)) // with room for the frame
	})
	p.quit()
}

func sayWhyThereIsNoWindow(t *testing.T, d *desk) {
	for want, start := range map[string][]string{
		"needs OpenGL 2.1":    {"xvfb-run", "-a", "-s", "-extension GLX", d.binary},
		"there is no display": {"env", "DISPLAY=not a display", d.binary},
	} {
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		defer cancel()
		command := exec.CommandContext(ctx, start[0], start[1:]...)
		command.Env = slices.Concat(d.env, []string{"XDG_CONFIG_HOME=" + t.TempDir()})
		command.WaitDelay = patience / 10
		said, err := command.CombinedOutput()
		if command.ProcessState.ExitCode() != 1 || !strings.Contains(string(said), want) {
			t.Errorf("want %q and status 1; it ended with %v, and said:\n%s", want, err, said)
		}
	}
}

// showAChangeAfterSteadyUse keeps the window painting until just before Fyne's second sweep of its
// cache, at 20 s, which takes all that has not been used for 15. It then changes one such thing.
func showAChangeAfterSteadyUse(t *testing.T, d *desk) {
	home := t.TempDir()
	p := d.start(t, home, "C", fixture.Write(home, "level.HIP", level), "--select", "floor.RW3")
	p.waitToSee(sample.Green)
	const openButtonX, openButtonY = 110, 45
	for start, n := time.Now(), 0; time.Since(start) < 18*time.Second; n++ {
		p.do("xdotool", "getactivewindow", "mousemove", "--window", "%1",
			strconv.Itoa(openButtonX), strconv.Itoa(openButtonY+n%2*500))
		time.Sleep(time.Second / 2)
	}
	time.Sleep(3 * time.Second)
	p.keys("Down")
	p.waitToSee(sample.Magenta)
	p.quit()
}
