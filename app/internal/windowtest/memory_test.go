package windowtest

import (
	"runtime"
	"testing"
	"weak"
)

// Fyne's test driver, like the real one, still holds the widgets of a closed tab.
func TestAClosedTabLetsGoOfItsSounds(t *testing.T) {
	inLevel(t, func(u *user) {
		u.click("beep")
		u.press("Space")
		u.hears(beep)
		decoded := weak.Make(u.player.clip)
		u.click("wall.RW3")
		if runtime.GC(); decoded.Value() == nil {
			u.Fatal("the sound is not kept while its archive is open")
		}
		u.press("Ctrl+W")
		if runtime.GC(); decoded.Value() != nil {
			u.Error("the sound outlives its tab")
		}
	})
}
