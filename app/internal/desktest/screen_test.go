//go:build linux && !race

package desktest

import (
	"context"
	"fmt"
	"image"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/fixture"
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
