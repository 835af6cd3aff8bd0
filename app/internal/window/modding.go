package window

import (
	"path/filepath"

	"rummage/app/internal/mod"
	"rummage/app/internal/window/changes"
	"rummage/app/internal/window/folder"
	"rummage/app/internal/window/mods"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/tab"
)

func newModder(w *Window, o Options, banner *parts.Banner) *mods.Modder {
	return &mods.Modder{
		Services: &w.Services, Pages: w.pages, Banner: banner, Cache: w.cache,
		DataFolder: filepath.Dir(o.SettingsPath), CacheFolder: o.CacheFolder,
		Open: func(path string) { w.Opener.Open(path) }, OnKey: w.unusedKey,
	}
}

// modSubject is what the page in front shows of a game.
func modSubject(w *Window) mods.Subject {
	switch p := w.pages.Current.(type) {
	case *tab.Tab:
		return mods.Subject{Path: p.Archive.State.Path(), Archive: p.Archive}
	case *changes.Page:
		return mods.Subject{Path: p.Of.State.Path(), Archive: p.Of, Against: p.Against()}
	case *folder.Page:
		return mods.Subject{Path: p.Path}
	case *mods.Page:
		return mods.Subject{Path: p.Game}
	}
	return mods.Subject{}
}

// takesMods reports whether a zip that is dropped on the page in front is a mod, and not a file to add.
func takesMods(w *Window) bool {
	t := w.front()
	if t == nil {
		return true
	}
	state := t.Archive.State
	return mod.IsDisc(state.Contents) || t.Source.Family.MergesMods && state.File != nil && state.File.Nested()
}

func modsMenu(w *Window) menu {
	hasSubject := func() bool { return modSubject(w).Path != "" }
	onSubject := func(run func(*mods.Modder, mods.Subject)) func() {
		return func() {
			if t := w.front(); t != nil {
				t.Stage.ApplyTyping()
			}
			run(w.modder, modSubject(w))
		}
	}
	page := func() *mods.Page {
		p, _ := w.pages.Current.(*mods.Page)
		return p
	}
	onPage := func() bool { return page() != nil }
	showMods := func() { w.modder.ShowMods(modSubject(w)) }
	onMod := func() bool { return onPage() && page().OnMod() }
	return menu{
		{Label: "Play the game", Key: "F5", Run: onSubject((*mods.Modder).Play), Enabled: hasSubject},
		{Label: "Make a mod…", Key: "Ctrl+Shift+M", Run: onSubject((*mods.Modder).Make), Enabled: hasSubject},
		nil,
		{Label: "This game's mods", Key: "Ctrl+Shift+G", Run: showMods, Enabled: hasSubject},
		{Label: "Add mods…", Run: func() { page().AskForMods() }, Enabled: onPage},
		{Label: "Move the mod earlier", Key: "Ctrl+Up", Run: func() { page().Step(-1) }, Enabled: onMod},
		{Label: "Move the mod later", Key: "Ctrl+Down", Run: func() { page().Step(1) }, Enabled: onMod},
		{Label: "Save a copy with the mods…", Run: func() { page().AskToApply() }, Enabled: onPage},
		nil,
		{Label: "Emulators…", Run: w.modder.ChooseEmulator},
	}
}
