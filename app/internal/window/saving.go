package window

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
)

// save saves in place once the jobs before it are done. saved is called only if it worked.
func (t *archiveTab) save(saved func()) {
	t.stage.applyText()
	t.whenIdle(func() {
		switch {
		case t.stuckEditing():
		case t.state.File == nil || t.homeless():
			t.saveAs(saved)
		case !t.state.Dirty:
			t.status.flash("There is nothing to save.")
			saved()
		default:
			t.saveTo(t.state.Path(), saved)
		}
	})
}

// stuckEditing reports, and says, that there is typing which could not be applied.
func (t *archiveTab) stuckEditing() bool {
	editor := t.stage.editor()
	if editor == nil || !editor.Rejected() {
		return false
	}
	t.w.bringForward(t)
	t.status.flash("Correct the text first, or cancel the edit.")
	return true
}

func (t *archiveTab) saveAs(saved func()) {
	t.stage.applyText()
	request := picker.Request{Want: picker.NewFile, Title: "Save as", Verb: "Save", Folder: t.w.settings.folder(archiveFolderKey), Name: t.state.Name}
	if t.state.File != nil && !inScratch(t.state.Path()) {
		request.Folder, _ = filepath.Abs(filepath.Dir(t.state.Path())) // without it, the picker starts elsewhere
	}
	t.w.pick(request, func(paths []string) {
		path := paths[0]
		if _, err := os.Lstat(path + filepath.Ext(t.state.Name)); filepath.Ext(path) == "" && err != nil {
			path += filepath.Ext(t.state.Name)
		}
		if other := t.w.tabOf(path); other != nil && other != t {
			t.fail(fmt.Errorf("%s is open in another tab: close that first, or save under another name", filepath.Base(path)))
			return
		}
		t.saveTo(path, func() {
			t.holder = nil
			t.w.settings.addRecent(path)
			t.w.settings.setFolder(archiveFolderKey, filepath.Dir(path))
			saved()
		})
	})
}

func (t *archiveTab) saveTo(path string, saved func()) {
	var advice asset.Notes
	var backedUp bool
	t.run(job{title: "Saving", work: func(ctx context.Context, progress document.Progress) error {
		state := t.doc.State()
		around := asset.Surroundings{Name: filepath.Base(path)}
		known := content.Advice(content.NewView(state.Saved, around))
		_, noBackup := os.Lstat(document.BackupPath(path))
		if err := t.doc.Save(ctx, path, progress); err != nil {
			return err
		}
		_, stillNone := os.Lstat(document.BackupPath(path))
		backedUp, advice = noBackup != nil && stillNone == nil, content.NewAdvice(content.NewView(t.doc.State().Contents, around), known)
		return nil
	}, then: func(err error) {
		if errors.Is(err, document.ErrChangedOnDisk) && t.noticeOutsideChange() {
			return
		}
		if err != nil {
			t.banner.Fail(fmt.Errorf("%w. Your changes are still here", err), parts.Action{Label: "Save as…", Run: func() { t.saveAs(saved) }})
			return
		}
		t.reportSave(advice, backedUp)
		if t.holder != nil && !t.homeless() && t.state.File.Is(t.holder.copy) {
			t.saveIntoHolder()
		}
		saved()
	}})
}

func (t *archiveTab) reportSave(advice asset.Notes, backedUp bool) {
	news := "Saved " + t.state.Name + "."
	if backedUp && t.holder == nil {
		news += " The original is kept as " + t.state.Name + ".bak."
	}
	t.status.flash(news)
	if t.banner.Clear(); len(advice) > 0 {
		t.banner.Tell(parts.Notice{Severity: parts.Warning, Lines: problemLines(t.state.Contents, advice)})
	}
}

// confirmClose calls proceed once nothing would be lost, or the user has said to lose it.
func (t *archiveTab) confirmClose(proceed func()) {
	t.stage.applyText()
	if t.jobs.busy() {
		t.w.bringForward(t) // to show what is being waited for
	}
	t.whenIdle(func() {
		if t.w.dialogs.Top() != nil || t.stuckEditing() {
			return
		}
		if !t.state.Dirty {
			proceed()
			return
		}
		t.w.bringForward(t)
		const shown = 5
		var lines []string
		for _, change := range t.state.Changes[:min(shown, len(t.state.Changes))] {
			lines = append(lines, change.Verb()+" "+change.Entry().Name)
		}
		if more := len(t.state.Changes) - shown; more > 0 {
			lines = append(lines, fmt.Sprintf("and %d more", more))
		}
		if lines == nil {
			lines = []string{"The layers or their order have changed."}
		}
		t.w.dialogs.Ask("Save the changes to "+t.state.Name+"?", strings.Join(lines, "\n"),
			parts.Action{Label: "Save", Run: func() { t.save(proceed) }}, parts.Action{Label: "Don't save", Run: proceed}, parts.Cancel)
	})
}
