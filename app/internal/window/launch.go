package window

import (
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/viewer"
)

// launch is the time that the UI thread spends making the OpenGL window, which is most of a start.
// Another goroutine builds the widgets meanwhile, and must leave the native window alone.
type launch struct {
	focused fyne.Focusable // what is to have the keyboard
}

// New shows the window and begins to open what it was given. It is for the caller to run the app.
func New(app fyne.App, o Options) *Window {
	w := &Window{Options: o, app: app, launch: &launch{}, settings: settings{remembered.Load(o.SettingsPath)}, cache: viewer.NewCache()}
	w.followDesktop()
	w.applyTheme()
	// SetContent would later lay everything out at its least size, and draw it all anew.
	holder, size := container.NewStack(), w.settings.windowSize()
	holder.Hide()
	w.native = app.NewWindow("Rummage")
	w.native.SetPadded(false)
	w.native.SetContent(holder)
	w.native.Resize(size)

	shown := make(chan struct{})
	var building sync.WaitGroup
	building.Go(func() { w.buildFirstPage(size, shown) })
	w.native.Show()
	close(shown)
	building.Wait()

	w.attach(holder)
	w.offerRecoveries(o.Store.Recoveries())
	return w
}

// buildFirstPage waits for the files to open, but no longer than the native window takes.
func (w *Window) buildFirstPage(size fyne.Size, shown <-chan struct{}) {
	w.build()
	var opening *viewer.Task
	if len(w.Paths) > 0 {
		opening = w.startOpening(w.Paths, w.Select)
	}
	if w.Demo {
		w.openDemo()
	}
	w.bringForward(nil)
	w.root.Resize(size)
	if opening != nil {
		opening.Await(shown)
	}
}

// attach ends the launch.
func (w *Window) attach(holder *fyne.Container) {
	focused := w.launch.focused
	w.launch = nil
	w.commands.install(w.native)
	holder.Objects, holder.Hidden = []fyne.CanvasObject{w.root}, false
	parts.Rearrange(holder)
	w.native.Canvas().Refresh(holder)
	w.native.SetMaster()
	w.native.SetCloseIntercept(w.quit)
	w.native.SetOnDropped(w.dropped)
	w.native.Canvas().SetOnTypedKey(w.typedKey)
	w.app.Lifecycle().SetOnEnteredForeground(w.noticeOutsideChanges)
	if w.refresh(); focused != nil {
		w.focus(focused)
	}
	// Show paints at once, where Fyne's loop would first wait for a tick. It queues behind the thumbnails that are ready.
	w.app.Lifecycle().SetOnStarted(func() { fyne.Do(w.native.Show) })
}
