package actions

import (
	"fmt"
	"path/filepath"

	"rummage/app/internal/content"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/workspace"
	"rummage/assets/theme"
)

// PickPalette asks which colours to show and export the pictures in that have none, such as the selected one.
func PickPalette(c *Context) {
	a := c.Archive
	candidates := a.View.Type(a.Tree.One()).Palettes(a.View)
	rows := []parts.Row{{Text: "Whichever lies nearest to each picture"}}
	for _, e := range candidates {
		rows = append(rows, parts.Row{Icon: theme.PictureIcon, Text: e.Name, Detail: e.Place})
	}
	fromFile := parts.Action{Label: "From a file…", Run: func() { askForPalette(c, func() {}) }}
	const why = "These pictures take their colours from another file. " +
		"The game's own palette, from its totala1.hpi or PALETTE.PAL, is asked for only once."
	c.Dialogs.Choose("Choose a palette", why, "Use", rows, func(at int) {
		if at == 0 {
			a.UsePalette(nil)
			return
		}
		e := candidates[at-1]
		a.Run("Reading the palette", func(workspace.Job) (func(), error) {
			palette, err := pictures.ReadPalette(e.Data)
			return func() { a.UsePalette(palette) }, err
		}, failsOn(a, e.Name))
	}, fromFile)
}

// askForPalette keeps the game's own for every archive and later runs, and any other for this archive.
func askForPalette(c *Context, then func()) {
	a := c.Archive
	c.AskForFiles(picker.File, "Choose totala1.hpi, or a PAL or PCX file", "Use", func(paths []string) {
		a.Run("Reading the palette", func(job workspace.Job) (func(), error) {
			palette, isGames, err := content.LoadPalette(job.View.Family, paths[0])
			return func() {
				if isGames {
					c.Settings.SetPalette(palette)
					c.Workspace.KeepPalette(palette)
				}
				a.UsePalette(palette)
				then()
			}, err
		}, failsOn(a, filepath.Base(paths[0])))
	})
}

func failsOn(a *workspace.Archive, name string) func(error) {
	return func(err error) { a.On.Failed(fmt.Errorf("%s: %w", name, err)) }
}

// offerPalette is the way on from [asset.ErrNoPalette].
func offerPalette(c *Context, again func()) parts.Action {
	return parts.Action{Label: "Find the palette…", Run: func() { askForPalette(c, again) }}
}
