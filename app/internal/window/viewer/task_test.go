package viewer

import (
	"context"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

// busyApp has a UI thread that never gets to what fyne.Do gives it.
type busyApp struct{ fyne.App }

type busyDriver struct{ fyne.Driver }

func (a busyApp) Driver() fyne.Driver { return busyDriver{a.App.Driver()} }

func (busyDriver) DoFromGoroutine(func(), bool) {}

func TestAwaitFollowsWorkThatStartsMore(t *testing.T) {
	fyne.SetCurrentApp(busyApp{test.NewTempApp(t)})
	var task Task
	var finished []int
	var start func(step int)
	start = func(step int) {
		task.Start(func(context.Context) (func(), error) {
			return func() {
				if finished = append(finished, step); step < 3 {
					start(step + 1)
				}
			}, nil
		}, func(err error) { t.Error(err) }, nil)
	}
	start(1)
	if task.Await(nil); !slices.Equal(finished, []int{1, 2, 3}) || task.Running() {
		t.Errorf("finished %v, and running is %t", finished, task.Running())
	}
}

func TestLingerLeavesSlowWorkRunning(t *testing.T) {
	fyne.SetCurrentApp(busyApp{test.NewTempApp(t)})
	var task Task
	release, finished := make(chan struct{}), false
	task.Start(func(context.Context) (func(), error) {
		<-release
		return func() { finished = true }, nil
	}, func(err error) { t.Error(err) }, nil)
	if task.Linger(); finished || !task.Running() {
		t.Fatal("work that was not done has ended")
	}
	close(release)
	if task.Await(nil); !finished {
		t.Error("the work was lost")
	}
}
