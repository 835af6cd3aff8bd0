package window

import (
	"path/filepath"
	"slices"

	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/asset"
	"rummage/app/internal/release"
	"rummage/app/internal/window/actions"
	"rummage/app/internal/window/command"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/sidebar"
	"rummage/app/internal/window/tab"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/preview"
)

type menu = []*command.Command

// menus is the table of all commands. The toolbar and the right-click menu name rows of it.
func menus(w *Window) menu {
	return menu{
		{Label: "File", Children: fileMenu(w)},
		{Label: "Edit", Children: editMenu(w)},
		{Label: "View", Children: viewMenu(w)},
		{Label: "Go", Children: goMenu(w)},
		{Label: "Mods", Children: modsMenu(w)},
		{Label: "Help", Children: menu{
			{Label: "Manual", Run: func() { openManual(w) }},
			{Label: "Keyboard shortcuts", Key: "F1", Run: w.showKeys},
			{Label: "Open the demo", Run: w.Opener.OpenDemo},
			{Label: "About Rummage", Run: w.showAbout},
		}},
	}
}

func fileMenu(w *Window) menu {
	exportGIFs := actions.Export(asset.ExportOptions{GIF: true})
	return menu{
		{Label: "New…", Key: "Ctrl+N", Run: w.Opener.AskForNew},
		{Label: "New from a folder…", Run: w.Opener.AskForFolderToPack},
		{Label: "Open…", Key: "Ctrl+O", Run: w.Opener.AskForFiles},
		{Label: "Open a folder…", Key: "Ctrl+Shift+O", Run: w.Opener.AskForFolder},
		{Label: "Open recent", List: w.recentMenu, Enabled: func() bool { return len(w.recentMenu()) > 0 }},
		nil,
		w.action("Save", "Ctrl+S", actions.Save),
		w.action("Save as…", "Ctrl+Shift+S", actions.SaveAs),
		nil,
		w.action("Export…", "Ctrl+E", actions.Export(asset.ExportOptions{}), notEmpty),
		w.action("Export raw bytes…", "Ctrl+Shift+E", actions.Export(asset.ExportOptions{Raw: true}), notEmpty),
		w.action("Export with animations as GIF…", "", exportGIFs, notEmpty, mayAnimate),
		w.action("Export everything…", "", actions.ExportEverything, notEmpty),
		w.action("Gather what this level uses…", "Ctrl+G", actions.Gather, gathers),
		w.action("Unpack to a folder…", "", actions.Unpack, isContainer),
		nil,
		w.onTab("Compare with its backup", "Ctrl+D", w.compareWithBackup, onDisk),
		w.onTab("Compare with…", "Ctrl+Shift+D", w.askToCompare),
		w.action("Check for problems", "", actions.Check, onDisk),
		nil,
		{Label: "Close tab", Key: "Ctrl+W", Run: func() { w.closePage(w.pages.Current) }, Enabled: w.tabs(1)},
		{Label: "Close the other tabs", Run: w.closeOthers, Enabled: w.tabs(2)},
		{Label: "Quit", Key: "Ctrl+Q", Run: w.quit},
	}
}

func editMenu(w *Window) menu {
	stepLayer := func(step int) func(*tab.Tab) {
		return func(t *tab.Tab) { t.Archive.StepLayer(t.Archive.Tree.Lead().ID, step) }
	}
	addLayer := w.action("Add a layer…", "", actions.AddLayer, hasLayers)
	editOutside := func(c *actions.Context) { actions.EditOutside(c, c.Archive.Tree.One()) }
	return menu{
		w.onTab("Undo", "Ctrl+Z", atOnce((*workspace.Archive).Undo), canUndo),
		w.onTab("Redo", "Ctrl+Y", atOnce((*workspace.Archive).Redo), canRedo),
		nil,
		w.action("Replace…", "Ctrl+R", actions.Replace, oneEntry),
		replaceEverywhereCommand(w),
		w.onTab("Edit the text", "", activate, isKind(asset.Texts)),
		w.onTab("Edit the fields", "", func(t *tab.Tab) { t.Stage.EditFields() }, haveFields),
		w.action("Set the loop…", "Ctrl+Shift+P", actions.AskForLoop, isKind(asset.Sounds)),
		w.action("Edit in another program", "", editOutside, oneEntry),
		w.onTab("Revert", "", func(t *tab.Tab) { t.Archive.Revert(t.Archive.Tree.One()) }, isChanged),
		nil,
		{Label: "Add", Enabled: w.tabs(1), Children: menu{
			w.action("Add files…", "Ctrl+I", actions.AddFiles, isContainer),
			w.action("Add a folder…", "", actions.AddFolder, isContainer),
			w.action("Add as a type…", "", actions.AddAs, isContainer),
			w.onTab("Add a link", "Ctrl+Shift+L", func(t *tab.Tab) { t.Stage.AddLink() }, areObjects),
		}},
		{Label: "When converting", Children: convertingMenu(w)},
		nil,
		w.action("Copy", "Ctrl+C", actions.Copy, onEntriesOrPlace),
		w.onTab("Paste", "Ctrl+V", func(t *tab.Tab) { t.Archive.Paste() }, isContainer, canPaste),
		w.action("Duplicate…", "Ctrl+Shift+C", actions.Duplicate, oneEntry, haveFields),
		w.action("Rename…", "F2", actions.Rename, oneEntry, isContainer),
		w.action("Move to…", "Ctrl+M", actions.Move, onEntries, hasPlaces),
		w.action("Remove", "Delete", actions.Remove, onEntriesOrPlace, isContainer),
		nil,
		{Label: "Layers", Enabled: addLayer.Enabled, Children: menu{
			addLayer,
			w.onTab("Move the layer up", "Alt+Up", stepLayer(-1), hasLayers, onePlace),
			w.onTab("Move the layer down", "Alt+Down", stepLayer(1), hasLayers, onePlace),
		}},
		w.onTab("Select all", "Ctrl+A", func(t *tab.Tab) { t.Stage.SelectAll() }, notEmpty),
		findMenu(w),
	}
}

func convertingMenu(w *Window) menu {
	flag := func(label, name string) *command.Command {
		isSet := func() bool { return w.Settings.Flag(name) }
		return &command.Command{Label: label, Checked: isSet, Run: func() { w.Settings.SetFlag(name, !isSet()) }}
	}
	loop := choices(func() asset.LoopChoice { return w.Loop }, func(choice asset.LoopChoice) { w.Loop = choice })
	return menu{
		flag("Pictures keep their own size", remembered.KeepSize),
		flag("Pictures keep their transparency", remembered.KeepTransparency),
		nil,
		flag("Sounds match the old loudness", remembered.MatchLoudness),
		nil,
		loop("Sounds loop if they did", asset.LoopKeep),
		loop("Sounds loop", asset.LoopOn),
		loop("Sounds play once", asset.LoopOff),
	}
}

func viewMenu(w *Window) menu {
	mode := func(mode workspace.Mode, key string) *command.Command {
		return w.onTab(string(mode), key, func(t *tab.Tab) { t.Stage.SetMode(mode) }, offers(mode))
	}
	play := func(older bool) func(*tab.Tab) { return func(t *tab.Tab) { t.Stage.Play(older) } }
	playsOnSelection := func() bool { return w.Speaker.Settings().PlayOnSelection }
	order := choices(w.Workspace.Order, func(order outline.Order) {
		w.Settings.SetText(remembered.Order, string(order))
		w.Workspace.SetOrder(order)
	})
	look := choices(w.theme, func(choice theme.Choice) {
		w.Settings.SetText(remembered.Theme, string(choice))
		w.applyTheme()
	})
	return menu{
		w.onTab("Preview", "Ctrl+1", func(t *tab.Tab) { t.Stage.SetMode(workspace.Preview) }, offers(workspace.Hex)),
		mode(workspace.Hex, "Ctrl+2"),
		mode(workspace.Compare, "Ctrl+3"),
		mode(workspace.Fields, "Ctrl+5"),
		w.onTab("Level in 3D", "Ctrl+L", func(t *tab.Tab) { t.Stage.ShowLevel() }, hasLevel),
		levelMenu(w),
		nil,
		w.onTab("Play or pause", "Space", play(false),
			isKind(asset.Sounds, asset.SoundTables, asset.Pictures, asset.Models, asset.Animations)),
		w.onTab("Play it as it was", "Shift+Space", play(true), isKind(asset.Sounds), offers(workspace.Compare)),
		{Label: "Play on selection", Key: "Ctrl+P", Run: w.togglePlayOnSelection, Checked: playsOnSelection},
		animationMenu(w),
		nil,
		w.onTab("Unfold all", "Ctrl+U", func(t *tab.Tab) { t.Sidebar.SetAllOpen(true) }, isContainer),
		w.onTab("Fold all", "Ctrl+Shift+U", func(t *tab.Tab) { t.Sidebar.SetAllOpen(false) }, isContainer),
		{Label: "Group by", Children: groupingMenu(w)},
		{Label: "Sort by", Children: menu{
			order("Name", outline.ByName), order("Type", outline.ByType), order("Size", outline.BySize),
			order("Order in the archive", outline.Stored),
		}},
		nil,
		w.onTab("Tiles or table", "Ctrl+4", func(t *tab.Tab) { t.Stage.ToggleView() }, showsGroup),
		zoom(w, "Zoom in", "Ctrl+=", 1),
		zoom(w, "Zoom out", "Ctrl+-", -1),
		nil,
		w.action("Choose a palette…", "", actions.PickPalette, takesPalette),
		encodingMenu(w),
		{Label: "Theme", Children: menu{
			look("As the system", theme.System), look("Light", theme.Light), look("Dark", theme.Dark),
		}},
	}
}

func goMenu(w *Window) menu {
	return menu{
		{Label: "Back", Key: "Alt+Left", Run: w.pages.Back, Enabled: w.pages.History.CanGoBack},
		{Label: "Forward", Key: "Alt+Right", Run: w.pages.Forward, Enabled: w.pages.History.CanGoForward},
		nil,
		w.onTab("Open in a tab", "", activate, isKind(asset.Archives)),
		w.onTab("Problems", "F8", showProblems),
		discFaceCommand(w),
		nil,
		{Label: "Next tab", Key: "Control+Tab", Run: func() { w.pages.Step(1) }, Enabled: w.tabs(2)},
		{Label: "Previous tab", Key: "Control+Shift+Tab", Run: func() { w.pages.Step(-1) }, Enabled: w.tabs(2)},
		{Label: "Go to a tab…", Key: "Ctrl+Shift+A", Run: w.pages.Strip.OfferTabs, Enabled: w.tabs(2)},
	}
}

func groupingMenu(w *Window) (commands menu) {
	grouping := choices(w.Workspace.Grouping, w.SetGrouping)
	for _, offer := range sidebar.Groupings {
		commands = append(commands, grouping(offer.Label, offer.Grouping))
	}
	return commands
}

// zoom sizes the tiles, or the part of a sound that shows.
func zoom(w *Window, label, key string, step int) *command.Command {
	showsSound := isKind(asset.Sounds, asset.SoundTables)
	return w.onTab(label, key, func(t *tab.Tab) {
		if showsTiles(t) {
			t.Stage.StepTileSize(step)
		} else {
			t.Stage.Audible(false).ZoomSound(step)
		}
	}, func(t *tab.Tab) bool { return showsTiles(t) || showsSound(t) })
}

// levelMenu has no keys: the level's own are plain letters, which elsewhere are typing.
func levelMenu(w *Window) *command.Command {
	row := func(label string, run func(*preview.Model)) *command.Command {
		shows := func(t *tab.Tab) bool { return t.Stage.Level() != nil }
		return w.onTab(label, "", func(t *tab.Tab) { run(t.Stage.Level()) }, shows)
	}
	frame := row("Frame the selection", (*preview.Model).Frame)
	return &command.Command{Label: "Level", Enabled: frame.Enabled, Children: menu{
		frame,
		row("Hide types…", (*preview.Model).ChooseTypes),
		nil,
		row("Handles that move", func(m *preview.Model) { m.SetTool(model.Moves) }),
		row("Handles that turn", func(m *preview.Model) { m.SetTool(model.Turns) }),
		row("Handles that scale", func(m *preview.Model) { m.SetTool(model.Grows) }),
		row("Next snapping", (*preview.Model).NextSnap),
	}}
}

func tools() []command.Tool {
	return []command.Tool{
		{Command: "Back", Icon: fynetheme.NavigateBackIcon()},
		{Command: "Forward", Icon: fynetheme.NavigateNextIcon()},
		{},
		{Command: "Open…", Text: "Open", Icon: fynetheme.FolderOpenIcon()},
		{Command: "Save", Text: "Save", Icon: fynetheme.DocumentSaveIcon()},
		{},
		{Command: "Undo", Text: "Undo", Icon: fynetheme.ContentUndoIcon()},
		{Command: "Redo", Text: "Redo", Icon: fynetheme.ContentRedoIcon()},
		{},
		{Command: "Export…", Text: "Export", Icon: theme.ExportIcon},
		{Command: "Replace…", Text: "Replace", Icon: theme.ReplaceIcon},
		{Command: "Add files…", Text: "Add", Icon: fynetheme.ContentAddIcon()},
		{},
	}
}

// contextMenu is what a right click offers, where it applies.
func contextMenu(w *Window) menu {
	named := w.menus.Named
	return menu{
		named("Open in a tab"), nil,
		named("Export…"), named("Export raw bytes…"), named("Export with animations as GIF…"),
		named("Gather what this level uses…"), nil,
		named("Replace…"), named(replaceEverywhere),
		named("Edit the text"), named("Edit in another program"), named("Revert"), nil,
		named("Set the loop…"), named("Edit the fields"), named("Add a link"), named("Duplicate…"), nil,
		named("Copy"), named("Paste"), named("Rename…"), named("Move to…"), named("Remove"), nil,
		w.action("Add files…", "", actions.AddFiles, isContainer, onGroup),
		named("Move the layer up"), named("Move the layer down"),
	}
}

// onTab makes a command for the archive in front, which applies where all conditions hold.
func (w *Window) onTab(label, key string, run func(*tab.Tab), conditions ...condition) *command.Command {
	return &command.Command{Label: label, Key: key, Run: func() { run(w.front()) }, Enabled: func() bool {
		t := w.front()
		return t != nil && !slices.ContainsFunc(conditions, func(holds condition) bool { return !holds(t) })
	}}
}

// action is onTab for a function that needs nothing of the tab but its context.
func (w *Window) action(label, key string, run func(*actions.Context), conditions ...condition) *command.Command {
	return w.onTab(label, key, func(t *tab.Tab) { run(t.Context) }, conditions...)
}

// choices makes commands of which one is ticked.
func choices[Value comparable](get func() Value, set func(Value)) func(label string, value Value) *command.Command {
	return func(label string, value Value) *command.Command {
		isChosen := func() bool { return get() == value }
		return &command.Command{Label: label, Run: func() { set(value) }, Checked: isChosen}
	}
}

func (w *Window) tabs(least int) func() bool { return func() bool { return len(w.pages.All) >= least } }

func showProblems(t *tab.Tab) {
	if !t.Sidebar.ShowProblems() {
		t.Status.Flash(t.Archive.State.Name + " breaks none of the game's rules.")
	}
}

func activate(t *tab.Tab) { t.Activate(t.Archive.Tree.One()) }

func (w *Window) recentMenu() (commands menu) {
	for at, path := range w.Settings.List(remembered.Recent) {
		commands = append(commands, &command.Command{
			Label: filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path)),
			Run:   func() { w.Opener.Open(w.Settings.List(remembered.Recent)[at]) }, // two may share a label
		})
	}
	return commands
}

func (w *Window) togglePlayOnSelection() {
	settings := w.Speaker.Settings()
	settings.PlayOnSelection = !settings.PlayOnSelection
	w.Speaker.SetSettings(settings)
	w.saveSound()
}

func (w *Window) focusSearch() {
	if p, ok := w.pages.Current.(pages.Searcher); ok {
		p.FocusSearch()
	}
}

func (w *Window) showKeys() {
	w.menus.ShowKeys([]parts.Row{
		{Text: "Move through the tree", Detail: "Up, Down"},
		{Text: "Fold and unfold", Detail: "Left, Right"},
		{Text: "Select several", Detail: "Ctrl+click, Shift+click or arrow"},
		{Text: "Edit a text or fields, play a sound", Detail: "Enter"},
		{Text: "In fields: revert, go to the asset", Detail: "Backspace, Shift+Enter"},
		{Text: "In links: add, remove, move", Detail: "Insert, Delete, Shift+arrow"},
		{Text: "Clear the search, close a message", Detail: "Escape"},
		{Text: "In a level: fly", Detail: "W, A, S, D, Q, E"},
		{Text: "In a level: frame the selection", Detail: "F"},
		{Text: "In a level: move, turn, scale, snap", Detail: "1, 2, 3, 4"},
	})
}

func (w *Window) showAbout() {
	const about = "An asset explorer for HIP/HOP, HO, VPP and HPI archives and their discs, " +
		"under the MIT licence.\n\n" +
		"Nothing that it writes has been tried in a running game. " +
		"The first save of an archive keeps the original beside it, as a .bak file."
	w.Dialogs.Ask("Rummage "+release.Version, about, parts.Action{Label: "Close"})
}

// atOnce lets a quick job show in the same frame as its key.
func atOnce(start func(*workspace.Archive)) func(*tab.Tab) {
	return func(t *tab.Tab) {
		start(t.Archive)
		t.Archive.Linger()
	}
}
