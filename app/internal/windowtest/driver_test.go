// Package windowtest works the whole window through Fyne's test driver, as a user would.
package windowtest

import (
	"os"
	"reflect"
	"sync"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	_ "rummage/app/internal/prelude" // keeps Fyne quiet
	"rummage/audio"
)

// system adds to Fyne's test app what that leaves out of a desktop.
var system *testApp

func TestMain(m *testing.M) {
	app := test.NewApp()
	system = &testApp{App: app, driver: &testDriver{Driver: app.Driver()}}
	fyne.SetCurrentApp(system)
	os.Exit(m.Run())
}

type testApp struct {
	fyne.App
	driver *testDriver
	window *testWindow // the last that was made
	opened []string    // the files that other programs were started on
	copied []string    // those on the clipboard
}

func (a *testApp) Driver() fyne.Driver     { return a.driver }
func (a *testApp) Settings() fyne.Settings { return lazySettings{a.App.Settings()} }

func (a *testApp) NewWindow(title string) fyne.Window {
	a.window = &testWindow{Window: a.App.NewWindow(title)}
	return a.window
}

func (a *testApp) launch(path string, _ func(error)) { a.opened = append(a.opened, path) }

func (a *testApp) copyFiles(paths []string) error {
	a.copied = paths
	return nil
}

// reset leaves nothing of an earlier test.
func (a *testApp) reset() {
	a.opened, a.copied, a.driver.held = nil, nil, 0
	a.driver.take()
}

// lazySettings saves Fyne from reading its fonts again for a theme that it has.
type lazySettings struct{ fyne.Settings }

func (s lazySettings) SetTheme(theme fyne.Theme) {
	if !reflect.DeepEqual(theme, s.Theme()) {
		s.Settings.SetTheme(theme)
	}
}

// testDriver makes the test's goroutine the UI thread: what fyne.Do is given waits for it.
type testDriver struct {
	fyne.Driver
	held fyne.KeyModifier

	mu     sync.Mutex
	queued []func()
}

func (d *testDriver) CreateSplashWindow() fyne.Window       { return nil }
func (d *testDriver) CurrentKeyModifiers() fyne.KeyModifier { return d.held }

func (d *testDriver) DoFromGoroutine(run func(), _ bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.queued = append(d.queued, run)
}

func (d *testDriver) take() (queued []func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	queued, d.queued = d.queued, nil
	return queued
}

// turn runs what is waiting, and reports whether there was anything.
func (d *testDriver) turn() bool {
	queued := d.take()
	for _, run := range queued {
		run()
	}
	return queued != nil
}

type testWindow struct {
	fyne.Window
	dropped     func(fyne.Position, []fyne.URI)
	closeButton func()
	closed      bool
}

func (w *testWindow) SetOnDropped(dropped func(fyne.Position, []fyne.URI)) { w.dropped = dropped }
func (w *testWindow) SetCloseIntercept(pressed func())                     { w.closeButton = pressed }

func (w *testWindow) Close() {
	if !w.closed {
		w.closed = true
		w.Window.Close()
	}
}

// testPlayer plays for ever.
type testPlayer struct {
	noCard error
	clip   *audio.Clip // nil in silence
}

func (p *testPlayer) Open() error                                 { return p.noCard }
func (p *testPlayer) Play(clip *audio.Clip, _ int, _ func(error)) { p.clip = clip }
func (p *testPlayer) Stop()                                       { p.clip = nil }
func (p *testPlayer) Position() int                               { return 0 }
func (p *testPlayer) SetLoop(bool)                                {}
func (p *testPlayer) SetVolume(float64)                           {}
