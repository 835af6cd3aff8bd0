package preview

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fyne.io/fyne/v2"

	"rummage/formats/model"
)

// slidingSign is a red sign that one clip carries to the right in a second, and another upwards in two.
func slidingSign() *model.Scene {
	scene := &model.Scene{Instances: twoSigns().Instances[:1], Skeleton: model.Skeleton{{Parent: -1, InverseBind: model.Identity()}}}
	scene.Instances[0].Mesh.Parts[0].Weights = []model.Weights{model.Weigh(), model.Weigh(), model.Weigh()}
	towards := func(name string, seconds float32, to model.Vec3) *model.Clip {
		return &model.Clip{Name: name, Duration: seconds, Tracks: []model.Track{{Moves: []model.Move{{}, {Time: seconds, To: to}}}}}
	}
	scene.Clips = []*model.Clip{towards("slide", 1, model.Vec3{X: 6}), towards("rise", 2, model.Vec3{Y: 6})}
	return scene
}

func TestClipPlaysByTheClockAndNothingDrawsAtRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newModelRig(t, slidingSign())
		transport := r.pane.Transport
		wantIdle := func(when string) {
			t.Helper()
			pass(2 * settleDelay)
			time.Sleep(time.Minute)
			synctest.Wait()
			if transport.Playing() || len(uiThread.queued) > 0 {
				t.Errorf("it is still at work %s", when)
			}
		}
		wantIdle("in the stored pose")
		transport.Toggle()
		start := r.middleOf(t, redSign)
		pass(1505 * time.Millisecond)
		wantWords(t, r.pane, "0:00.50 / 0:01.00")
		transport.Toggle()
		if half := r.middleOf(t, redSign); half.X < start.X+20 {
			t.Errorf("it has moved from %v to %v", start, half)
		}
		wantIdle("when paused")
		transport.ChangeSpeed(-1)
		transport.Toggle()
		transport.Rest(true)
		pass(300 * time.Millisecond)
		wantWords(t, r.pane, "0:00.50 / 0:01.00")
		transport.Rest(false)
		pass(405 * time.Millisecond)
		wantWords(t, r.pane, "0:00.70 / 0:01.00", "0.5×")
		r.pane.Stop()
		wantIdle("when hidden")
		transport.ToggleLoop()
		transport.Toggle()
		pass(time.Second)
		wantWords(t, r.pane, "0:01.00 / 0:01.00")
		wantIdle("at the end")
	})
}

func TestTheListLeavesOffOnlyAWordThatMostNamesStartWith(t *testing.T) {
	cases := map[string]string{"crab_walk crab_run jump": "crab_", "crab_walk": "", "a_up b_up c_up": ""}
	for names, want := range cases {
		var clips []*model.Clip
		for name := range strings.FieldsSeq(names) {
			clips = append(clips, &model.Clip{Name: name})
		}
		if got := usualPrefix(clips); got != want {
			t.Errorf("%s: got %q, want %q", names, got, want)
		}
	}
}

func TestClipsAreChosenSteppedAndScrubbed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newModelRig(t, slidingSign())
		transport := r.pane.Transport
		transport.list.grid.Tapped(&fyne.PointEvent{Position: fyne.NewPos(20, 50)})
		wantWords(t, r.pane, "0:00.00 / 0:02.00")
		transport.Step(3)
		wantWords(t, r.pane, "0:00.10 / 0:02.00")
		transport.Step(-10)
		transport.Step(-1)
		wantWords(t, r.pane, "0:02.00 / 0:02.00")
		transport.head.Tapped(&fyne.PointEvent{Position: fyne.NewPos(transport.head.Size().Width/2, 0)})
		r.pane.Set(slidingSign(), true)
		wantWords(t, r.pane, "0:01.00 / 0:02.00")
		transport.NextClip(-1)
		wantWords(t, r.pane, "0:00.00 / 0:01.00")
		r.pane.Set(twoSigns(), true)
		pass(2 * settleDelay)
		if transport.Playing() || transport.buttons.Visible() || transport.list.grid.Visible() || transport.bones.Visible() {
			t.Error("a rigid scene has a transport")
		}
	})
}
