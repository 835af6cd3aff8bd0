package window

import (
	"context"
	"fmt"
	"image/color"

	"rummage/app/internal/content/pictures"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

// pickPalette asks which colours the tab's GAF and TNT pictures are to be shown and exported in.
func (t *archiveTab) pickPalette() {
	candidates := t.source.Family.Types["gaf"].Palettes(t.source.View)
	rows := []parts.Row{{Text: "Whichever lies nearest to each picture"}}
	for _, e := range candidates {
		rows = append(rows, parts.Row{Icon: theme.PictureIcon, Text: e.Name, Detail: e.Place})
	}
	t.w.dialogs.Choose("Choose a palette", "These pictures take their colours from another file.", "Use", rows, func(at int) {
		if at == 0 {
			t.usePalette(nil)
			return
		}
		t.readPalette(candidates[at-1].Name, func() (*archive.Data, error) { return candidates[at-1].Data, nil })
	}, parts.Action{Label: "From a file…", Run: func() {
		t.askForFiles(picker.File, "Choose a PAL or PCX file", "Use", func(paths []string) {
			t.readPalette(paths[0], func() (*archive.Data, error) { return document.Input(paths[0]) })
		})
	}})
}

func (t *archiveTab) readPalette(name string, open func() (*archive.Data, error)) {
	var palette color.Palette
	t.run(job{title: "Reading the palette", work: func(context.Context, document.Progress) error {
		data, err := open()
		if err == nil {
			palette, err = pictures.ReadPalette(data)
		}
		return err
	}, then: func(err error) {
		if err != nil {
			t.fail(fmt.Errorf("%s: %w", name, err))
		} else {
			t.usePalette(palette)
		}
	}})
}

func (t *archiveTab) usePalette(palette color.Palette) {
	t.palette = palette
	t.renewSources()
}
