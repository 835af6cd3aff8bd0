package actions

import (
	"errors"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// Replace asks for files to replace the selected entry.
func Replace(c *Context) {
	e := c.Archive.Tree.One()
	to := Target{Entry: e, Place: e.Place}
	c.AskForFiles(picker.Files, "Replace "+e.Name, "Replace", func(paths []string) { Drop(c, paths, to) })
}

// AddFiles asks for files to add.
func AddFiles(c *Context) { askToDrop(c, picker.Files, "Add files") }

// AddFolder asks for a folder to add.
func AddFolder(c *Context) { askToDrop(c, picker.Folder, "Add a folder") }

func askToDrop(c *Context, want picker.Want, title string) {
	to := Target{Place: c.Archive.Tree.ChosenPlace()}
	c.AskForFiles(want, title, "Add", func(paths []string) { Drop(c, paths, to) })
}

// AddAs adds files as a type that the user names, where the usual one is not wanted.
func AddAs(c *Context) {
	o := c.ImportOptions()
	o.Place = c.Archive.Tree.ChosenPlace()
	example := "SNDS for a streamed sound, or MODL"
	if c.Archive.State.Contents.Format.NamesAreFiles {
		example = "vbm to make numbered pictures one animation"
	}
	hint := "For example " + example + ". Leave it empty to add the bytes as they are."
	c.AskForFiles(picker.Files, "Add files as a type", "Next", func(paths []string) {
		c.Dialogs.Prompt("Add as which type?", hint, "", "Add", func(entryType string) error {
			o.Type, o.Raw = entryType, entryType == ""
			drop(c, "Add "+asset.Count(len(paths), "file"), o, func(job workspace.Job) ([]content.Match, []error) {
				gathered := content.Gather(job, paths)
				return content.Additions(job.View.Contents, gathered.Files, o), gathered.Failures
			})
			return nil
		})
	})
}

func replace(c *Context, e *archive.Entry, files []asset.File, o asset.ImportOptions) {
	c.Archive.Apply(workspace.Edit{
		Title: "Replace " + e.Name,
		Change: func(job workspace.Job, draft *asset.View) (asset.Notes, error) {
			return content.Replace(job, draft, e.Key, files, o)
		},
		Done: func(changed bool, notes asset.Notes) {
			if !changed {
				c.Status.Flash(fmt.Sprintf("Nothing changed: %s is just what %s holds.", files[0].Name, e.Name))
				return
			}
			c.ShowChange(e.Key)
			offerToKeep(c, notes, o, func(o asset.ImportOptions) { replace(c, e, files, o) })
		},
		Failed: func(err error) {
			var actions []parts.Action
			if errors.Is(err, asset.ErrMismatch) && !content.IsLoose(c.Archive.State.Contents) {
				o.Raw = true
				actions = []parts.Action{
					{Label: "Add it instead", Run: func() { takeIn(c, []content.Match{{Files: files}}, nil) }},
					{Label: "Use its bytes anyway", Run: func() { replace(c, e, files, o) }},
				}
				if c.Archive.View.Type(e).Kind == asset.Sounds { // whose table would refuse them
					actions = actions[:1]
				}
			}
			if errors.Is(err, asset.ErrNoPalette) {
				actions = append(actions, offerPalette(c, func() { replace(c, e, files, o) }))
			}
			c.Banner.Fail(fmt.Errorf("%s cannot replace %s: %w", files[0].Name, e.Name, err), actions...)
		},
	})
}

// offerToKeep puts, beside the notes on what was lost or replaced, the choices that would keep it.
func offerToKeep(c *Context, notes asset.Notes, o asset.ImportOptions, again func(asset.ImportOptions)) {
	notice, contents := c.Banner.Notice(), c.Archive.State.Contents
	offer := func(lost asset.Code, label string, option *bool) {
		if !notes.Has(lost) || *option {
			return
		}
		notice.Actions = append(notice.Actions, parts.Action{Label: label, Run: func() {
			*option = true
			if c.Archive.State.Contents == contents {
				c.Archive.Undo()
			}
			again(o)
		}})
	}
	offer(asset.Resized, "Keep its own size", &o.KeepNewSize)
	offer(asset.AlphaLost, "Keep its transparency", &o.KeepTransparency)
	offer(asset.LoudnessDiffers, "Match the old loudness", &o.MatchLoudness)
	offer(asset.TextureTaken, "Leave its textures out", &o.LeaveTextures)
	c.Banner.Tell(notice)
}
