package window

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"rummage/app/internal/release"
	"rummage/app/internal/window/parts"
)

func openManual(w *Window) {
	page, err := os.Executable()
	if err == nil {
		page, err = release.Manual(page)
	}
	if err == nil {
		err = w.app.OpenURL(&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(page), "/")})
	}
	if err != nil {
		w.Dialogs.Ask("The manual cannot be opened", parts.Sentence(err.Error()), parts.Action{Label: "Close"})
	}
}
