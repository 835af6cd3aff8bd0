package actions

import (
	"fmt"
	"path/filepath"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// Gather asks where to write a new archive of the selected level and what it uses.
func Gather(c *Context) {
	level, contents := c.Archive.Tree.One(), c.Archive.State.Contents
	name := naming.Of(contents).Raw(level, "")
	name = asset.Stem(name) + contents.Format.Extensions[0]
	request := picker.Request{Want: picker.NewFile, Title: "Gather what " + level.Name + " uses", Verb: "Gather"}
	request.Folder, request.Name = c.ExportStart(), name
	c.Pick(request, func(paths []string) {
		if open := c.Workspace.Find(paths[0]); open != nil {
			c.Banner.Fail(fmt.Errorf("%s is open here: choose another name, or close it first", open.State.Name))
			return
		}
		c.Settings.SetFolder(remembered.ExportFolder, filepath.Dir(paths[0]))
		gather(c, level, nil, paths[0])
	})
}

func gather(c *Context, level *archive.Entry, also []string, target string) {
	c.Archive.Run("Gathering", func(job workspace.Job) (func(), error) {
		bundle, err := content.SaveBundle(job, job.View, level, also, target, job.Progress)
		return func() {
			notice := reportBundle(bundle, target)
			if bundle.Missing != nil {
				notice.Actions = append(notice.Actions, parts.Action{Label: "Also look in…", Run: func() {
					c.AskForFiles(picker.Folder, "Find the missing files", "Look", func(paths []string) {
						gather(c, level, append(also, paths[0]), target)
					})
				}})
			}
			notice.Actions = append(notice.Actions, ShowFolder(c, filepath.Dir(target)))
			c.Banner.Tell(notice)
		}, err
	}, nil)
}

func reportBundle(b *asset.Bundle, target string) (n parts.Notice) {
	summary := fmt.Sprintf("Gathered %s into %s.", asset.Count(len(b.Entries()), "file"), filepath.Base(target))
	if b.Stock > 0 {
		summary += fmt.Sprintf(" Left out: %d of the game's own.", b.Stock)
	}
	if b.Missing != nil {
		n.Severity = parts.Warning
		summary += fmt.Sprintf(" Missing: %d.", len(b.Missing))
	}
	n.Lines = append([]string{summary}, b.Notes.Lines()...)
	for _, lack := range b.Missing {
		n.Lines = append(n.Lines, lack.Name+" is missing; "+lack.User+" uses it.")
	}
	return n
}
