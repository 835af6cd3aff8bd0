// Package window is Rummage's desktop face: tabs of archives, each a tree beside a
// preview. It holds no rule about archives; those are in content and document.
//
// All of it runs on the UI thread, but for the functions that are handed to a
// viewer.Task or to a tab's jobs.
package window

import (
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/content/sounds"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/viewer"
	"rummage/preview"
)

// Options are what a window starts with.
type Options struct {
	Paths  []string
	Select string // an entry of the first path
	Demo   bool

	Player       preview.Player
	Store        document.Store
	DemoFolder   string
	SettingsPath string
}

// Window is the one window.
type Window struct {
	Options
	app    fyne.App
	native fyne.Window

	settings settings
	speaker  *preview.Speaker
	cache    *viewer.Cache
	dialogs  *parts.Dialogs
	pick     picker.Picker
	commands *commands

	root, top *fyne.Container
	toolbar   *toolbar
	strip     *parts.Strip
	front     parts.Slot
	banner    *parts.Banner // for what concerns no tab
	offers    *parts.Banner // for changes that outlived a crash
	start     *startPage

	pages     []page
	current   page // nil on the start page
	opening   int  // how many files are on their way to a tab
	history   history
	clipboard clipboard
	scratch   scratch
	loop      sounds.LoopChoice // for dropped sounds; it lasts for one run
}

// New shows the window and begins to open what it was given. It is for the caller to run the app.
func New(app fyne.App, o Options) *Window {
	w := &Window{Options: o, app: app, settings: settings{remembered.Load(o.SettingsPath)}, cache: viewer.NewCache()}
	w.applyTheme()
	w.showEmpty()
	w.build()
	w.commands.install(w.native)
	w.native.SetContent(w.root)
	w.native.Resize(w.settings.windowSize())
	w.native.SetMaster()
	w.native.SetCloseIntercept(w.quit)
	w.native.SetOnDropped(w.dropped)
	w.native.Canvas().SetOnTypedKey(w.typedKey)
	app.Lifecycle().SetOnEnteredForeground(w.noticeOutsideChanges)

	w.open(o.Paths, o.Select)
	if o.Demo {
		w.openDemo()
	}
	w.bringForward(nil)
	w.offerRecoveries(o.Store.Recoveries())
	return w
}

// showEmpty makes the OpenGL window, which is most of a start and uses one core. Fyne loads its fonts on another.
func (w *Window) showEmpty() {
	var fonts sync.WaitGroup
	defer fonts.Wait()
	fonts.Go(func() {
		for _, style := range []fyne.TextStyle{{}, {Bold: true}} {
			fyne.MeasureText("M", 1, style)
		}
	})
	w.native = w.app.NewWindow("Rummage")
	w.native.SetPadded(false)
	w.native.Resize(w.settings.windowSize())
	w.native.Show()
}

func (w *Window) build() {
	w.front, w.strip, w.dialogs = parts.NewSlot(), parts.NewStrip(), &parts.Dialogs{Canvas: w.native.Canvas()}
	w.pick = picker.New(w.dialogs)
	w.speaker = preview.NewSpeaker(w.Player, w.settings.sound())
	w.speaker.OnChanged = func(s preview.SoundSettings) {
		w.settings.setSound(s)
		w.refresh()
	}
	w.commands = newCommands(w)
	w.toolbar, w.start = newToolbar(w.commands), newStartPage(w)
	w.banner, w.offers = parts.NewBanner(w.dialogs), parts.NewBanner(w.dialogs)
	w.strip.OnPicked = func(index int) { w.bringForward(w.pages[index]) }
	w.strip.OnClosed = func(index int) { w.closePage(w.pages[index], func() {}) }

	w.top = w.strip.Beside(w.toolbar.Container)
	w.root = parts.Column(2, parts.Pad(w.top, 3, 6), widget.NewSeparator(), w.front.Container, w.offers.Container, w.banner.Container)
	w.banner.OnResized, w.offers.OnResized = w.rearrange, w.rearrange
}

// quit closes the tabs from the last, so that an archive within another is saved into it first.
func (w *Window) quit() {
	if w.dialogs.Top() != nil {
		return
	}
	w.settings.setWindowSize(w.native.Canvas().Size())
	var confirm func(tabs []*archiveTab)
	confirm = func(tabs []*archiveTab) {
		if last := len(tabs) - 1; last >= 0 {
			tabs[last].confirmClose(func() { confirm(tabs[:last]) })
			return
		}
		if w.current != nil {
			w.current.hidden()
		}
		for _, p := range w.pages {
			p.release()
		}
		w.pages, w.current = nil, nil
		w.scratch.remove()
		w.native.Close()
	}
	confirm(w.archives())
}

// archivesChanged has every tab read its companions anew: one may have been opened,
// closed or edited. It also lets go of their files, which Windows could not save over.
func (w *Window) archivesChanged() {
	for _, t := range w.archives() {
		t.renewSources()
	}
}

// refresh brings the title, the tabs and the commands into line with the pages.
func (w *Window) refresh() {
	tabs, title := make([]parts.Tab, len(w.pages)), "Rummage"
	for at, p := range w.pages {
		tabs[at] = p.tab()
		if p == w.current {
			title = tabs[at].Title + map[bool]string{true: " •"}[tabs[at].Changed] + " - Rummage"
		}
	}
	if title != w.native.Title() {
		w.native.SetTitle(title)
	}
	if w.strip.Set(tabs, slices.Index(w.pages, w.current)) {
		w.rearrange()
	}
	w.commands.update()
	w.toolbar.update()
}

func (w *Window) rearrange() {
	parts.Rearrange(w.root)
	parts.Rearrange(w.top)
}

// typedKey takes the keys that no widget has the focus for.
func (w *Window) typedKey(key *fyne.KeyEvent) {
	if dialog := w.dialogs.Top(); dialog != nil {
		dialog.TypedKey(key)
	} else if key.Name == fyne.KeyF1 {
		w.showShortcuts()
	} else if w.current != nil && w.native.Canvas().Overlays().Top() == nil {
		w.current.typedKey(key)
	}
}

// focus gives a page's widget the keyboard, unless a dialog has it.
func (w *Window) focus(widget fyne.Focusable) {
	if w.dialogs.Top() == nil {
		w.native.Canvas().Focus(widget)
	}
}

func (w *Window) noticeOutsideChanges() {
	if t := w.archive(); t != nil {
		t.noticeOutsideChange()
	}
}
