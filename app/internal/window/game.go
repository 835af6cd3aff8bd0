package window

import (
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/search"
	"rummage/app/internal/window/command"
	"rummage/app/internal/window/folder"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/tab"
	"rummage/app/internal/workspace"
)

// browserOf is the whole game that a page has: a folder's, or that which covers a disc's tab. It may be nil.
func browserOf(p pages.Page) *folder.Browser {
	switch p := p.(type) {
	case *folder.Page:
		return p.Browser
	case *tab.Tab:
		b, _ := p.Cover().(*folder.Browser)
		return b
	}
	return nil
}

// frontGame is the whole game that shows, or nil.
func frontGame(w *Window) *folder.Browser {
	if t := w.front(); t != nil && !t.Covered() {
		return nil
	}
	return browserOf(w.pages.Current)
}

func gameHooks(w *Window) folder.Hooks {
	named := func(label string) *command.Command { return w.menus.Named(label) }
	return folder.Hooks{
		Changed: w.refresh, Key: w.unusedKey,
		Visit: func(path, key string) { w.Opener.Visit(path, func(a *workspace.Archive) { a.GoToNamed(key) }) },
		Menu: func(at fyne.Position) {
			w.menus.PopUp(menu{
				named("Open in a tab"), nil, named("Export…"), named("Export raw bytes…"), nil,
				named(replaceEverywhere),
			}, at)
		},
	}
}

// coverDisc gives a disc's tab the whole game, and starts on that if the disc has archives.
func coverDisc(w *Window, t *tab.Tab) {
	if t.Source.Family.IsDisc() {
		b := folder.NewBrowser(t.Context, catalog.OfDisc(t.Archive.Doc, w.Workspace.Store), w.cache.Part(), gameHooks(w))
		t.SetCover(b, slices.ContainsFunc(t.Source.Entries(), search.IsNamedAsArchive))
	}
}

const replaceEverywhere = "Replace everywhere…"

// replaceEverywhereCommand goes from an archive's tab to the game that it lies in.
func replaceEverywhereCommand(w *Window) *command.Command {
	return w.onTab(replaceEverywhere, "Ctrl+Shift+R", func(t *tab.Tab) {
		path, e := t.Archive.State.Path(), t.Archive.Tree.One()
		at := slices.IndexFunc(w.pages.All, func(p pages.Page) bool {
			return browserOf(p) != nil && browserOf(p).Replacer.Holds(path)
		})
		if at < 0 {
			open := parts.Action{Label: "Open a folder…", Run: w.Opener.AskForFolder}
			t.Banner.Say(parts.Info, "To find the copies of "+e.Name+", open the game's folder or disc too.", open)
			return
		}
		game := w.pages.All[at]
		if disc, isDisc := game.(*tab.Tab); isDisc {
			disc.SetCovered(true)
		}
		w.pages.Leave()
		w.pages.Show(game)
		browserOf(game).Replacer.ReplaceEntry(path, e)
	}, oneEntry, onDisk)
}

func discFaceCommand(w *Window) *command.Command {
	isDisc := func(t *tab.Tab) bool { return t.Cover() != nil }
	return w.onTab("Whole game or the disc's files", "Ctrl+6", func(t *tab.Tab) { t.SetCovered(!t.Covered()) }, isDisc)
}

// routeToGames has the commands that suit a whole game act on the one in front.
func routeToGames(w *Window) {
	type browser = *folder.Browser
	// While takes does not hold, the command is as it was.
	routeIf := func(takes func(browser) bool, label string, run func(browser), applies func(browser) bool) {
		c := w.menus.Named(label)
		usualRun, usuallyApplies := c.Run, c.Enabled
		c.Run = func() {
			if b := frontGame(w); b != nil && takes(b) {
				run(b)
			} else {
				usualRun()
			}
		}
		c.Enabled = func() bool {
			if b := frontGame(w); b != nil && takes(b) {
				return applies(b)
			}
			return usuallyApplies()
		}
	}
	always := func(browser) bool { return true }
	route := func(label string, run func(browser), applies func(browser) bool) {
		routeIf(always, label, run, applies)
	}
	export := func(o asset.ExportOptions) func(browser) { return func(b browser) { b.Export(o) } }
	one := func(b browser) bool { return b.Results.One() != nil }
	previewing := func(b browser) bool { return b.Results.Previewing() }
	listing := func(b browser) bool { return b.HasAssets() && !previewing(b) }
	zooms := func(b browser) bool {
		return b.Results.ShowsTiles() || previewing(b) && b.Results.One().Type.Kind == asset.Sounds
	}

	route("Export…", export(asset.ExportOptions{}), browser.HasAssets)
	route("Export raw bytes…", export(asset.ExportOptions{Raw: true}), browser.HasAssets)
	route("Export with animations as GIF…", export(asset.ExportOptions{GIF: true}), browser.HasAssets)
	route("Export everything…", browser.ExportEverything, browser.HasAssets)
	for _, label := range []string{"Replace…", replaceEverywhere} {
		route(label, func(b browser) { b.Replacer.Replace() }, one)
	}
	route("Open in a tab", browser.OpenInTab, browser.CanOpen)
	route("Select all", func(b browser) { b.Results.SelectAll() }, browser.HasAssets)
	route("Filter by type…", func(b browser) { b.Sidebar.OfferTypes() }, always)
	route("Unfold all", func(b browser) { b.Sidebar.SetAllOpen(true) }, always)
	route("Fold all", func(b browser) { b.Sidebar.SetAllOpen(false) }, always)
	route("Tiles or table", func(b browser) { b.Results.ToggleView() }, listing)
	route("Zoom in", func(b browser) { b.Results.Zoom(1) }, zooms)
	route("Zoom out", func(b browser) { b.Results.Zoom(-1) }, zooms)
	route("Play or pause", func(b browser) { b.Results.Viewer.Toggle() }, previewing)
	for _, mode := range []workspace.Mode{workspace.Preview, workspace.Hex} {
		route(string(mode), func(b browser) { b.Results.SetMode(mode) }, one)
	}
	inText := func(b browser) bool { return b.Results.Viewer.Editor() != nil && !b.Results.Viewer.Editor().Finding() }
	routeIf(inText, "Search", func(b browser) { b.Results.Viewer.Editor().Find() }, always)
	routeIf(previewing, "Back", func(b browser) { b.Results.Back() }, always)
	undoes := func(b browser) bool { return b.Replacer.Undoes() }
	routeIf(undoes, "Undo", func(b browser) { b.Replacer.Undo() }, func(b browser) bool { return b.Replacer.CanUndo() })
	routeIf(undoes, "Redo", func(b browser) { b.Replacer.Redo() }, func(b browser) bool { return b.Replacer.CanRedo() })
}
