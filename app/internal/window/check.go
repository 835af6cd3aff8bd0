package window

import (
	"context"
	"fmt"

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
		problems, err := content.Check(ctx, file, content.NewView(file.Contents, view().Companions), progress)
		lines = problemLines(file.Contents, problems)
		return err
	}, then: func(err error) {
		switch {
		case err != nil:
			t.fail(err)
		case len(lines) == 0:
			t.banner.Tell(parts.Notice{Lines: []string{"Every byte of " + t.state.Name + " was read, and nothing is wrong."}})
		default:
			t.w.dialogs.List(fmt.Sprintf("%s: %s", t.state.Name, content.Count(len(lines), "finding")), lines)
		}
	}})
}

func problemLines(c *archive.Contents, problems []archive.Problem) []string {
	lines := make([]string, len(problems))
	for at, p := range problems {
		if lines[at] = parts.Sentence(p.Message); c.Entry(p.Key) != nil {
			lines[at] = content.Label(c, c.Entry(p.Key)) + ": " + p.Message
		}
		if p.Fatal {
			lines[at] = "ERROR  " + lines[at]
		}
	}
	return lines
}
