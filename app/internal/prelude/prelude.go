// Package prelude sets what Fyne reads from the environment while it is being initialised, so it must run first.
// Go initialises packages in the order of their paths as their imports allow, and this one needs only os and
// strings, while Fyne's need text/template and net/http, whose own imports sort later.
package prelude

import (
	"os"
	"strings"
)

func init() {
	nameLanguage()
	forgetSooner()
}

// nameLanguage keeps Fyne from printing an error under C.UTF-8, a locale that names no language.
func nameLanguage() {
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		value := os.Getenv(name)
		if value == "" {
			continue
		}
		if strings.HasPrefix(value, "C.") && os.Getenv("LANGUAGE") == "" {
			_ = os.Setenv("LANGUAGE", "en")
		}
		return
	}
}

// forgetSooner shortens the minute for which Fyne holds what has left the screen, a closed tab and all its
// textures included. It must stay well over 10 s, or an idle window walks its widgets at every tick.
func forgetSooner() {
	if os.Getenv("FYNE_CACHE") == "" {
		_ = os.Setenv("FYNE_CACHE", "15s")
	}
}
