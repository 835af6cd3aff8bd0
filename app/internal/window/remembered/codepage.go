package remembered

import (
	"maps"
	"path/filepath"
	"runtime"
	"strings"

	"rummage/formats/archive"
)

// CodePage is the one chosen for a path, or else for the nearest folder or archive around it.
func (v *Values) CodePage(path string, usual archive.CodePage) archive.CodePage {
	for path, _ = filepath.Abs(path); ; path = filepath.Dir(path) {
		if page, err := archive.CodePageNamed(v.Text(codePageName(path))); err == nil {
			return page
		}
		if path == filepath.Dir(path) {
			return usual
		}
	}
}

// SetCodePage saves the choice for an archive, or for all in a folder that have none of their own.
func (v *Values) SetCodePage(path string, page archive.CodePage) {
	if absolute, err := filepath.Abs(path); err == nil {
		v.SetText(codePageName(absolute), page.String())
	}
}

func codePageName(path string) string {
	if runtime.GOOS == "windows" {
		path = strings.ToLower(path)
	}
	return "encoding:" + path
}

// CodePages is [Values.CodePage] as it answers now, for any goroutine.
func (v *Values) CodePages(usual archive.CodePage) func(path string) archive.CodePage {
	var frozen Values
	frozen.file.Texts = maps.Clone(v.file.Texts)
	return func(path string) archive.CodePage { return frozen.CodePage(path, usual) }
}
