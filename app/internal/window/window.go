// Package window is Rummage's desktop face. It makes the parts of the screen, which are the packages below it,
// and joins their callbacks. No part knows the window.
//
// All of it runs on the UI thread, but for the functions that are handed to a viewer.Task or to an archive's jobs.
package window

import (
	"cmp"
	"context"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/document"
	"rummage/app/internal/window/actions"
	"rummage/app/internal/window/command"
	"rummage/app/internal/window/mods"
	"rummage/app/internal/window/opening"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/assets/theme"
	"rummage/internal/uithread"
	"rummage/preview"
	"rummage/preview/control"
)

// Options are what a window starts with.
type Options struct {
	Paths  []string
	Select string // an entry of the first path
	Demo   bool

	Player       preview.Player
	Launch       pages.Launcher
	Clipboard    workspace.Clipboard
	Documents    func() string
	Store        document.Store
	DemoFolder   string
	SettingsPath string // the mods and the choice of emulators are kept beside it
	CacheFolder  string
	// DesktopSchemes tells whether the desktop is light or dark, where Fyne does not know. It may be nil.
	DesktopSchemes <-chan theme.Choice
}

// Window is the one window.
type Window struct {
	pages.Services
	Opener *opening.Opener

	app       fyne.App
	native    fyne.Window
	pages     *pages.Set
	menus     *command.Menus
	modder    *mods.Modder
	cache     *viewer.Cache
	root, top *fyne.Container

	desktopScheme theme.Choice // empty until it is known
	soundSaving   control.Timer
}

// New shows the window and begins to open what it was given. It is for the caller to run the app.
func New(app fyne.App, o Options) *Window {
	w := &Window{app: app, cache: viewer.NewCache()}
	w.Settings = remembered.Load(o.SettingsPath)
	w.followDesktop(o.DesktopSchemes)
	w.applyTheme()
	w.native = app.NewWindow("Rummage")
	w.makeServices(o)
	w.build(o)
	if o.Demo {
		w.Opener.OpenDemo()
	}
	if len(o.Paths) > 0 {
		// A file that opens at once has its thumbnails decoded while Show makes the OpenGL window.
		moment, cancel := context.WithTimeout(context.Background(), 25*time.Millisecond)
		defer cancel()
		w.Opener.OpenAt(o.Paths, func(a *workspace.Archive) { a.GoToNamed(o.Select) }).Await(moment.Done())
	} else {
		w.pages.Show(nil)
	}
	w.native.Show()
	w.Opener.OfferRecoveries(o.Store.Recoveries())
	// Show paints at once, where Fyne's loop would wait for a tick. It queues behind the thumbnails that are ready.
	app.Lifecycle().SetOnStarted(func() { uithread.Do(w.native.Show) })
	app.Lifecycle().SetOnExitedForeground(func() { restAnimations(w, true) })
	app.Lifecycle().SetOnEnteredForeground(func() {
		restAnimations(w, false)
		if t := w.front(); t != nil {
			actions.NoticeOutsideChange(t.Context)
		}
		if game := frontGame(w); game != nil {
			game.Refresh()
		}
	})
	return w
}

func (w *Window) makeServices(o Options) {
	order := outline.Order(cmp.Or(w.Settings.Text(remembered.Order), string(outline.ByName)))
	w.Workspace = workspace.New(o.Store, order, uithread.Do)
	w.Workspace.OnChanged = w.refresh
	w.Workspace.KeepPalette(w.Settings.Palette())
	w.Workspace.SetGrouping(outline.Grouping(w.Settings.Text(remembered.Grouping)))
	w.Workspace.CodePages = w.Settings
	w.Dialogs = &parts.Dialogs{Canvas: w.native.Canvas()}
	w.Launch, w.Clipboard, w.Documents = o.Launch, o.Clipboard, o.Documents
	w.MakeMod = func() { w.modder.Make(modSubject(w)) }
	w.SaveOther = func(a *workspace.Archive) {
		if t := w.tabOf(a); t != nil {
			w.pages.Show(t)
			actions.Save(t.Context)
		}
	}
	w.Pick = picker.New(w.Dialogs)
	w.Speaker = preview.NewSpeaker(o.Player, w.Settings.Sound())
	w.Speaker.OnChanged = func(preview.SoundSettings) {
		w.refresh()
		w.soundSaving.After(time.Second/2, w.saveSound) // once a drag of the volume has ended
	}
}

func (w *Window) build(o Options) {
	w.pages = pages.NewSet(w.closePage)
	banner, offers := parts.NewBanner(w.Dialogs), parts.NewBanner(w.Dialogs)
	banner.OnResized, offers.OnResized = w.rearrange, w.rearrange
	w.Opener = &opening.Opener{
		Services: &w.Services, Pages: w.pages, Banner: banner, Offers: offers, DemoFolder: o.DemoFolder,
		ArchivePage: w.archivePage, FolderPage: w.folderPage, AskToClose: w.askToClose,
	}
	w.modder = newModder(w, o, banner)
	w.pages.Start, w.pages.OnChanged = w.Opener.StartPage, w.refresh
	w.menus = command.Install(w.native, w.Dialogs, menus(w))
	w.menus.OnRun = w.refresh
	routeToGames(w)
	w.pages.Strip.OnMenu = func(at fyne.Position) {
		w.menus.PopUp(menu{w.menus.Named("Close tab"), w.menus.Named("Close the other tabs")}, at)
	}
	w.top = w.pages.Strip.Beside(w.menus.Toolbar(tools()))
	w.root = parts.Column(2, parts.Pad(w.top, 3, 6), widget.NewSeparator(), w.pages.Front.Container,
		offers.Container, banner.Container)

	w.native.SetPadded(false)
	w.native.SetContent(w.root)
	width, height := w.Settings.Number(remembered.WindowWidth, 1200), w.Settings.Number(remembered.WindowHeight, 740)
	w.native.Resize(fyne.NewSize(float32(max(width, 640)), float32(max(height, 400))))
	w.native.SetMaster()
	w.native.SetCloseIntercept(w.quit)
	w.native.SetOnDropped(w.dropped)
	w.native.Canvas().SetOnTypedKey(w.typedKey)
}

// quit asks about the archives from the last, so that one within another is saved into it first.
func (w *Window) quit() {
	if w.Dialogs.Top() != nil {
		return
	}
	w.Settings.SetNumber(remembered.WindowWidth, float64(w.native.Canvas().Size().Width))
	w.Settings.SetNumber(remembered.WindowHeight, float64(w.native.Canvas().Size().Height))
	w.saveSound()
	next := w.Close
	for _, a := range w.Workspace.Archives() {
		t, after := w.tabOf(a), next
		next = func() { actions.ConfirmClose(t.Context, after) }
	}
	next()
}

// Close lets go of everything, and asks nothing.
func (w *Window) Close() {
	w.modder.Stop()
	w.pages.Show(nil)
	for _, p := range slices.Clone(w.pages.All) {
		w.pages.Remove(p)
	}
	w.Workspace.Close()
	w.native.Close()
}

// refresh brings the title, the tabs and the commands into line with the pages.
func (w *Window) refresh() {
	title := "Rummage"
	if p := w.pages.Current; p != nil {
		title = p.Tab().Text() + " - Rummage"
	}
	if title != w.native.Title() {
		w.native.SetTitle(title)
	}
	if w.pages.UpdateStrip() {
		w.rearrange()
	}
	w.menus.Update()
}

func (w *Window) rearrange() {
	parts.Rearrange(w.root)
	parts.Rearrange(w.top)
}

// typedKey takes the keys that no widget has the focus for.
func (w *Window) typedKey(key *fyne.KeyEvent) {
	if dialog := w.Dialogs.Top(); dialog != nil {
		dialog.TypedKey(key)
	} else if key.Name == fyne.KeyF1 || key.Name == fyne.KeyF5 {
		w.menus.TypedKey(key)
	} else if w.pages.Current != nil && w.native.Canvas().Overlays().Top() == nil {
		w.pages.Current.TypedKey(key)
	}
}

// unusedKey takes the keys that a page has no use for.
func (w *Window) unusedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		w.Opener.Banner.Clear()
	}
	w.menus.TypedKey(key)
}

func (w *Window) saveSound() {
	w.soundSaving.Stop()
	w.Settings.SetSound(w.Speaker.Settings())
}

func (w *Window) theme() theme.Choice {
	return cmp.Or(theme.Choice(w.Settings.Text(remembered.Theme)), theme.System)
}

func (w *Window) applyTheme() {
	choice := w.theme()
	if choice == theme.System {
		choice = cmp.Or(w.desktopScheme, choice)
	}
	w.app.Settings().SetTheme(theme.New(choice))
}

// followDesktop waits a moment for the desktop's first answer, so that the window does not start in the wrong colours.
func (w *Window) followDesktop(schemes <-chan theme.Choice) {
	if schemes == nil {
		return
	}
	select {
	case w.desktopScheme = <-schemes:
	case <-time.After(50 * time.Millisecond):
	}
	go func() {
		for scheme := range schemes {
			uithread.Do(func() {
				w.desktopScheme = scheme
				w.applyTheme()
			})
		}
	}()
}
