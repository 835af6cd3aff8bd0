package system

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"

	"rummage/internal/com"
)

// With no backslash at its end, the shell may start a program that has the folder's name.
func showFolder(path string) error { return execute("explore", strings.TrimSuffix(path, `\`)+`\`) }

func openFile(path string) error {
	err := execute("open", path)
	if errors.Is(err, windows.ERROR_NO_ASSOCIATION) {
		return execute("openas", path) // which asks for a program
	}
	return err
}

// execute takes any path. Fyne's way goes through a URL, in which Windows leaves what is not ASCII encoded.
func execute(verb, path string) error {
	wide, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	folder := windows.StringToUTF16Ptr(filepath.Dir(path))
	return com.Within(func() error {
		return windows.ShellExecute(0, windows.StringToUTF16Ptr(verb), wide, nil, folder, windows.SW_SHOWNORMAL)
	})
}

// Alert says why the window cannot start, in a box of the system's own: the program has no console here.
func Alert(text string) {
	wide, err := windows.UTF16PtrFromString(text)
	if err == nil {
		const style = windows.MB_ICONERROR | windows.MB_SETFOREGROUND
		_, _ = windows.MessageBox(0, wide, windows.StringToUTF16Ptr("Rummage"), style) // there is no other way to tell
	}
}

// Documents is the user's folder for documents, wherever OneDrive or the user has moved it.
func Documents() string {
	folder, err := windows.KnownFolderPath(windows.FOLDERID_Documents, 0)
	if err != nil {
		return filepath.Join(os.Getenv("USERPROFILE"), "Documents")
	}
	return folder
}
