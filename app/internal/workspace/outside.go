package workspace

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/system"
	"rummage/formats/archive"
)

// Lend exports an entry for another program to edit. lent is given its files, and whether the system
// may be asked to open the first. saved is given each new state of them.
func (a *Archive) Lend(
	e *archive.Entry, lent func(paths []string, harmless bool), saved func(*archive.Entry, []asset.File),
) {
	failed := func(err error) { a.On.Failed(fmt.Errorf("%s cannot be edited outside: %w", e.Name, err)) }
	folder, err := a.workspace.newScratchFolder()
	if err != nil {
		failed(err)
		return
	}
	a.Run("Extracting", func(job Job) (func(), error) {
		paths, err := extract(job, e, folder)
		if err != nil {
			return nil, err
		}
		harmless := system.IsHarmless(paths[0])
		return func() { lent(paths, harmless) }, a.watch(paths, func() { a.takeBack(e.Key, paths, saved) })
	}, failed)
}

func (w *Workspace) newScratchFolder() (folder string, err error) {
	if w.scratch == "" {
		if w.scratch, err = os.MkdirTemp("", "rummage-scratch-"); err != nil {
			return "", err
		}
	}
	return os.MkdirTemp(w.scratch, "")
}

// extract gives the files names that nothing runs, and no folder that the archive has named.
func extract(job Job, e *archive.Entry, folder string) (paths []string, err error) {
	results, err := content.Export(job, job.View, []*archive.Entry{e}, folder, content.ExportOptions{})
	if err != nil {
		return nil, err
	}
	safeExtension := ".bin"
	if job.View.Type(e).Kind == asset.Texts {
		safeExtension = ".txt"
	}
	for _, exported := range results[0].Paths {
		path := filepath.Join(folder, filepath.Base(exported))
		if !system.HasHarmlessName(path) {
			path += safeExtension
		}
		rename := func() error { return os.Rename(filepath.Join(folder, exported), path) }
		err = errors.Join(err, document.Patiently(rename))
		paths = append(paths, path)
	}
	return paths, errors.Join(results[0].Err, err)
}

// watch calls written on the UI thread after each save of the files, until the archive is closed.
func (a *Archive) watch(paths []string, written func()) error {
	const quiet = 300 * time.Millisecond // a save is many writes
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return err
	}
	// Many editors save by renaming, so it is the folder that is watched.
	if err := watcher.Add(filepath.Dir(paths[0])); err != nil {
		return errors.Join(err, watcher.Close())
	}
	go func() {
		defer watcher.Close()
		var settled <-chan time.Time
		for a.life.Err() == nil {
			select {
			case event := <-watcher.Events:
				if event.Has(fsnotify.Write|fsnotify.Create) && slices.Contains(paths, event.Name) {
					settled = time.After(quiet)
				}
			case <-settled:
				a.workspace.post(written)
			case <-watcher.Errors: //nolint:errcheck // at worst an event was missed, and the next save brings another
			case <-a.life.Done():
			}
		}
	}()
	return nil
}

func (a *Archive) takeBack(key string, paths []string, saved func(*archive.Entry, []asset.File)) {
	a.Run("Reading the files", func(job Job) (func(), error) {
		e, gathered := job.View.Entry(key), content.Gather(job, paths)
		if e == nil {
			const lost = "%s was saved, but its entry has been renamed or removed: drop the file where it belongs"
			return nil, fmt.Errorf(lost, paths[0])
		}
		return func() { saved(e, gathered.Files) }, errors.Join(append(gathered.Failures, job.Err())...)
	}, nil)
}
