//go:build unix

package system

import (
	"bytes"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// Copy puts one PNG on the clipboard as a picture, and anything else as files.
// The programs that do it for us offer one form at a time.
func Copy(paths []string) error {
	isPicture := len(paths) == 1 && filepath.Ext(paths[0]) == ".png"
	if runtime.GOOS == "darwin" {
		return copyOnMac(paths, isPicture)
	}
	var content []byte
	form := "text/uri-list"
	for _, path := range paths {
		content = append(content, (&url.URL{Scheme: "file", Path: path}).String()+"\r\n"...)
	}
	if isPicture {
		var err error
		if content, err = os.ReadFile(paths[0]); err != nil {
			return err
		}
		form = "image/png"
	}
	command := exec.Command("xclip", "-selection", "clipboard", "-target", form)
	command.Stdin = bytes.NewReader(content)
	err := command.Run()
	if errors.Is(err, exec.ErrNotFound) {
		return errors.New("xclip is not installed")
	}
	return err
}

func copyOnMac(paths []string, isPicture bool) error {
	what := "(POSIX file (item 1 of paths))"
	if isPicture {
		what = "(read " + what + " as «class PNGf»)"
	} else if len(paths) > 1 {
		return errors.New("only one file at a time can be offered here")
	}
	return exec.Command("osascript", "-e", "on run paths", "-e", "set the clipboard to "+what, "-e", "end run",
		paths[0]).Run()
}
