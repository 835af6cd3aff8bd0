package workspace

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"rummage/app/internal/content"
	"rummage/formats/archive"
)

// Clipboard offers files to other programs. It is called off the UI thread.
type Clipboard func(paths []string) error

// Share exports a few pictures, sounds or models to a scratch folder, and puts them on the clipboard.
// With other entries, or many, it does nothing: those are copied for another archive, which must stay instant.
func (a *Archive) Share(entries []*archive.Entry, clipboard Clipboard, done func(error)) {
	const most = 32
	isPlain := func(e *archive.Entry) bool { return !a.View.Type(e).Kind.Media }
	if len(entries) == 0 || len(entries) > most || slices.ContainsFunc(entries, isPlain) {
		return
	}
	folder, err := a.workspace.newScratchFolder()
	if err != nil {
		done(err)
		return
	}
	before := a.workspace.shared
	a.workspace.shared = folder
	a.Run("Copying", func(job Job) (func(), error) {
		_ = os.RemoveAll(before) // what is left goes with the scratch folder
		entries := Current(job.View.Contents, entries)
		results, err := content.Export(job, job.View, entries, folder, content.ExportOptions{Progress: job.Progress})
		var paths []string
		for _, result := range results {
			err = errors.Join(err, result.Err)
			for _, path := range result.Paths {
				paths = append(paths, filepath.Join(folder, path))
			}
		}
		if err != nil || len(paths) == 0 {
			return nil, err
		}
		return func() { done(nil) }, clipboard(paths)
	}, done)
}
