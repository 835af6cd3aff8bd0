//go:build windows || darwin

package picker

import (
	"os"
	"path/filepath"
	"runtime"

	"fyne.io/fyne/v2"
)

// native falls back on another picker where the system's fails.
func native(fallback Picker) Picker {
	asking := false // the window goes on running behind the system's dialog
	return func(r Request, chosen func([]string)) {
		if asking {
			return
		}
		asking = true
		ask := systemDialog(r)
		go func() {
			runtime.LockOSThread()
			paths, err := ask()
			if err == nil && r.Want == Folder && len(paths) > 0 {
				paths[0] = suggestedIn(paths[0], r.Name)
			}
			fyne.Do(func() {
				if asking = false; err != nil {
					fallback(r, chosen)
				} else if len(paths) > 0 {
					chosen(paths)
				}
			})
		}()
	}
}

// suggestedIn stands in for a suggested name, which the system's dialogs do not show for a
// folder. Without it, hundreds of files could spill onto a desktop.
func suggestedIn(picked, name string) string {
	if held, _ := os.ReadDir(picked); len(held) == 0 || filepath.Base(picked) == name {
		return picked
	}
	return filepath.Join(picked, name)
}
