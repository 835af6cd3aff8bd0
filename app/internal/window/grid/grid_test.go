package grid

import (
	"testing"

	"fyne.io/fyne/v2/test"

	"rummage/app/internal/asset/form"
)

func TestANumberLosesDecimalsAndNothingElse(t *testing.T) {
	test.NewTempApp(t)
	for _, c := range []struct{ shown, roomOf, want string }{
		{"-295.726", "-295.726", "-295.726"},
		{"-295.726", "-295.73", "-295.73"},
		{"57.407°", "57.4°", "57.4°"},
		{"1.25 s", "", "1 s"},
		{"12345", "", "12345"},
		{"1.5e-07", "", "1.5e-07"},
		{"various", "", "various"},
	} {
		if got := fitted(c.shown, textWidth(c.roomOf)); got != c.want {
			t.Errorf("%s in the room of %q is %s, not %s", c.shown, c.roomOf, got, c.want)
		}
	}
}

func TestEachFlagHasOneBoxThatFitsAtAnyWidth(t *testing.T) {
	test.NewTempApp(t)
	named := []form.Choice{{Value: 2, Words: "by triangle"}, {Value: 32, Words: "follows the animation"},
		{Value: 64, Words: "stacks"}, {Value: 128, Words: "ledges"}}
	f := &form.Form{
		Groups: []form.Group{{Title: "Physics"}},
		Fields: []form.Field{{Path: "hit", Label: "hit", Group: "Physics", Size: 1, Editor: form.Flags, Choices: named}},
	}
	for width := float32(220); width < 900; width += 17 {
		var mask uint32
		for _, r := range flatten(f, "", nil, width) {
			var end float32
			for _, b := range r.boxes {
				if b.x < end-0.01 || b.x+b.width > width || b.width < iconRoom+textWidth(b.label) {
					t.Errorf("at a width of %v, %+v does not fit after %v", width, b, end)
				}
				mask, end = mask+1<<b.bit, b.x+b.width
			}
		}
		if mask != 2+32+64+128 {
			t.Errorf("at a width of %v the boxes add up to %#x", width, mask)
		}
	}
}
