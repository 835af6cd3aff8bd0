package actions

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// Target is what files were dropped on.
type Target struct {
	Entry *archive.Entry // nil for a group
	Place string
	// Tile says that the entry was one of a gallery, which is hard to miss when the group is meant.
	Tile bool
}

// Drop works out what files are for, asks if that is not clear, and takes them in.
func Drop(c *Context, paths []string, to Target) {
	c.Archive.Run("Reading the files", func(job workspace.Job) (func(), error) {
		gathered := content.Gather(job, paths)
		files := gathered.Files
		if len(files) == 0 {
			empty := fmt.Errorf("%s holds no file that can be read", filepath.Base(paths[0]))
			return nil, errors.Join(append(gathered.Failures, empty, job.Err())...)
		}
		loose := len(files) == len(paths) && !slices.ContainsFunc(paths, document.IsFolder)
		files = content.WithoutOutsideFiles(job.View.Contents, files)
		matches := content.MatchFiles(job.View, files, to.Place)
		var next func()
		switch named := matches[0].Entry; {
		case to.Entry == nil || !loose,
			len(files) > 1 && (to.Tile || !content.AreFramesFor(job.View, to.Entry, matches)):
			next = func() { settle(c, matches, 0, gathered.Failures) }
		case to.Tile && named != nil && named.Key != to.Entry.Key:
			next = func() { askWhichToReplace(c, files, to.Entry, named) }
		case to.Tile && named == nil && !content.Suits(job.View, to.Entry, files[0]):
			next = func() { askWhetherToAdd(c, matches, to.Entry) }
		default:
			next = func() { replaceTrack(c, to.Entry, files) }
		}
		return next, job.Err()
	}, nil)
}

// replaceTrack replaces, of an entry that shows several sounds or sequences, the one that is picked.
func replaceTrack(c *Context, e *archive.Entry, files []asset.File) {
	o := c.ImportOptions()
	if selected := c.Archive.Tree.One(); selected != nil && selected.Key == e.Key {
		o.Track, o.Sequence = c.Stage.Viewer.Track(), c.Stage.Sequence()
	}
	replace(c, e, files, o)
}

func askWhichToReplace(c *Context, files []asset.File, under, named *archive.Entry) {
	const why = "It was dropped on one, and is named after the other."
	c.Dialogs.Choose("Which should "+files[0].Name+" replace?", why, "Replace", []parts.Row{
		{Icon: viewer.Icon(named), Text: named.Name, Detail: "has its name"},
		{Icon: viewer.Icon(under), Text: under.Name, Detail: "was under it"},
	}, func(at int) { replace(c, []*archive.Entry{named, under}[at], files, c.ImportOptions()) })
}

func askWhetherToAdd(c *Context, matches []content.Match, under *archive.Entry) {
	why := "It was dropped on " + under.Name + ", but is not the same kind of thing."
	add := parts.Action{Label: "Add", Run: func() { settle(c, matches, 0, nil) }}
	c.Dialogs.Ask("Add "+matches[0].Files[0].Name+" to the archive?", why, add, parts.Cancel)
}

// settle asks about each file from one on that fits several entries, then takes them all in.
func settle(c *Context, matches []content.Match, from int, failures []error) {
	at := slices.IndexFunc(matches[from:], func(m content.Match) bool { return m.Entry == nil && m.Choices != nil })
	if at < 0 {
		takeIn(c, matches, failures)
		return
	}
	at += from
	m := &matches[at]
	var rows []parts.Row
	for _, e := range m.Choices {
		rows = append(rows, parts.Row{Icon: viewer.Icon(e), Text: e.Name, Detail: asset.TypeLabel(e) + " " + e.Key})
	}
	question := "Which should " + m.Files[0].Name + " replace?"
	c.Dialogs.Choose(question, "Its name fits more than one.", "Replace", rows, func(chosen int) {
		m.Entry = m.Choices[chosen]
		settle(c, matches, at+1, failures)
	}, parts.Action{Label: "Leave it out", Run: func() { settle(c, slices.Delete(matches, at, at+1), at, failures) }})
}

func takeIn(c *Context, matches []content.Match, failures []error) {
	if len(matches) == 0 {
		return
	}
	title := "Drop " + asset.Count(len(matches), "file")
	if len(matches) == 1 {
		title = "Drop " + filepath.Base(matches[0].Files[0].Name)
	}
	drop(c, title, c.ImportOptions(), func(workspace.Job) ([]content.Match, []error) { return matches, failures })
}

// drop replaces and adds what a plan finds, as one edit.
func drop(c *Context, title string, o asset.ImportOptions, plan func(workspace.Job) ([]content.Match, []error)) {
	var results []content.Dropped
	var failures []error
	change := func(job workspace.Job, draft *asset.View) (_ asset.Notes, err error) {
		var matches []content.Match
		matches, failures = plan(job)
		results, err = content.Drop(job, draft, job.View, matches, o, job.Progress)
		return nil, err
	}
	report := func(changed bool, broken asset.Notes) {
		reportDrop(c, results, failures, broken)
		var notes asset.Notes
		for _, r := range results {
			notes = append(notes, r.Notes...)
		}
		if changed {
			offerToKeep(c, notes, o, func(o asset.ImportOptions) { drop(c, title, o, plan) })
		}
	}
	c.Archive.Apply(workspace.Edit{Title: title, Change: change, Done: report})
}

func reportDrop(c *Context, results []content.Dropped, failures []error, broken asset.Notes) {
	var keys, problems, notes []string
	var added, same int
	for _, err := range failures {
		problems = append(problems, err.Error())
	}
	for _, r := range results {
		for _, note := range r.Notes {
			notes = append(notes, r.File+": "+note.Words)
		}
		switch {
		case r.Err != nil:
			problems = append(problems, fmt.Sprintf("%s was left out: %v.", r.File, r.Err))
		case r.Key == "":
			same++
		case r.Added:
			added++
			fallthrough
		default:
			keys = append(keys, r.Key)
		}
	}
	c.Status.Flash(fmt.Sprintf("%d replaced, %d added, %d unchanged.", len(keys)-added, added, same))
	notice := parts.Notice{Severity: parts.Warning, Lines: slices.Concat(problems, broken.Lines(), notes)}
	if problems != nil {
		notice.Severity = parts.Failure
	}
	c.Banner.Tell(notice)
	if len(keys) == 1 {
		c.ShowChange(keys[0])
	}
}
