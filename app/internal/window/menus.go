package window

import (
	"slices"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/games"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/picker"
	"rummage/assets/theme"
)

// condition is something true of the archive in front.
type condition func(*archiveTab) bool

// onArchive makes a command for the archive in front, which applies where all conditions hold.
func (w *Window) onArchive(label string, shortcut fyne.KeyboardShortcut, run func(*archiveTab), conditions ...condition) *command {
	return &command{label: label, shortcut: shortcut, run: func() { run(w.archive()) }, enabled: func() bool {
		t := w.archive()
		return t != nil && !slices.ContainsFunc(conditions, func(holds condition) bool { return !holds(t) })
	}}
}

func onDisk(t *archiveTab) bool      { return t.state.File != nil }
func isContainer(t *archiveTab) bool { return !content.IsLoose(t.state.Contents) }
func notEmpty(t *archiveTab) bool    { return len(t.state.Contents.Entries()) > 0 }
func oneEntry(t *archiveTab) bool    { return t.tree.One() != nil }
func hasPlaces(t *archiveTab) bool   { return t.state.Contents.Format.PlaceNoun != "" }
func hasLayers(t *archiveTab) bool   { return t.state.Contents.Format.PlaceTypes != nil }
func onEntries(t *archiveTab) bool   { return t.tree.Lead().Kind == outline.Entry }
func onPlace(t *archiveTab) bool     { return t.tree.Lead().Kind == outline.Place && !t.tree.Several() }
func removable(t *archiveTab) bool   { return onEntries(t) || t.tree.Lead().Kind == outline.Place }
func isChanged(t *archiveTab) bool   { return oneEntry(t) && t.changed(t.tree.One().Key) }
func onGroup(t *archiveTab) bool     { return onPlace(t) || t.tree.Lead().Kind == outline.Root }

func isKind(kinds ...*asset.Kind) condition {
	return func(t *archiveTab) bool { return oneEntry(t) && slices.Contains(kinds, games.KindOf(t.tree.One())) }
}

func offers(mode string) condition {
	return func(t *archiveTab) bool { return slices.Contains(t.stage.offered(), mode) }
}

func newCommands(w *Window) *commands {
	c := &commands{w: w, recent: &command{label: "Open recent", enabled: func() bool { return len(w.settings.recent()) > 0 }}}
	m := &menus{Window: w, commands: c}
	c.menus = []*command{
		{label: "File", children: m.file()},
		{label: "Edit", children: m.edit()},
		{label: "View", children: m.view()},
		{label: "Help", children: []*command{
			{label: "Keyboard shortcuts", shortcut: key(fyne.KeyF1, 0), run: w.showShortcuts},
			{label: "Open the demo", run: w.openDemo},
			{label: "About Rummage", run: w.showAbout},
		}},
	}
	c.tools = slices.Concat(m.viewTools, []tool{{}}, m.fileTools[:2], []tool{{}}, m.editTools[:2], []tool{{}}, m.fileTools[2:], m.editTools[2:], []tool{{}})
	c.context = slices.Concat(m.viewContext, []*command{nil}, m.fileContext, []*command{nil}, m.editContext)
	return c
}

// menus gathers, as each menu is made, what it lends to the toolbar and to a right click.
type menus struct {
	*Window
	commands                              *commands
	fileTools, editTools, viewTools       []tool
	fileContext, editContext, viewContext []*command
}

func (m *menus) file() []*command {
	w := m.Window
	export := func(o content.ExportOptions) func(*archiveTab) { return func(t *archiveTab) { t.askToExport(o) } }
	open := &command{label: "Open…", shortcut: key(fyne.KeyO, ctrl), run: func() { w.askToOpen(picker.Files, "Open") }}
	save := w.onArchive("Save", key(fyne.KeyS, ctrl), func(t *archiveTab) { t.save(func() {}) })
	exports := []*command{
		w.onArchive("Export…", key(fyne.KeyE, ctrl), export(content.ExportOptions{}), notEmpty),
		w.onArchive("Export raw bytes…", key(fyne.KeyE, ctrl|shift), export(content.ExportOptions{ExportOptions: asset.ExportOptions{Raw: true}}), notEmpty),
		w.onArchive("Export with animations as GIF…", nil, export(content.ExportOptions{ExportOptions: asset.ExportOptions{GIF: true}}), notEmpty,
			func(t *archiveTab) bool {
				return t.state.Contents.Format.NamesAreFiles && (!oneEntry(t) || isKind(asset.Pictures)(t))
			}),
	}
	m.fileTools = []tool{{open, "Open", fynetheme.FolderOpenIcon()}, {save, "Save", fynetheme.DocumentSaveIcon()}, {exports[0], "Export", theme.ExportIcon}}
	m.fileContext = exports
	return slices.Concat([]*command{
		{label: "New…", shortcut: key(fyne.KeyN, ctrl), run: w.askForNewArchive},
		{label: "New from a folder…", run: w.askForFolderToPack},
		open,
		{label: "Open a folder…", shortcut: key(fyne.KeyO, ctrl|shift), run: func() { w.askToOpen(picker.Folder, "Open a game's folder") }},
		m.commands.recent, nil,
		save,
		w.onArchive("Save as…", key(fyne.KeyS, ctrl|shift), func(t *archiveTab) { t.saveAs(func() {}) }), nil,
	}, exports, []*command{
		w.onArchive("Export everything…", nil, func(t *archiveTab) { t.askToExportEntries(t.state.Contents.Entries(), content.ExportOptions{}) }, notEmpty),
		w.onArchive("Unpack to a folder…", nil, (*archiveTab).askToUnpack, isContainer), nil,
		w.onArchive("Compare with its backup", key(fyne.KeyD, ctrl), (*archiveTab).compareWithBackup, onDisk),
		w.onArchive("Compare with…", key(fyne.KeyD, ctrl|shift), (*archiveTab).askToCompare),
		w.onArchive("Check for problems", nil, (*archiveTab).check, onDisk), nil,
		{label: "Close tab", shortcut: key(fyne.KeyW, ctrl), run: func() { w.closePage(w.current, func() {}) }, enabled: func() bool { return w.current != nil }},
		{label: "Quit", shortcut: key(fyne.KeyQ, ctrl), run: w.quit},
	})
}

func (m *menus) edit() []*command {
	w := m.Window
	// While a job runs, what can be undone is not known yet.
	undo := w.onArchive("Undo", &fyne.ShortcutUndo{}, (*archiveTab).undo, func(t *archiveTab) bool { return t.state.Undo != "" || t.jobs.busy() })
	redo := w.onArchive("Redo", &fyne.ShortcutRedo{}, (*archiveTab).redo, func(t *archiveTab) bool { return t.state.Redo != "" || t.jobs.busy() })
	replace := w.onArchive("Replace…", key(fyne.KeyR, ctrl), (*archiveTab).askToReplace, oneEntry)
	add := w.onArchive("Add files…", key(fyne.KeyI, ctrl), (*archiveTab).askToAdd, isContainer)
	m.editTools = []tool{{undo, "Undo", fynetheme.ContentUndoIcon()}, {redo, "Redo", fynetheme.ContentRedoIcon()}, {replace, "Replace", theme.ReplaceIcon}, {add, "Add", fynetheme.ContentAddIcon()}}
	change := []*command{
		replace,
		w.onArchive("Edit the text", nil, func(t *archiveTab) { t.activate(t.tree.One()) }, isKind(asset.Texts)),
		w.onArchive("Edit in another program", nil, func(t *archiveTab) { t.editOutside(t.tree.One()) }, oneEntry),
		w.onArchive("Revert", nil, func(t *archiveTab) { t.revert(t.changes[t.tree.One().Key]) }, isChanged), nil,
	}
	arrange := []*command{
		w.onArchive("Copy", &fyne.ShortcutCopy{}, (*archiveTab).copy, removable),
		w.onArchive("Paste", &fyne.ShortcutPaste{}, (*archiveTab).paste, isContainer, func(*archiveTab) bool { return w.clipboard.usable() }),
		w.onArchive("Rename…", key(fyne.KeyF2, 0), (*archiveTab).askToRename, oneEntry, isContainer),
		w.onArchive("Move to…", key(fyne.KeyM, ctrl), (*archiveTab).askToMove, onEntries, hasPlaces),
		w.onArchive("Remove", key(fyne.KeyDelete, 0), (*archiveTab).remove, removable, isContainer), nil,
	}
	layers := []*command{
		w.onArchive("Add a layer…", nil, (*archiveTab).askToAddLayer, hasLayers),
		w.onArchive("Move the layer up", key(fyne.KeyUp, alt), func(t *archiveTab) { t.stepLayer(-1) }, hasLayers, onPlace),
		w.onArchive("Move the layer down", key(fyne.KeyDown, alt), func(t *archiveTab) { t.stepLayer(1) }, hasLayers, onPlace),
	}
	m.editContext = slices.Concat(change, arrange, []*command{w.onArchive(add.label, nil, (*archiveTab).askToAdd, isContainer, onGroup)}, layers[1:])
	return slices.Concat([]*command{undo, redo, nil}, change, []*command{
		add,
		w.onArchive("Add a folder…", nil, func(t *archiveTab) { t.askToDrop(picker.Folder, "Add a folder") }, isContainer),
		w.onArchive("Add as a type…", nil, (*archiveTab).askToAddAs, isContainer),
		{label: "When converting", children: m.conversions()}, nil,
	}, arrange, []*command{
		{label: "Layers", children: layers, enabled: layers[0].enabled},
		w.onArchive("Select all", &fyne.ShortcutSelectAll{}, (*archiveTab).selectAll, notEmpty),
		w.onArchive("Filter by type…", key(fyne.KeyT, ctrl), func(t *archiveTab) { t.sidebar.offerTypes() }, notEmpty),
		{label: "Search", shortcut: key(fyne.KeyF, ctrl), run: w.focusSearch, enabled: func() bool { return w.current != nil }},
	})
}

func (m *menus) conversions() []*command {
	w := m.Window
	setting := func(label, key string) *command {
		return &command{label: label, run: func() { w.settings.SetFlag(key, !w.settings.Flag(key)) }, checked: func() bool { return w.settings.Flag(key) }}
	}
	loop := func(label string, choice asset.LoopChoice) *command {
		return &command{label: label, run: func() { w.loop = choice }, checked: func() bool { return w.loop == choice }}
	}
	return []*command{
		setting("Pictures keep their own size", keepSizeKey), setting("Pictures keep their transparency", keepAlphaKey), nil,
		loop("Sounds loop if they did", asset.LoopKeep), loop("Sounds loop", asset.LoopOn), loop("Sounds play once", asset.LoopOff),
	}
}

func (m *menus) view() []*command {
	w, h := m.Window, &m.history
	mode := func(name string, number fyne.KeyName) *command {
		return w.onArchive(name, key(number, ctrl), func(t *archiveTab) { t.stage.setMode(name) }, offers(name))
	}
	order := func(label string, order outline.Order) *command {
		return &command{label: label, run: func() { w.setOrder(order) }, checked: func() bool { return w.settings.order() == order }}
	}
	look := func(label string, choice theme.Choice) *command {
		return &command{label: label, run: func() { w.setTheme(choice) }, checked: func() bool { return w.settings.theme() == choice }}
	}
	severalTabs := func() bool { return len(w.pages) > 1 }
	back := &command{label: "Back", shortcut: key(fyne.KeyLeft, alt), run: func() { w.retrace(&h.back, &h.forward) }, enabled: func() bool { return len(h.back) > 0 }}
	forward := &command{label: "Forward", shortcut: key(fyne.KeyRight, alt), run: func() { w.retrace(&h.forward, &h.back) }, enabled: func() bool { return len(h.forward) > 0 }}
	play := w.onArchive("Play or pause", key(fyne.KeySpace, 0), func(t *archiveTab) { t.stage.toggle(false) }, isKind(asset.Sounds, asset.SoundTables, asset.Pictures))
	nested := w.onArchive("Open in a tab", nil, func(t *archiveTab) { t.openNested(t.tree.One()) }, isKind(asset.Archives))
	m.viewTools, m.viewContext = []tool{{back, "", fynetheme.NavigateBackIcon()}, {forward, "", fynetheme.NavigateNextIcon()}}, []*command{nested}
	return []*command{
		back, forward, nil,
		mode(previewMode, fyne.Key1), mode(hexMode, fyne.Key2), mode(compareMode, fyne.Key3),
		w.onArchive("Level in 3D", key(fyne.KeyL, ctrl), (*archiveTab).showLevel, func(t *archiveTab) bool { return t.tree.HasLevel() }),
		nested, nil,
		play,
		w.onArchive("Play it as it was", key(fyne.KeySpace, shift), func(t *archiveTab) { t.stage.toggle(true) }, isKind(asset.Sounds), offers(compareMode)),
		{label: "Play on selection", shortcut: key(fyne.KeyP, ctrl), run: w.togglePlayOnSelection, checked: func() bool { return w.speaker.Settings().PlayOnSelection }}, nil,
		w.onArchive("Unfold all", key(fyne.KeyU, ctrl), func(t *archiveTab) { t.sidebar.foldAll(true) }, hasPlaces),
		w.onArchive("Fold all", key(fyne.KeyU, ctrl|shift), func(t *archiveTab) { t.sidebar.foldAll(false) }, hasPlaces),
		{label: "Sort by", children: []*command{order("Name", outline.ByName), order("Type", outline.ByType), order("Size", outline.BySize), order("Order in the archive", outline.Stored)}},
		{label: "Theme", children: []*command{look("As the system", theme.System), look("Light", theme.Light), look("Dark", theme.Dark)}}, nil,
		{label: "Next tab", shortcut: key(fyne.KeyTab, fyne.KeyModifierControl), run: func() { w.turnPage(1) }, enabled: severalTabs},
		{label: "Previous tab", shortcut: key(fyne.KeyTab, fyne.KeyModifierControl|shift), run: func() { w.turnPage(-1) }, enabled: severalTabs},
	}
}

func (w *Window) togglePlayOnSelection() {
	settings := w.speaker.Settings()
	settings.PlayOnSelection = !settings.PlayOnSelection
	w.speaker.SetSettings(settings)
	w.saveSound()
}

func (w *Window) focusSearch() {
	switch t := w.current.(type) {
	case *archiveTab:
		t.sidebar.search.Focus(w.native.Canvas())
	case *folderTab:
		t.field.Focus(w.native.Canvas())
	}
}
