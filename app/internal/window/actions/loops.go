package actions

import (
	"errors"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/workspace"
	"rummage/audio"
	"rummage/formats/archive"
)

// SetLoop gives one of an entry's sounds another loop, or none.
func SetLoop(c *Context, e *archive.Entry, track int, loop *audio.Loop) {
	if c.Stage.Audible(false) == c.Stage.Viewer { // or the change would turn the pane into a comparison
		c.Stage.SetMode(workspace.Preview)
	}
	c.Archive.Apply(workspace.Edit{
		Title: "Change the loop of " + e.Name,
		Change: func(job workspace.Job, draft *asset.View) (asset.Notes, error) {
			return content.SetLoop(job, draft, e.Key, track, loop)
		},
	})
}

// AskForLoop asks for the loop of the selected sound, in numbers.
func AskForLoop(c *Context) {
	e, track := c.Archive.Tree.One(), c.Stage.Audible(false).Track()
	c.Archive.Run("Reading the sound", func(job workspace.Job) (func(), error) {
		value, err := job.View.Decode(job, e)
		tracks, _ := value.(asset.Tracks)
		if err != nil || track >= len(tracks.Sounds) {
			return nil, errors.Join(err, fmt.Errorf("%s holds no sound that can be read", e.Name))
		}
		s, now := tracks.Sounds[track], ""
		if s.Stream != nil && s.Stream.Loop != nil {
			now = fmt.Sprint(s.Stream.Loop.Start, s.Stream.Loop.End)
		}
		hint := fmt.Sprintf("Its start and its end, within %s. Give 0 to loop it all, or nothing to play it once.",
			asset.Count(s.Frames, "sample"))
		return func() {
			c.Dialogs.Prompt("Loop of "+s.Name, hint, now, "Set", func(text string) error {
				loop, err := sounds.ParseLoop(text)
				if err == nil {
					SetLoop(c, e, track, loop)
				}
				return err
			})
		}, nil
	}, nil)
}
