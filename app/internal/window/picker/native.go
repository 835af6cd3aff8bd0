//go:build windows || darwin

package picker

import (
	"errors"
	"runtime"

	"fyne.io/fyne/v2"
	"github.com/sqweek/dialog"
)

// native falls back on another picker where the system's fails. It picks one file at a time.
func native(fallback Picker) Picker {
	asking := false // the system's dialog does not block the window
	return func(r Request, chosen func([]string)) {
		if asking {
			return
		}
		asking = true
		go func() {
			runtime.LockOSThread()
			path, err := ask(r)
			fyne.Do(func() {
				if asking = false; err == nil {
					chosen([]string{path})
				} else if !errors.Is(err, dialog.ErrCancelled) {
					fallback(r, chosen)
				}
			})
		}()
	}
}

func ask(r Request) (string, error) {
	switch r.Want {
	case Folder:
		return dialog.Directory().Title(r.Title).SetStartDir(r.Folder).Browse()
	case NewFile:
		return dialog.File().Title(r.Title).SetStartDir(r.Folder).SetStartFile(r.Name).Save()
	}
	return dialog.File().Title(r.Title).SetStartDir(r.Folder).Load()
}
