package actions

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/unpacked"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// exporting writes entries under a folder.
type exporting func(job workspace.Job, folder string, overwrite bool) ([]content.Exported, error)

// Export makes a command that exports the selection, or everything if no entry is selected.
func Export(o asset.ExportOptions) func(*Context) {
	return func(c *Context) { exportEntries(c, c.Archive.Tree.Chosen(), o) }
}

// ExportEverything does so whatever is selected.
func ExportEverything(c *Context) { exportEntries(c, nil, asset.ExportOptions{}) }

func exportEntries(c *Context, entries []*archive.Entry, o asset.ExportOptions) {
	if len(entries) == 0 {
		entries = c.Archive.State.Contents.Entries()
	}
	write := func(job workspace.Job, folder string, overwrite bool) ([]content.Exported, error) {
		options := content.ExportOptions{ExportOptions: o, Overwrite: overwrite, Progress: job.Progress}
		return content.Export(job, job.View, workspace.Current(job.View.Contents, entries), folder, options)
	}
	name := ""
	if len(entries) > 1 {
		name = c.Archive.State.Name
	}
	ExportTo(c, "Export", c.Archive.Named(entries), name, write)
}

// Unpack writes a folder from which the archive can be packed again.
func Unpack(c *Context) {
	write := func(job workspace.Job, folder string, overwrite bool) ([]content.Exported, error) {
		return unpacked.Unpack(job, job.View.Contents, folder, overwrite, job.Progress)
	}
	ExportTo(c, "Unpack", c.Archive.State.Name, c.Archive.State.Name, write)
}

// ExportTo asks where to write. Unless name is empty, it suggests a new folder that is named after it.
func ExportTo(c *Context, verb, what, name string, write exporting) {
	request := picker.Request{Want: picker.Folder, Title: verb + " " + what + " to a folder", Verb: verb}
	request.Folder = c.ExportStart()
	request.Name = strings.ReplaceAll(name, ".", "_")
	c.Pick(request, func(paths []string) {
		folder := paths[0]
		if filepath.Base(folder) == request.Name {
			folder = filepath.Dir(folder)
		}
		c.Settings.SetFolder(remembered.ExportFolder, folder)
		c.Settings.SetFolder(remembered.ImportFolder, paths[0])
		export(c, paths[0], false, write)
	})
}

func export(c *Context, folder string, overwrite bool, write exporting) {
	c.Run("Exporting", func(job workspace.Job) (func(), error) {
		results, err := write(job, folder, overwrite)
		if err != nil && !errors.Is(err, content.ErrExists) {
			return nil, err
		}
		inTheWay := 0
		for _, r := range results {
			if errors.Is(r.Err, content.ErrExists) {
				inTheWay++
			}
		}
		report := func() { reportExport(c, folder, results) }
		if inTheWay == 0 && err == nil || overwrite {
			return report, nil
		}
		return func() {
			why := filepath.Base(folder) + " already has files of these names with other contents, " +
				"perhaps your own edits. The rest were written."
			c.Dialogs.Ask("Replace "+asset.Count(max(1, inTheWay), "file")+"?", why,
				parts.Action{Label: "Replace", Run: func() { export(c, folder, true, write) }},
				parts.Action{Label: "Keep them", Run: report})
		}, nil
	}, nil)
}

func reportExport(c *Context, folder string, results []content.Exported) {
	var paths []string
	var n parts.Notice
	for _, r := range results {
		paths = append(paths, r.Paths...)
		for _, note := range r.Notes {
			n.Lines = append(n.Lines, r.Entry.Name+": "+note.Words)
			n.Severity = max(n.Severity, parts.Warning)
		}
		if r.Err != nil && !errors.Is(r.Err, content.ErrExists) {
			n.Lines = append(n.Lines, fmt.Sprintf("%s was not written: %v", r.Entry.Name, r.Err))
			n.Severity = parts.Failure
		}
	}
	summary := fmt.Sprintf("Exported %s to %s", asset.Count(len(paths), "file"), folder)
	if len(paths) == 1 {
		file := filepath.Join(folder, paths[0])
		summary, folder = "Exported "+file, filepath.Dir(file)
	}
	n.Lines = append([]string{summary}, n.Lines...)
	n.Actions = []parts.Action{ShowFolder(c, folder)}
	c.Banner.Tell(n)
}

// Copy keeps the selection for pasting into an archive, and offers what it can of it to other programs.
func Copy(c *Context) {
	a := c.Archive
	a.Copy()
	entries := a.Tree.Chosen()
	const copied = "Copied %s. Paste into another archive%s."
	a.Share(entries, c.Clipboard, func(err error) {
		if err != nil {
			c.Status.Flash(fmt.Sprintf(copied, a.Named(entries), "; not into other programs, as "+err.Error()))
		} else {
			c.Status.Flash(fmt.Sprintf(copied, a.Named(entries), ", or another program"))
		}
	})
}

// EditOutside opens an entry in the system's program for its kind, and takes each save as a change.
// Several files, or one that the system might run, are shown in their folder.
func EditOutside(c *Context, e *archive.Entry) {
	c.Archive.Lend(e, func(paths []string, harmless bool) {
		show := ShowFolder(c, filepath.Dir(paths[0]))
		news := "Each time you save " + e.Name + " in the other program, it becomes a change here."
		if harmless && len(paths) == 1 {
			c.Banner.Say(parts.Info, news, show)
			launch(c, paths[0])
		} else {
			c.Banner.Say(parts.Info, news+" Open it from the folder, with a program of your choice.", show)
			show.Run()
		}
	}, func(e *archive.Entry, files []asset.File) { replace(c, e, files, c.ImportOptions()) })
}

// ShowFolder is a button that opens a folder in the file manager.
func ShowFolder(c *Context, folder string) parts.Action {
	return parts.Action{Label: "Show in folder", Run: func() { launch(c, folder) }}
}

func launch(c *Context, path string) {
	c.Launch(path, func(err error) { c.Banner.Fail(fmt.Errorf("no program could be started for %s: %w", path, err)) })
}
