//go:build windows || darwin

package picker

import (
	"os"
	"path/filepath"
	"runtime"

	"rummage/internal/uithread"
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
				paths[0] = suggestedIn(paths[0], r)
			}
			uithread.Do(func() {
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
func suggestedIn(picked string, r Request) string {
	held, _ := os.ReadDir(picked)
	if madeForIt := len(held) == 0 && picked != r.Folder; madeForIt || filepath.Base(picked) == r.Name {
		return picked
	}
	return filepath.Join(picked, r.Name)
}
