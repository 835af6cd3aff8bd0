// Package locale keeps Fyne from printing an error at start under C.UTF-8, a locale that
// names no language. Fyne looks while it is being initialised, so this must run first:
// Go initialises packages in the order of their paths as their imports allow, and this
// one needs only os and strings, while Fyne's needs text/template, whose path sorts later.
package locale

import (
	"os"
	"strings"
)

func init() {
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
