package window

import (
	"context"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
)

// check reads the whole saved file, and lists what is wrong with it.
func (t *archiveTab) check() {
	var lines []string
	view := t.freshView()
	t.run(job{title: "Checking", work: func(ctx context.Context, progress document.Progress) error {
		file := t.doc.State().File
		problems, err := content.Check(ctx, file, content.NewView(file.Contents, view().Surroundings), progress)
		lines = problemLines(file.Contents, problems)
		return err
	}, then: func(err error) {
		switch {
		case err != nil:
			t.fail(err)
		case len(lines) == 0:
			t.banner.Tell(parts.Notice{Lines: []string{"Every byte of " + t.state.Name + " was read, and nothing is wrong."}})
		default:
			t.w.dialogs.List(fmt.Sprintf("%s: %s", t.state.Name, asset.Count(len(lines), "finding")), lines)
		}
	}})
}

func problemLines(c *archive.Contents, notes asset.Notes) (lines []string) {
	for _, note := range notes {
		lines = append(lines, note.About(c))
	}
	return lines
}
