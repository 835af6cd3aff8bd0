//go:build unix

package system

import (
	"errors"
	"os/exec"
	"runtime"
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
