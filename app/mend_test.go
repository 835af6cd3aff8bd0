package app

import (
	"testing"

	fyneapp "fyne.io/fyne/v2/app"
)

// The hook is no part of Fyne's public interface, so a new version may move it.
func TestFyneHasNothingToQueueAsItStops(t *testing.T) {
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	app := fyneapp.NewWithID("")
	lifecycle := app.Lifecycle().(interface{ OnStopped() func() })
	if lifecycle.OnStopped() == nil {
		t.Fatal("Fyne has no stop hook any more, so dropStopHook can go")
	}
	if dropStopHook(app); lifecycle.OnStopped() != nil {
		t.Error("the hook is still there")
	}
}
