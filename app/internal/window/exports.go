package window

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/unpacked"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/formats/archive"
)

// exporting writes entries under a folder.
type exporting func(ctx context.Context, view *asset.View, folder string, overwrite bool, progress document.Progress) ([]content.Exported, error)

// askToExport exports the selection, or everything if no entry is selected.
func (t *archiveTab) askToExport(o content.ExportOptions) {
	entries := t.tree.Chosen()
	if len(entries) == 0 {
		entries = t.state.Contents.Entries()
	}
	t.askToExportEntries(entries, o)
}

func (t *archiveTab) askToExportEntries(entries []*archive.Entry, o content.ExportOptions) {
	t.askForExportFolder("Export "+t.named(entries), "Export", len(entries) > 1,
		func(ctx context.Context, view *asset.View, folder string, overwrite bool, progress document.Progress) ([]content.Exported, error) {
			o.Overwrite, o.Progress = overwrite, progress
			return content.Export(ctx, view, current(view, entries), folder, o)
		})
}

func (t *archiveTab) askToUnpack() {
	t.askForExportFolder("Unpack "+t.state.Name, "Unpack", true,
		func(ctx context.Context, view *asset.View, folder string, overwrite bool, progress document.Progress) ([]content.Exported, error) {
			return unpacked.Unpack(ctx, view.Contents, folder, overwrite, progress)
		})
}

// askForExportFolder suggests a folder of their own for many files.
func (t *archiveTab) askForExportFolder(title, verb string, many bool, write exporting) {
	request := picker.Request{Want: picker.Folder, Title: title + " to a folder", Verb: verb, Folder: t.w.settings.folder(exportFolderKey)}
	if many {
		request.Name = strings.ReplaceAll(t.state.Name, ".", "_")
	}
	t.w.pick(request, func(paths []string) {
		folder := paths[0]
		t.w.settings.setFolder(exportFolderKey, map[bool]string{true: filepath.Dir(folder), false: folder}[filepath.Base(folder) == request.Name])
		t.w.settings.setFolder(importFolderKey, folder)
		t.export(folder, false, write)
	})
}

func (t *archiveTab) export(folder string, overwrite bool, write exporting) {
	var results []content.Exported
	view := t.freshView()
	t.run(job{title: "Exporting", work: func(ctx context.Context, progress document.Progress) (err error) {
		results, err = write(ctx, view(), folder, overwrite, progress)
		return err
	}, then: func(err error) {
		inTheWay := 0
		for _, r := range results {
			if errors.Is(r.Err, content.ErrExists) {
				inTheWay++
			}
		}
		if err != nil && !errors.Is(err, content.ErrExists) {
			t.fail(err)
			return
		}
		if inTheWay == 0 && err == nil || overwrite {
			t.reportExport(folder, results)
			return
		}
		t.w.dialogs.Ask("Replace "+asset.Count(max(1, inTheWay), "file")+"?",
			filepath.Base(folder)+" already has files of these names with other contents, perhaps your own edits. The rest were written.",
			parts.Action{Label: "Replace", Run: func() { t.export(folder, true, write) }},
			parts.Action{Label: "Keep them", Run: func() { t.reportExport(folder, results) }})
	}})
}

func (t *archiveTab) reportExport(folder string, results []content.Exported) {
	var paths, remarks []string
	n := parts.Notice{}
	for _, r := range results {
		paths = append(paths, r.Paths...)
		for _, warning := range r.Notes.Lines() {
			remarks, n.Severity = append(remarks, r.Entry.Name+": "+warning), max(n.Severity, parts.Warning)
		}
		if r.Err != nil && !errors.Is(r.Err, content.ErrExists) {
			remarks, n.Severity = append(remarks, fmt.Sprintf("%s was not written: %v", r.Entry.Name, r.Err)), parts.Failure
		}
	}
	summary := fmt.Sprintf("Exported %s to %s", asset.Count(len(paths), "file"), folder)
	if len(paths) == 1 {
		file := filepath.Join(folder, paths[0])
		summary, folder = "Exported "+file, filepath.Dir(file)
	}
	n.Lines = append([]string{summary}, remarks...)
	n.Actions = []parts.Action{{Label: "Show the folder", Run: func() { t.openWithSystem(folder) }}}
	t.banner.Tell(n)
}
