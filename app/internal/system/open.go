// Package system asks the desktop for what Fyne cannot give: other programs, the clipboard's
// pictures and files, and a message with no window.
package system

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// signatures has, by extension, how a file that may be opened begins. Windows chooses a program by the
// extension, and xdg-open may go by the bytes, so the two must agree on something that is never run.
var signatures = map[string]func(head []byte) bool{
	".png": startsWith("\x89PNG\r\n\x1a\n"),
	".wav": startsWith("RIFF", "RF64"),
	".ogg": startsWith("OggS"),
	".mp3": startsWith("ID3", "\xff"),
	".glb": startsWith("glTF"),
	".txt": isPlainText,
}

func startsWith(starts ...string) func([]byte) bool {
	return func(head []byte) bool {
		for _, start := range starts {
			if bytes.HasPrefix(head, []byte(start)) {
				return true
			}
		}
		return false
	}
}

// notPlain is what makes a desktop take a text for a program, a script, a launcher or a page with scripts.
var notPlain = regexp.MustCompile(
	`(?i)\A\W{0,4}(MZ|#!|<|@echo|%!|%PDF)|\[(Desktop Entry|InternetShortcut)\]|<(html|script|svg)|[\x00-\x08]`)

func isPlainText(head []byte) bool {
	return !notPlain.Match(head) && !bytes.HasPrefix(head, []byte("\x7f"))
}

// HasHarmlessName reports whether a double click on a file of this name could run nothing.
func HasHarmlessName(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return (signatures[extension] != nil || extension == ".bin") && !strings.Contains(filepath.Base(path), ":")
}

// IsHarmless reports whether a file is a picture, a sound, a model or plain text, by its name and by its bytes.
func IsHarmless(path string) bool {
	matches := signatures[strings.ToLower(filepath.Ext(path))]
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, 64<<10))
	return err == nil && matches != nil && HasHarmlessName(path) && matches(head)
}

// Open shows a folder in the file manager, or starts the user's program for a file that [IsHarmless].
// It may wait for as long as that program runs.
func Open(path string) error {
	path, err := filepath.Abs(path) // which no program can take for an option
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return showFolder(path)
	case !IsHarmless(path):
		return errors.New("it is not a picture, a sound, a model or plain text, so it could be run")
	}
	return openFile(path)
}

// OpenOwn is [Open] for a file that came with Rummage, at an absolute path. It is never for one from an archive.
func OpenOwn(path string) error { return openFile(path) }
