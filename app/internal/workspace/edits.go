package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Edit is one undoable change.
type Edit struct {
	Title string // as Undo will name it
	// Change runs off the UI thread, and returns what the user should know.
	Change func(job Job, draft *asset.View) (asset.Notes, error)
	// Done and Failed run on it. Both may be nil. The notes end with the rules that the change breaks.
	Done   func(changed bool, notes asset.Notes)
	Failed func(error)
}

// Apply makes an edit, as a job. One that the game could not load fails.
func (a *Archive) Apply(e Edit) {
	if e.Failed == nil {
		e.Failed = func(err error) { a.On.Failed(fmt.Errorf("%s failed: %w", e.Title, err)) }
	}
	a.Run(e.Title, func(job Job) (func(), error) {
		var notes asset.Notes
		changed, err := a.Doc.Apply(job, e.Title, func(draft *archive.Contents) (err error) {
			notes, err = e.make(job, job.View.Of(draft))
			return err
		})
		return func() {
			a.On.Edited(notes)
			if changed {
				a.On.News(e.Title + ": done. Ctrl+Z undoes it.")
			} else {
				a.On.News("Nothing changed.")
			}
			if e.Done != nil {
				e.Done(changed, notes)
			}
		}, err
	}, e.Failed)
}

func (e Edit) make(job Job, draft *asset.View) (asset.Notes, error) {
	notes, err := e.Change(job, draft)
	if err != nil {
		return nil, err
	}
	found, err := content.Review(job, job.View, draft)
	for _, note := range found {
		note.Words = note.About(draft.Contents)
		notes = append(notes, note)
	}
	return notes, err
}

// Fix mends, in one step, what some notes of one code tell of, if the archive's family has a fix for it.
func (a *Archive) Fix(notes ...asset.Note) {
	change := func(job Job, draft *asset.View) (told asset.Notes, err error) {
		for at, note := range notes {
			job.Progress(float64(at) / float64(len(notes)))
			more, err := content.Fix(job, draft, note)
			if err != nil {
				return nil, err
			}
			for _, news := range more {
				if !slices.Contains(told, news) {
					told = append(told, news)
				}
			}
		}
		return told, nil
	}
	a.Apply(Edit{Title: a.View.Family.Fixes[notes[0].Code].Title, Change: change})
}

// Undo takes back the last edit.
func (a *Archive) Undo() {
	a.travel(a.Doc.Undo, "Undid: ", func(s document.State) string { return s.Undo })
}

// Redo makes it again.
func (a *Archive) Redo() {
	a.travel(a.Doc.Redo, "Redid: ", func(s document.State) string { return s.Redo })
}

func (a *Archive) travel(move func(), verb string, title func(document.State) string) {
	a.Run("Undoing", func(job Job) (func(), error) {
		move()
		return func() {
			a.On.Edited(nil)
			if title(job.State) != "" {
				a.On.News(verb + title(job.State))
			}
		}, nil
	}, nil)
}

// Revert takes back the unsaved change to an entry.
func (a *Archive) Revert(e *archive.Entry) {
	a.Apply(Edit{Title: "Revert " + e.Name, Change: func(job Job, draft *asset.View) (asset.Notes, error) {
		for _, change := range job.State.Changes {
			if change.Entry().Key == e.Key {
				return nil, content.Revert(draft, job.State.Saved, change)
			}
		}
		return nil, nil
	}})
}

// Current returns entries as c has them: earlier jobs may have changed or removed some.
func Current(c *archive.Contents, entries []*archive.Entry) (now []*archive.Entry) {
	for _, e := range entries {
		if e := c.Entry(e.Key); e != nil {
			now = append(now, e)
		}
	}
	return now
}

// NewProblems gives found the rules that a save to path would break, and the saved file does not.
func (a *Archive) NewProblems(path string, found func(asset.Notes)) {
	a.Run("Checking", func(job Job) (func(), error) {
		after := job.View
		if path != job.State.Path() { // the game will load it with other archives
			var release func()
			after, release = content.ViewAt(after.Contents, document.FolderAt(filepath.Dir(path)), filepath.Base(path))
			defer release()
		}
		notes := content.NewProblems(content.NewView(job.State.Saved, job.View.Surroundings), after)
		return func() { found(notes) }, nil
	}, nil)
}

// Save writes the archive to path.
func (a *Archive) Save(path string, saved func(), failed func(error)) {
	a.Run("Saving", func(job Job) (func(), error) {
		hadBackup := HasBackup(path)
		if err := a.Doc.Save(job, path, job.Progress); err != nil {
			return nil, err
		}
		news := "Saved " + filepath.Base(path) + "."
		if !hadBackup && HasBackup(path) {
			news += " The original is kept as " + filepath.Base(document.DiskPath(path)) + ".bak."
		}
		return func() {
			if parent := a.Parent(); parent != nil {
				news = "Saved into " + parent.State.Name + ", which now has an unsaved change."
			}
			a.updateRelatives()
			a.On.News(news)
			saved()
		}, nil
	}, failed)
}

// updateRelatives follows a save, which changes the archive that this lies in and the paths of those within.
func (a *Archive) updateRelatives() {
	for _, other := range a.workspace.archives {
		if other == a.Parent() || other.Parent() == a {
			other.Run("Updating", nil, nil)
		}
	}
}

// Reload reads the file again after another program has changed it, and keeps the unsaved changes on top.
func (a *Archive) Reload() {
	a.Run("Reloading", func(Job) (func(), error) { return nil, a.Doc.Reload(content.Read) }, nil)
}

// HasBackup reports whether a save has kept the original of the archive at path.
func HasBackup(path string) bool {
	_, err := os.Lstat(document.BackupPath(document.DiskPath(path)))
	return err == nil
}
