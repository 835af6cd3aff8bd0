package window

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// scratch is where entries go to be opened as files. It lasts as long as the window.
type scratch struct{ root string }

const scratchPrefix = "rummage-scratch-"

// inScratch reports whether a path lies in the scratch folder of this run or an earlier one.
func inScratch(path string) bool {
	return strings.Contains(path, string(filepath.Separator)+scratchPrefix)
}

func (s *scratch) newFolder() (folder string, err error) {
	if s.root == "" {
		if s.root, err = os.MkdirTemp("", scratchPrefix); err != nil {
			return "", err
		}
	}
	return os.MkdirTemp(s.root, "")
}

func (s *scratch) remove() {
	if s.root != "" {
		_ = os.RemoveAll(s.root) // the system clears what another program still holds
	}
}

// extract exports one entry to a new scratch folder, and hands on the files.
func (t *archiveTab) extract(e *archive.Entry, raw bool, then func(files []string)) {
	folder, err := t.w.scratch.newFolder()
	if err != nil {
		t.fail(err)
		return
	}
	var files []string
	view := t.freshView()
	t.run(job{title: "Extracting", work: func(ctx context.Context, _ document.Progress) error {
		results, err := content.Export(ctx, view(), []*archive.Entry{e}, folder, content.ExportOptions{ExportOptions: asset.ExportOptions{Raw: raw}})
		if err != nil {
			return err
		}
		for _, path := range results[0].Paths {
			files = append(files, filepath.Join(folder, path))
		}
		return results[0].Err
	}, then: func(err error) {
		if err != nil {
			t.fail(fmt.Errorf("%s: %w", e.Name, err))
		} else {
			then(files)
		}
	}})
}
