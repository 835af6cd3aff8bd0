package uithread

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

// queueingApp keeps work until the test runs it, as a busy UI thread does.
type queueingApp struct {
	fyne.App
	driver *queueingDriver
}

type queueingDriver struct {
	fyne.Driver
	queue []func()
}

func (a queueingApp) Driver() fyne.Driver { return a.driver }

func (d *queueingDriver) DoFromGoroutine(work func(), _ bool) { d.queue = append(d.queue, work) }

func TestWorkIsNeverSleptThrough(t *testing.T) {
	app := test.NewTempApp(t)
	driver := &queueingDriver{Driver: app.Driver()}
	fyne.SetCurrentApp(queueingApp{app, driver})
	var sleeps, wakes, done int
	wake := func() { wakes++ }

	Sleep(func() {
		sleeps++
		Do(func() { done++ })
		Do(func() { done++ })
	}, wake)
	if sleeps != 1 || wakes != 1 {
		t.Fatalf("it slept %d times and was woken %d, want once each", sleeps, wakes)
	}

	Sleep(func() { t.Error("it slept with work in the queue") }, wake)
	for _, work := range driver.queue {
		work()
	}
	Sleep(func() { sleeps++ }, wake)
	if sleeps != 2 || done != 2 {
		t.Fatalf("it slept %d times and did %d jobs, want 2 of each", sleeps, done)
	}

	Do(func() {})
	driver.queue[2]()
	if wakes != 1 {
		t.Error("a thread that was awake was woken")
	}
}
