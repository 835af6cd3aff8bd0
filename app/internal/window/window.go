// Package window is Rummage's desktop face: tabs of archives, each a tree beside a
// preview. It holds no rule about archives; those are in content and document.
//
// All of it runs on the UI thread, but for the functions that are handed to a
// viewer.Task or to a tab's jobs, and for the building of the first page in [New].
package window

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/preview"
	"rummage/preview/control"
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
	// DesktopSchemes tells whether the desktop is light or dark, where Fyne does not know. It may be nil.
	DesktopSchemes <-chan theme.Choice
}

// Window is the one window.
type Window struct {
	Options
	app    fyne.App
	native fyne.Window
	launch *launch // nil once the native window holds the widgets

	settings      settings
	desktopScheme theme.Choice // empty until it is known
	soundSaving   control.Timer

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
	loop      asset.LoopChoice // for dropped sounds; it lasts for one run
}

func (w *Window) build() {
	w.front, w.strip, w.dialogs = parts.NewSlot(), parts.NewStrip(), &parts.Dialogs{Canvas: w.native.Canvas()}
	w.pick = picker.New(w.dialogs)
	w.speaker = preview.NewSpeaker(w.Player, w.settings.sound())
	w.speaker.OnChanged = func(preview.SoundSettings) {
		w.refresh()
		w.soundSaving.After(soundSavingDelay, w.saveSound)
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
	w.saveSound()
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
	if w.launch == nil && title != w.native.Title() {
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
	if w.launch != nil {
		w.launch.focused = widget
	} else if w.dialogs.Top() == nil {
		w.native.Canvas().Focus(widget)
	}
}

func (w *Window) noticeOutsideChanges() {
	if t := w.archive(); t != nil {
		t.noticeOutsideChange()
	}
}
