package actions

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/workspace"
)

// Save saves in place once the jobs before it are done.
func Save(c *Context) { SaveThen(c, func() {}) }

// SaveAs asks where to save.
func SaveAs(c *Context) { saveAs(c, func() {}) }

// SaveThen is [Save], and calls saved only if it worked.
func SaveThen(c *Context, saved func()) {
	a := c.Archive
	c.Stage.ApplyTyping()
	a.WhenIdle(func() {
		switch {
		case stuckEditing(c):
		case !a.HasHome():
			saveAs(c, saved)
		case !a.State.Dirty:
			c.Status.Flash("There is nothing to save.")
			saved()
		case a.State.File.SavesAs != "" || a.State.File.ReadOnly != nil:
			saveAs(c, saved)
		default:
			saveTo(c, a.State.Path(), saved)
		}
	})
}

// stuckEditing reports, and says, that there is typing which could not be applied.
func stuckEditing(c *Context) bool {
	editor := c.Stage.Editor()
	if editor == nil || !editor.Rejected() {
		return false
	}
	c.NeedsAttention()
	c.Status.Flash("Correct the text first, or cancel the edit.")
	return true
}

func saveAs(c *Context, saved func()) {
	c.Stage.ApplyTyping()
	state := c.Archive.State
	if state.File != nil && state.File.ReadOnly != nil {
		offerMod(c, state.File.ReadOnly)
		return
	}
	request := picker.Request{Want: picker.NewFile, Title: "Save as", Verb: "Save", Name: state.Name}
	if state.File != nil && state.File.SavesAs != "" {
		request.Title, request.Name = "Save as a plain image", plainName(state.Name, state.File.SavesAs)
	}
	extension := filepath.Ext(request.Name)
	request.Folder = c.Settings.Folder(remembered.ArchiveFolder)
	if state.File != nil && !state.File.Nested() {
		request.Folder, _ = filepath.Abs(filepath.Dir(state.Path())) // without it, the picker starts elsewhere
	}
	c.Pick(request, func(paths []string) {
		path := paths[0]
		if _, err := os.Lstat(path + extension); filepath.Ext(path) == "" && err != nil {
			path += extension
		}
		if other := c.Workspace.Find(path); other != nil && other != c.Archive {
			const taken = "%s is open in another tab: close that first, or save under another name"
			c.Banner.Fail(fmt.Errorf(taken, filepath.Base(path)))
			return
		}
		saveTo(c, path, func() {
			c.Settings.AddRecent(path)
			c.Settings.SetFolder(remembered.ArchiveFolder, filepath.Dir(path))
			saved()
		})
	})
}

// plainName is for the plain image of a packed one or a dump, which must not take that one's place.
func plainName(name, extension string) string {
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	if strings.EqualFold(stem+extension, name) {
		stem += " (edited)"
	}
	return stem + extension
}

func offerMod(c *Context, why error) {
	c.NeedsAttention()
	if c.Archive.View.Family.IsDisc() {
		c.Banner.Say(parts.Warning, parts.Sentence(why.Error()), parts.Action{Label: "Make a mod…", Run: c.MakeMod})
	} else {
		c.Banner.Fail(why)
	}
}

// offerToSaveDisc follows a save into a disc, which has not reached the image yet.
func offerToSaveDisc(c *Context) {
	disc := c.Archive.Parent()
	if disc == nil || !disc.View.Family.IsDisc() {
		return
	}
	line := c.Archive.State.Name + " is now an unsaved change to " + disc.State.Name + "."
	next := parts.Action{Label: "Save the disc", Run: func() { c.SaveOther(disc) }}
	if readOnly := disc.State.File.ReadOnly; readOnly != nil {
		line += " " + parts.Sentence(readOnly.Error())
		next = parts.Action{Label: "Make a mod…", Run: c.MakeMod}
	}
	c.Banner.Say(parts.Info, line, next)
}

// saveTo asks first if the file would gain a problem.
func saveTo(c *Context, path string, saved func()) {
	save := func() {
		c.Archive.Save(path, func() {
			c.Banner.Clear()
			offerToSaveDisc(c)
			saved()
		}, func(err error) {
			elsewhere := parts.Action{Label: "Save as…", Run: func() { saveAs(c, saved) }}
			Fail(c, fmt.Errorf("%w. Your changes are still here", err), elsewhere)
		})
	}
	c.Archive.NewProblems(path, func(problems asset.Notes) {
		if len(problems) == 0 {
			save()
			return
		}
		c.NeedsAttention()
		question := "Save " + filepath.Base(path) + " with " + asset.Count(len(problems), "new problem") + "?"
		lines := firstFew(noteLines(c.Archive.State.Contents, problems), 4, "And %d more.")
		c.Dialogs.Ask(question, lines, parts.Action{Label: "Save anyway", Run: save}, parts.Cancel)
	})
}

// ConfirmClose calls proceed once nothing would be lost, or the user has said to lose it.
func ConfirmClose(c *Context, proceed func()) {
	a := c.Archive
	c.Stage.ApplyTyping()
	if a.Busy() {
		c.NeedsAttention() // to show what is being waited for
	}
	a.WhenIdle(func() {
		if c.Dialogs.Top() != nil || stuckEditing(c) {
			return
		}
		if !a.State.Dirty {
			proceed()
			return
		}
		c.NeedsAttention()
		var lines []string
		for _, change := range a.State.Changes {
			lines = append(lines, change.Verb()+" "+change.Entry().Name)
		}
		if lines == nil {
			lines = []string{"The layers or their order have changed."}
		}
		c.Dialogs.Ask("Save the changes to "+a.State.Name+"?", firstFew(lines, 5, "and %d more"),
			parts.Action{Label: "Save", Run: func() { SaveThen(c, proceed) }},
			parts.Action{Label: "Don't save", Run: proceed}, parts.Cancel)
	})
}

// Fail shows an error, or if the file has changed under it, the way on from there.
func Fail(c *Context, err error, actions ...parts.Action) {
	if !errors.Is(err, document.ErrChangedOnDisk) || !NoticeOutsideChange(c) {
		c.Banner.Fail(err, actions...)
	}
}

// NoticeOutsideChange offers a way on if another program has changed the file, and reports whether one has.
func NoticeOutsideChange(c *Context) bool {
	state := c.Archive.State
	if state.File == nil || c.Archive.Busy() || !state.File.ChangedOnDisk() {
		return false
	}
	line := "Another program has changed, moved or removed " + state.Name + ", so Rummage will not save over it."
	actions := []parts.Action{{Label: "Reload", Run: c.Archive.Reload}}
	if state.Dirty {
		line += " Reloading keeps your unsaved changes on top of it."
		actions = append(actions, parts.Action{Label: "Save as…", Run: func() { SaveAs(c) }})
	}
	if !slices.Contains(c.Banner.Notice().Lines, line) {
		c.Banner.Say(parts.Warning, line, actions...)
	}
	return true
}

// NoticeDamage says so if the file could not be read whole.
func NoticeDamage(c *Context) {
	state := c.Archive.State
	if state.File == nil || !state.File.Damaged() {
		return
	}
	missing := 0
	for _, e := range state.File.Contents.Entries() {
		if e.Data.Err() != nil {
			missing++
		}
	}
	line := state.Name + " is damaged or cut short, perhaps by an unfinished download. " +
		"What could be read is shown, and can be exported."
	if missing > 0 {
		line += " Missing, and marked in red: " + c.Archive.Count(missing) + "."
	}
	c.Banner.Say(parts.Failure, line, parts.Action{Label: "Details", Run: func() { Check(c) }})
}

// Check reads the whole saved file, and lists what is wrong with it.
func Check(c *Context) {
	c.Archive.Run("Checking", func(job workspace.Job) (func(), error) {
		name, file := job.State.Name, job.State.File
		notes, err := content.Check(job, file, content.NewView(file.Contents, job.View.Surroundings), job.Progress)
		lines := noteLines(file.Contents, notes)
		return func() {
			if len(lines) == 0 {
				c.Banner.Say(parts.Info, "Every byte of "+name+" was read, and nothing is wrong.")
			} else {
				c.Dialogs.List(name+": "+asset.Count(len(lines), "finding"), lines)
			}
		}, err
	}, nil)
}
