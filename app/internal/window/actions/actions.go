// Package actions is what the user can ask of an archive, with the questions and reports that go with it.
// Each command is a function of a [Context].
package actions

import (
	"fmt"
	"path/filepath"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/stage"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// Context is an archive, and the means to ask and tell about it.
type Context struct {
	*pages.Services
	Archive *workspace.Archive
	Stage   *stage.Stage
	Banner  *parts.Banner
	Status  *parts.StatusBar
	// Run does slow work as a job. A folder has a Run, a Banner and a Status, but no Archive.
	Run func(title string, work workspace.Work, failed func(error))
	// NeedsAttention is called before a question or message that the user must see.
	NeedsAttention func()
	// Visit opens another archive, and calls arrived before that is shown.
	Visit func(path string, arrived func(*workspace.Archive))
}

// AskForFiles asks for files to read, where the last came from.
func (c *Context) AskForFiles(want picker.Want, title, verb string, chosen func(paths []string)) {
	request := picker.Request{Want: want, Title: title, Verb: verb, Folder: c.Settings.Folder(remembered.ImportFolder)}
	c.Pick(request, func(paths []string) {
		c.Settings.SetFolder(remembered.ImportFolder, filepath.Dir(paths[0]))
		chosen(paths)
	})
}

// ImportOptions are the user's choices for converting.
func (c *Context) ImportOptions() asset.ImportOptions {
	return asset.ImportOptions{
		KeepNewSize:      c.Settings.Flag(remembered.KeepSize),
		KeepTransparency: c.Settings.Flag(remembered.KeepTransparency),
		MatchLoudness:    c.Settings.Flag(remembered.MatchLoudness),
		Loop:             c.Loop,
	}
}

// ShowChange goes to an entry, to show it before and after.
func (c *Context) ShowChange(key string) {
	c.Archive.Mode = workspace.Compare
	c.Archive.JumpTo(key)
}

// noteLines puts each note after the name of its entry.
func noteLines(c *archive.Contents, notes asset.Notes) (lines []string) {
	for _, note := range notes {
		line := note.About(c)
		if c.Entry(note.Key) == nil {
			line = parts.Sentence(line)
		}
		if note.Severity == asset.Error {
			line = "ERROR  " + line
		}
		lines = append(lines, line)
	}
	return lines
}

// firstFew cuts a list short, and says in a format how many more there are.
func firstFew(lines []string, shown int, more string) string {
	if len(lines) > shown {
		lines = append(lines[:shown], fmt.Sprintf(more, len(lines)-shown))
	}
	return strings.Join(lines, "\n")
}
