package window

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"github.com/fsnotify/fsnotify"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/games"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
	"rummage/preview/control"
)

func (t *archiveTab) openWithSystem(path string) {
	address := &url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	if err := t.w.app.OpenURL(address); err != nil {
		t.fail(fmt.Errorf("no program could be started for %s: %w", path, err))
	}
}

// outsideEdit watches the files of an entry that another program has open.
type outsideEdit struct {
	key     string
	files   []string
	watcher *fsnotify.Watcher
	settle  control.Timer
}

// harmless are the extensions that the system is trusted to open. An archive must not get to run a program.
var harmless = []string{".png", ".wav", ".ogg", ".mp3", ".txt", ".glb", ".bin"}

// editOutside opens an entry in the system's program for its kind, and takes each save as a change.
func (t *archiveTab) editOutside(e *archive.Entry) {
	t.extract(e, false, func(files []string) {
		o := &outsideEdit{key: e.Key, files: files}
		if err := o.start(t, map[bool]string{true: ".txt", false: ".bin"}[games.KindOf(e) == asset.Texts]); err != nil {
			t.fail(fmt.Errorf("%s cannot be edited outside: %w", e.Name, err))
			return
		}
		t.outside = append(t.outside, o)
		opened := files[0]
		if len(files) > 1 {
			opened = filepath.Dir(opened)
		}
		t.banner.Tell(parts.Notice{
			Lines:   []string{"Each time you save " + e.Name + " in the other program, it becomes a change here."},
			Actions: []parts.Action{{Label: "Show the folder", Run: func() { t.openWithSystem(filepath.Dir(files[0])) }}},
		})
		t.openWithSystem(opened)
	})
}

func (o *outsideEdit) start(t *archiveTab, safeExtension string) (err error) {
	if file := o.files[0]; !slices.Contains(harmless, strings.ToLower(filepath.Ext(file))) {
		if o.files[0] += safeExtension; os.Rename(file, o.files[0]) != nil {
			return errors.New("its file could not be renamed")
		}
	}
	if o.watcher, err = fsnotify.NewWatcher(); err != nil {
		return err
	}
	// Many editors save by renaming, so it is the folder that is watched.
	if err := o.watcher.Add(filepath.Dir(o.files[0])); err != nil {
		return errors.Join(err, o.watcher.Close())
	}
	go o.watch(t)
	return nil
}

func (o *outsideEdit) watch(t *archiveTab) {
	const quiet = 300 * time.Millisecond // a save is many writes
	for {
		select {
		case event, open := <-o.watcher.Events:
			if !open {
				return
			}
			if event.Has(fsnotify.Write|fsnotify.Create) && slices.Contains(o.files, event.Name) {
				fyne.Do(func() { o.settle.After(quiet, func() { o.takeBack(t) }) })
			}
		case <-o.watcher.Errors: //nolint:errcheck // at worst an event was missed, and the next save brings another
		}
	}
}

func (o *outsideEdit) takeBack(t *archiveTab) {
	e, gathered := t.state.Contents.Entry(o.key), content.Gather(context.Background(), o.files)
	switch {
	case t.closed:
	case e == nil:
		t.fail(fmt.Errorf("%s was saved, but its entry has been renamed or removed: drop the file where it belongs", o.files[0]))
	case len(gathered.Failures) > 0:
		t.fail(errors.Join(gathered.Failures...))
	default:
		t.replace(e, gathered.Files, t.importOptions())
	}
}

func (t *archiveTab) stopOutsideEdits() {
	for _, o := range t.outside {
		o.settle.Stop()
		_ = o.watcher.Close() // nothing hangs on it
	}
}
