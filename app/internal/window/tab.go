package window

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

// archiveTab is one open archive: its tree, its preview and its details.
type archiveTab struct {
	w      *Window
	doc    *document.Document
	closed bool
	jobs   jobs

	state   document.State
	changes map[string]document.Change // by the key that the entry has now
	tree    *outline.Tree

	// source and saved read the contents as they are and as they were saved.
	source, saved *viewer.Source
	cache         *viewer.Cache
	companions    *companions
	palette       color.Palette
	lastNotes     asset.Notes
	stale         bool // the sources are newer than what shows

	holder  *holder // set if this archive lies within another
	outside []*outsideEdit

	root         *fyne.Container
	outer, inner *parts.Split
	sidebar      *sidebar
	stage        *stage
	details      *details
	banner       *parts.Banner
	status       *statusBar
	levelTask    viewer.Task
}

func newArchiveTab(w *Window, doc *document.Document, index *outline.Index) *archiveTab {
	t := &archiveTab{w: w, doc: doc, cache: w.cache.Part(), tree: outline.NewTree(index), banner: parts.NewBanner(w.dialogs)}
	t.setState(doc.State())
	t.status = newStatusBar(t.jobs.stop)
	t.sidebar, t.stage, t.details = newSidebar(t), newStage(t), newDetails(t)
	t.inner = parts.NewSplit(t.details.Container, t.stage.Container, true)
	t.outer = parts.NewSplit(t.sidebar.Container, t.inner.Container, false)
	t.root = parts.Column(0, t.outer.Container, t.banner.Container, widget.NewSeparator(), t.status.Container)
	t.banner.OnResized = func() { parts.Rearrange(t.root) }
	if content.IsLoose(t.state.Contents) {
		t.tree.SelectEntries(t.state.Contents.Entries())
	}
	t.tellDamage()
	return t
}

func (t *archiveTab) tab() parts.Tab {
	icon := theme.ArchiveIcon
	if c := t.state.Contents; content.IsLoose(c) {
		icon = viewer.Icon(c.Entries()[0])
	}
	return parts.Tab{Icon: icon, Title: t.state.Name, Changed: t.state.Dirty}
}

func (t *archiveTab) content() fyne.CanvasObject { return t.root }

func (t *archiveTab) inFront() bool { return t.w.current == page(t) }

func (t *archiveTab) shown() {
	t.outer.Width = float32(t.w.settings.Number(treeSplitKey, 264))
	t.inner.Width = float32(t.w.settings.Number(detailsSplitKey, 228))
	parts.Rearrange(t.outer.Container)
	parts.Rearrange(t.inner.Container)
	t.redraw()
	t.sidebar.list.JumpTo(t.sidebar.list.Cursor)
	t.w.focus(t.sidebar.list)
	t.noticeOutsideChange()
}

func (t *archiveTab) hidden() {
	t.w.settings.SetNumber(treeSplitKey, float64(t.outer.Width))
	t.w.settings.SetNumber(detailsSplitKey, float64(t.inner.Width))
	t.stage.stop()
	t.details.task.Stop()
}

func (t *archiveTab) typedKey(key *fyne.KeyEvent) { t.sidebar.list.TypedKey(key) }

func (t *archiveTab) release() {
	t.closed = true
	t.jobs.stop()
	t.levelTask.Stop()
	t.stopOutsideEdits()
	t.stage.release()
	t.cache.Clear()
	t.companions.close()
	t.doc.Close()
	if t.w.clipboard.from == t {
		t.w.clipboard = clipboard{}
	}
}

func (t *archiveTab) setState(state document.State) {
	state.Changes = content.Asked(state)
	t.state, t.changes = state, make(map[string]document.Change, len(state.Changes))
	for _, change := range state.Changes {
		if change.After != nil {
			t.changes[change.After.Key] = change
		}
	}
}

func (t *archiveTab) changed(key string) bool {
	_, changed := t.changes[key]
	return changed
}

// adopt shows a newer state of the document.
func (t *archiveTab) adopt(state document.State, index *outline.Index) {
	old := t.state
	if old.File == state.File && old.Contents == state.Contents && old.Saved == state.Saved && index == t.tree.Index {
		return
	}
	t.setState(state)
	t.tree.SetIndex(index)
	if old.File != state.File {
		t.tree.SetBlocks(nil)
	}
	t.w.archivesChanged()
}

// renewSources starts reading afresh, with the companions as they now are.
func (t *archiveTab) renewSources() {
	t.companions.close()
	t.companions = newCompanions(t)
	source := func(c *archive.Contents) *viewer.Source {
		view := content.NewView(c, asset.Surroundings{Name: t.state.Name, Companions: t.companions.list, Palette: t.palette})
		return viewer.NewSource(view, t.cache)
	}
	t.source, t.saved, t.stale = source(t.state.Contents), source(t.state.Saved), true
	if t.inFront() {
		t.redraw()
	}
}

// redraw shows the present sources everywhere.
func (t *archiveTab) redraw() {
	if source := t.source; t.stale {
		t.stale = false
		t.levelTask.Start(func(context.Context) (func(), error) {
			has := source.HasLevel()
			return func() { t.setHasLevel(has) }, nil
		}, t.fail, nil)
	}
	t.sidebar.update()
	t.selectionChanged()
}

func (t *archiveTab) setHasLevel(has bool) {
	if has != t.tree.HasLevel() {
		t.tree.SetLevel(has)
		t.sidebar.update()
		t.stage.updateModes()
		t.w.refresh()
	}
}

func (t *archiveTab) fail(err error) {
	if errors.Is(err, document.ErrChangedOnDisk) && t.noticeOutsideChange() {
		return
	}
	t.banner.Fail(err)
}

func (t *archiveTab) tellDamage() {
	if file := t.state.File; file != nil && file.Damaged() {
		missing := len(slices.DeleteFunc(slices.Clone(file.Contents.Entries()), func(e *archive.Entry) bool { return e.Data.Err() == nil }))
		line := t.state.Name + " is damaged or cut short, perhaps by an unfinished download. What could be read is shown, and can be exported."
		if missing > 0 {
			line += fmt.Sprintf(" Missing, and marked in red: %s.", asset.Count(missing, asset.EntryNoun(file.Contents.Format)))
		}
		t.banner.Tell(parts.Notice{Severity: parts.Failure, Lines: []string{line}, Actions: []parts.Action{{Label: "Details", Run: t.check}}})
	}
}

// noticeOutsideChange offers a way on if another program has changed the file.
func (t *archiveTab) noticeOutsideChange() bool {
	if t.state.File == nil || t.jobs.busy() || !t.state.File.ChangedOnDisk() {
		return false
	}
	n := parts.Notice{Severity: parts.Warning, Lines: []string{"Another program has changed, moved or removed " + t.state.Name + ", so Rummage will not save over it."}}
	n.Actions = []parts.Action{{Label: "Reload", Run: func() {
		t.run(job{title: "Reloading", work: func(context.Context, document.Progress) error { return t.doc.Reload(content.Read) }})
	}}}
	if t.state.Dirty {
		n.Lines[0] += " Reloading keeps your unsaved changes on top of it."
		n.Actions = append(n.Actions, parts.Action{Label: "Save as…", Run: func() { t.saveAs(func() {}) }})
	}
	if !slices.Equal(t.banner.Notice().Lines, n.Lines) {
		t.banner.Tell(n)
	}
	return true
}
