package window

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/compare"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/preview"
	"rummage/preview/control"
)

// compareTab shows how an open archive, with its unsaved changes, differs from another file.
type compareTab struct {
	of   *archiveTab
	path string // of the other

	abandon      func() // closes the other file, now or once it is open
	older, newer *viewer.Source
	differences  []compare.Difference
	task         viewer.Task

	root       *fyne.Container
	body       parts.Slot
	split      *parts.Split
	list       *parts.List
	caption    *control.Label
	comparison *viewer.Comparison
	message    *preview.Message
	status     *statusBar
}

func (t *archiveTab) hasBackup() bool {
	if t.state.File == nil {
		return false
	}
	_, err := os.Stat(document.BackupPath(t.state.Path()))
	return err == nil
}

func (t *archiveTab) compareWithBackup() {
	if !t.hasBackup() {
		t.banner.Tell(parts.Notice{Lines: []string{t.state.Name + " has no backup yet. The first save keeps the original as one."}})
		return
	}
	t.compareWith(document.BackupPath(t.state.Path()))
}

func (t *archiveTab) askToCompare() {
	request := picker.Request{Want: picker.File, Title: "Compare " + t.state.Name + " with", Verb: "Compare", Folder: t.w.settings.folder(archiveFolderKey)}
	t.w.pick(request, func(paths []string) { t.compareWith(paths[0]) })
}

func (t *archiveTab) compareWith(path string) {
	c := &compareTab{of: t, path: path, body: parts.NewSlot(), caption: control.NewLabel(control.Normal),
		comparison: viewer.NewComparison(t.w.speaker), message: preview.NewMessage()}
	c.status = newStatusBar(func() { t.w.removePage(c) })
	c.caption.Bold = true
	c.list = parts.NewList(c.row)
	c.list.OnPicked = func(index int, _ fyne.KeyModifier) { c.show(index) }
	c.list.OnOpened, c.list.OnKey = c.open, c.play
	c.split = parts.NewSplit(parts.Pad(c.list, 4, 0), parts.Column(2, parts.Pad(c.caption, 9, 10), widget.NewSeparator(), c.comparison.Container), false)
	c.split.Width = 290
	c.root = parts.Column(0, c.body.Container, widget.NewSeparator(), c.status.Container)
	t.w.leave()
	t.w.addPage(c, true)
}

func (c *compareTab) tab() parts.Tab {
	return parts.Tab{Icon: theme.CompareIcon, Title: "Changes in " + c.of.state.Name}
}

func (c *compareTab) content() fyne.CanvasObject  { return c.root }
func (c *compareTab) typedKey(key *fyne.KeyEvent) { c.list.TypedKey(key) }
func (c *compareTab) release()                    { c.comparison.Release() }

func (c *compareTab) hidden() {
	c.task.Stop()
	c.comparison.Stop()
	c.closeOther() // Windows could not save over it
}

func (c *compareTab) closeOther() {
	if c.abandon != nil {
		c.abandon()
	}
}

// shown compares anew, as either side may have changed.
func (c *compareTab) shown() {
	newer, cache := c.of.source, c.of.cache
	abandoned, abandon := context.WithCancel(context.Background())
	c.abandon = abandon
	c.task.Start(func(ctx context.Context) (func(), error) {
		other, err := content.Open(c.path)
		if err != nil {
			return nil, err
		}
		context.AfterFunc(abandoned, func() { _ = other.Close() }) // it was only read
		differences, err := compare.Archives(ctx, other.Contents, newer.Contents)
		return func() {
			c.newer, c.differences = newer, differences
			c.older = viewer.NewSource(content.NewView(other.Contents, newer.Surroundings), cache)
			c.compared()
		}, err
	}, func(err error) {
		c.status.endWork()
		c.tell("They cannot be compared", err.Error())
	}, func() { c.status.showWork("Comparing", 0) })
}

func (c *compareTab) tell(title, explanation string) {
	c.message.Set(theme.CompareIcon, title, explanation)
	c.body.Hold(c.message)
}

func (c *compareTab) compared() {
	c.status.endWork()
	c.status.setFacts("From "+c.path+" to "+c.of.state.Name, asset.Count(len(c.differences), "difference"))
	if c.list.SetCount(len(c.differences)); len(c.differences) == 0 {
		c.tell("No differences", c.of.state.Name+" holds just what "+filepath.Base(c.path)+" does.")
		return
	}
	c.body.Hold(c.split.Container)
	c.list.Pick(max(0, c.list.Cursor), 0)
	c.of.w.focus(c.list)
}

func (c *compareTab) row(index int) parts.Row {
	d := c.differences[index]
	return parts.Row{Icon: viewer.Icon(d.Entry()), Text: d.Entry().Name, Detail: string(d.Kind), Quiet: d.New == nil, Bad: d.Err != nil, Selected: index == c.list.Cursor}
}

func (c *compareTab) show(index int) {
	d := c.differences[index]
	what := string(d.Kind)
	if details := d.Details(c.older.Contents, c.newer.Contents); len(details) > 0 {
		what = strings.Join(details, "; ")
	}
	c.caption.SetText(d.Entry().Name + ": " + what)
	older, newer := filepath.Base(c.path), c.of.state.Name
	c.comparison.Set(viewer.Side{Caption: "Before: " + older, Source: c.older, Entry: d.Old}, viewer.Side{Caption: "After: " + newer, Source: c.newer, Entry: d.New})
}

func (c *compareTab) open(index int) {
	if e := c.differences[index].New; e != nil {
		c.of.w.leave()
		c.of.selectNamed(e.Key)
		c.of.w.bringForward(c.of)
	}
}

func (c *compareTab) play(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeySpace:
		c.comparison.Side(parts.HeldKeys()&shift != 0).Toggle()
	case fyne.KeyF1:
		c.of.w.showShortcuts()
	}
}
