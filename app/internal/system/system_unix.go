//go:build unix

package system

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

func showFolder(path string) error {
	if runtime.GOOS == "darwin" {
		return exec.Command("open", "-R", path).Run() // to open a folder called x.app would run it
	}
	return openFile(path)
}

func openFile(path string) error {
	if runtime.GOOS == "darwin" {
		return exec.Command("open", path).Run()
	}
	const noProgram = 3 // any other status may be that of a program which did start
	err := exec.Command("xdg-open", path).Run()
	exit, ran := errors.AsType[*exec.ExitError](err)
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return errors.New("xdg-open is missing; install xdg-utils")
	case ran && exit.ExitCode() == noProgram:
		return errors.New("none is set for this kind of file")
	case ran:
		return nil
	}
	return err
}

// Alert has nothing to add here to what was written to standard error.
func Alert(string) {}

var documentsLine = regexp.MustCompile(`(?m)^XDG_DOCUMENTS_DIR="(.+)"`)

// Documents is the user's folder for documents, which has another name in each language. It may not exist.
func Documents() string {
	home, _ := os.UserHomeDir()
	settings, _ := os.UserConfigDir()
	listed, _ := os.ReadFile(filepath.Join(settings, "user-dirs.dirs")) // without it, the name is the English one
	if line := documentsLine.FindSubmatch(listed); line != nil {
		return filepath.Clean(strings.Replace(string(line[1]), "$HOME", home, 1))
	}
	return filepath.Join(home, "Documents")
}
