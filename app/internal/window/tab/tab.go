// Package tab is the page of one open archive. It puts a sidebar, a stage and the details side by side,
// and keeps them true to the archive.
package tab

import (
	"cmp"
	"context"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/actions"
	"rummage/app/internal/window/details"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/sidebar"
	"rummage/app/internal/window/stage"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/assets/theme"
	"rummage/audio"
	"rummage/formats/archive"
)

// Hooks are what a tab tells its owner.
type Hooks struct {
	Changed func() // something that the commands or the title depend on
	Leaving func() // before a jump that Back retraces
	Show    func(*workspace.Archive)
	// Visit opens another archive, and calls arrived before that is shown.
	Visit func(path string, arrived func(*workspace.Archive))
	Menu  func(at fyne.Position)
	Key   func(*fyne.KeyEvent) // one that the tab has no use for
	// TabAt finds the archive whose tab lies at a position in the window, or nil.
	TabAt func(at fyne.Position) *workspace.Archive
}

// Tab is an archive's page.
type Tab struct {
	*actions.Context
	Sidebar *sidebar.Sidebar
	Source  *viewer.Source // of the contents as they are
	Cache   *viewer.Cache

	covering
	hooks        Hooks
	details      *details.Details
	side         parts.Slot // the details, or in a level the selection's fields
	sideWidth    string     // the setting that its width is kept in
	root         *fyne.Container
	outer, inner *parts.Split
	inFront      bool
	levelTask    viewer.Task
	levelKnown   bool // for the present source
}

// New makes the page of an archive that is in the workspace, and becomes its observer.
func New(a *workspace.Archive, services *pages.Services, cache *viewer.Cache, hooks Hooks) *Tab {
	c := &actions.Context{Services: services, Archive: a, NeedsAttention: func() { hooks.Show(a) }}
	c.Visit, c.Run = hooks.Visit, a.Run
	c.Banner, c.Status = parts.NewBanner(c.Dialogs), parts.NewStatusBar(a.Stop)
	t := &Tab{Context: c, Cache: cache, hooks: hooks, side: parts.NewSlot(), sideWidth: remembered.DetailsWidth}
	c.Stage = stage.New(a, c.Speaker, stage.Hooks{
		Menu: hooks.Menu, Visit: t.visit, AddFiles: func() { actions.AddFiles(c) }, Updated: t.arrangeSide,
		Settings: c.Settings, Key: t.unusedKey, Rune: func(r rune) { t.Sidebar.TypedRune(r) }, Unfocused: t.focus,
		Viewer: viewer.Hooks{
			EditText:    func(e *archive.Entry, text string, fail func(error)) { actions.EditText(c, e, text, fail) },
			EditFields:  a.EditFields,
			Follow:      t.follow,
			Leave:       t.focus,
			Entered:     a.Linger,
			OpenNested:  t.Activate,
			OpenOutside: func(e *archive.Entry) { actions.EditOutside(c, e) },
			SetLoop:     func(e *archive.Entry, track int, loop *audio.Loop) { actions.SetLoop(c, e, track, loop) },
			Saved:       func() *asset.View { return a.Saved },
			PickPalette: func() { actions.PickPalette(c) },
			Sought:      func(e *archive.Entry) string { return a.Tree.Filter().FoundIn(e.Key) },
		},
	})
	t.Sidebar = sidebar.New(a, c.Dialogs, sidebar.Hooks{
		Picked: t.picked, Filtered: t.updateStatus, Activate: t.Activate, Menu: hooks.Menu, Key: t.unusedKey,
		Hint: c.Status.Flash, TabAt: hooks.TabAt, Group: c.SetGrouping,
		Clicked: func() { c.Stage.Audible(false).Perform() },
		CopyTo: func(other *workspace.Archive, entries []*archive.Entry) {
			hooks.Show(other)
			other.CopyFrom(a, entries, "")
		},
	})
	t.details = details.New(a, t.follow)
	t.side.Hold(t.details.Container)
	t.inner = parts.NewSplit(t.side.Container, c.Stage.Container, true)
	t.outer = parts.NewSplit(t.Sidebar.Container, t.inner.Container, false)
	t.root = parts.Column(0, t.outer.Container, c.Banner.Container, widget.NewSeparator(), c.Status.Container)
	c.Banner.OnResized = func() { parts.Rearrange(t.root) }
	a.On = workspace.Observer{
		Renewed: t.renewed, Leaving: hooks.Leaving, Selected: t.selected, Revealed: t.Sidebar.Reveal, Jumped: t.focus,
		Started: func(title string) { c.Status.ShowWork(title, a.Progress, viewer.Patience) },
		Ended:   c.Status.EndWork,
		Edited:  func(notes asset.Notes) { c.Banner.Tell(parts.Notice{Severity: parts.Warning, Lines: notes.Lines()}) },
		News:    c.Status.Flash,
		Failed:  func(err error) { actions.Fail(c, err) },
	}
	t.renewed()
	actions.NoticeDamage(c)
	return t
}

// Tab implements [pages.Page].
func (t *Tab) Tab() parts.Tab {
	state := t.Archive.State
	tab := parts.Tab{Icon: theme.ArchiveIcon, Title: state.Name, Changed: state.Dirty}
	if path := state.Path(); path != "" {
		tab.Folder = filepath.Base(filepath.Dir(path))
	}
	if content.IsLoose(state.Contents) && len(state.Contents.Entries()) > 0 {
		tab.Icon = viewer.Icon(state.Contents.Entries()[0])
	}
	return tab
}

// Content implements [pages.Page].
func (t *Tab) Content() fyne.CanvasObject { return t.root }

// Subject implements [pages.ArchivePage].
func (t *Tab) Subject() *workspace.Archive { return t.Archive }

// Shown implements [pages.Page].
func (t *Tab) Shown() {
	if t.onScreen = true; t.covered {
		t.cover.Shown()
		actions.NoticeOutsideChange(t.Context)
		return
	}
	t.inFront = true
	t.outer.Width = float32(t.Settings.Number(remembered.TreeWidth, 264))
	parts.Rearrange(t.outer.Container)
	t.recallSideWidth()
	t.redraw()
	t.Sidebar.Reveal()
	t.focus()
	actions.NoticeOutsideChange(t.Context)
}

// Hidden implements [pages.Page].
func (t *Tab) Hidden() {
	if t.onScreen = false; t.covered {
		t.cover.Hidden()
		return
	}
	t.inFront = false
	t.Settings.SetNumber(remembered.TreeWidth, float64(t.outer.Width))
	t.Settings.SetNumber(t.sideWidth, float64(t.inner.Width))
	t.Stage.Stop()
	t.details.Task.Stop()
}

// TypedKey implements [pages.Page].
func (t *Tab) TypedKey(key *fyne.KeyEvent) {
	if t.covered {
		t.cover.TypedKey(key)
	} else {
		t.Sidebar.TypedKey(key)
	}
}

// FocusSearch implements [pages.Searcher].
func (t *Tab) FocusSearch() {
	if t.covered {
		t.cover.FocusSearch()
	} else {
		t.Sidebar.FocusSearch()
	}
}

// Release implements [pages.Page]. It closes the archive.
func (t *Tab) Release() {
	if t.cover != nil {
		t.cover.Release()
	}
	t.levelTask.Stop()
	t.Stage.Release()
	t.Cache.Clear()
	t.Workspace.Remove(t.Archive)
}

// TargetAt finds what files would be dropped on at a position in the window.
func (t *Tab) TargetAt(at fyne.Position) (to actions.Target) {
	_, onStage := parts.Holds(t.Stage.Container, at)
	if onStage || t.Stage.Beside.Entries == nil && t.details.OnFacts(at) {
		to.Entry, to.Place, to.Tile = t.Stage.At(at)
	} else {
		to.Entry, to.Place = t.Sidebar.At(at)
	}
	return to
}

// Activate does the natural thing with the selected entry, as at Enter or a double click.
func (t *Tab) Activate(e *archive.Entry) {
	switch kind := t.Source.Type(e).Kind; {
	case kind == asset.Archives:
		t.hooks.Visit(t.Archive.PathOf(e.Key), func(*workspace.Archive) {})
	case t.Source.Type(e).OnlyFields():
		t.Stage.EditFields()
	case kind == asset.Texts || t.Stage.Editor() != nil:
		t.Stage.SetMode(workspace.Preview)
		t.Stage.Viewer.Edit()
	default:
		t.Stage.Audible(false).Toggle()
	}
}

func (t *Tab) renewed() {
	if t.Source != nil && t.Source.CodePage != t.Archive.View.CodePage {
		t.Cache.Clear() // of the tiles of texts
	}
	t.Source = viewer.NewSource(t.Archive.View, t.Cache)
	t.Source.Saved = t.Archive.Saved
	t.Stage.SetSources(t.Source, viewer.NewSource(t.Archive.Saved, t.Cache))
	t.levelKnown = false
	if t.inFront {
		t.redraw()
	}
}

// redraw shows the present source everywhere.
func (t *Tab) redraw() {
	if source := t.Source; !t.levelKnown {
		t.levelKnown = true
		t.levelTask.Start(func(context.Context) (func(), error) {
			has := source.HasLevel()
			return func() { t.setHasLevel(has) }, nil
		}, t.Archive.On.Failed, nil)
	}
	t.Sidebar.SetSource(t.Source)
	t.selected()
}

func (t *Tab) setHasLevel(has bool) {
	if has != t.Archive.Tree.HasLevel() {
		t.Archive.Tree.SetLevel(has)
		t.Sidebar.Update()
		t.Stage.UpdateModes()
		t.hooks.Changed()
	}
}

// selected brings all that follows the selection into line with it.
func (t *Tab) selected() {
	t.Sidebar.Update()
	if t.inFront {
		t.Stage.Update()
		if t.Stage.Beside.Entries == nil {
			t.details.Update(t.Source)
		} else { // the fields have their place, and finding the references again after each edit takes long
			t.details.Task.Stop()
		}
		t.updateStatus()
		t.hooks.Changed()
	}
}

func (t *Tab) picked() {
	t.Stage.Audible(false).Audition()
	t.Stage.Viewer.Linger()
	t.details.Task.Linger()
	actions.NoticeOutsideChange(t.Context)
}

func (t *Tab) focus() {
	if t.inFront {
		t.Sidebar.Focus()
	}
}

func (t *Tab) unusedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		t.Banner.Clear()
	}
	t.hooks.Key(key)
}

func (t *Tab) updateStatus() {
	state, tree := t.Archive.State, t.Archive.Tree
	c := state.Contents
	facts := []string{cmp.Or(c.Game, c.Format.Title), t.Source.Family.ID(c), c.Platform}
	facts = append(facts, t.Archive.Count(len(c.Entries())))
	if c.CodePage != "" {
		facts = append(facts, c.CodePage.String())
	}
	if tree.Filter().Active() {
		facts = append(facts, asset.Count(tree.Matches(), "result"))
	}
	if tree.Several() {
		facts = append(facts, asset.Number(len(tree.Chosen()))+" selected")
	}
	if state.Dirty {
		facts = append(facts, asset.Count(max(1, len(state.Changes)), "unsaved change"))
	}
	t.Status.SetFacts(facts...)
}

// follow goes to an asset that another refers to, in whichever archive has it.
func (t *Tab) follow(target asset.Reference) {
	switch {
	case target.Archive == 0 && t.Archive.State.Contents.Entry(target.Key) != nil:
		t.Archive.JumpTo(target.Key)
	case target.Archive > 0:
		t.visit(target.Archive-1, target.Key, workspace.Compare)
	default:
		t.Status.Flash(target.Name + " is not in this archive or the ones beside it.")
	}
}

// visit goes to an entry of a companion.
func (t *Tab) visit(index int, key string, mode workspace.Mode) {
	t.hooks.Visit(t.Source.Companions()[index].Path(), func(other *workspace.Archive) {
		other.Mode = mode
		if mode == workspace.InLevel {
			other.Tree.SetLevel(true)
		}
		other.GoTo(outline.EntryNode(key))
	})
}
