package window

import (
	"fmt"
	"os"

	"rummage/app/internal/release"
	"rummage/app/internal/system"
	"rummage/app/internal/window/parts"
	"rummage/internal/uithread"
)

func openManual(w *Window) {
	go func() {
		page, err := os.Executable()
		if err == nil {
			page, err = release.Manual(page)
		}
		if err == nil {
			if err = system.OpenOwn(page); err != nil {
				err = fmt.Errorf("no web browser could be started for %s: %w", page, err)
			}
		}
		if err != nil {
			uithread.Do(func() {
				w.Dialogs.Ask("The manual cannot be opened", parts.Sentence(err.Error()), parts.Action{Label: "Close"})
			})
		}
	}()
}
