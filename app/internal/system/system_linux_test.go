package system

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestXDGOpenIsGivenThePathAsItIs(t *testing.T) {
	file := write(t, "-Губка 100% #1.txt", "Hello")
	opener := write(t, "xdg-open", "#!/bin/sh\nprintf %s \"$1\" >\"$0.given\"\nexit $STATUS")
	t.Setenv("PATH", filepath.Dir(opener))
	t.Setenv("STATUS", "0")
	t.Chdir(filepath.Dir(file))
	err := Open(filepath.Base(file))
	if given, _ := os.ReadFile(opener + ".given"); err != nil || string(given) != file {
		t.Errorf("it was given %q (%v)", given, err)
	}
	t.Setenv("STATUS", "3")
	if Open(file) == nil {
		t.Error("with no program for the file, nothing is said")
	}
	t.Setenv("PATH", t.TempDir())
	if err := Open(file); err == nil || !strings.Contains(err.Error(), "xdg-utils") {
		t.Errorf("with no xdg-open: %v", err)
	}
}

func TestXClipIsGivenAPictureOrFiles(t *testing.T) {
	xclip := write(t, "xclip", "#!/bin/sh\n{ echo \"$4\"; /bin/cat; } >\"$0.given\"")
	t.Setenv("PATH", filepath.Dir(xclip))
	for want, paths := range map[string][]string{
		"image/png\npixels": {write(t, "wall.png", "pixels")},
		"text/uri-list\nfile:///a%20%231.wav\r\nfile:///%D0%AF.png\r\n": {"/a #1.wav", "/Я.png"},
	} {
		err := Copy(paths)
		if given, _ := os.ReadFile(xclip + ".given"); err != nil || string(given) != want {
			t.Errorf("it was given %q (%v), want %q", given, err, want)
		}
	}
	t.Setenv("PATH", t.TempDir())
	if err := Copy([]string{"/a.wav"}); err == nil || !strings.Contains(err.Error(), "xclip is not installed") {
		t.Errorf("with no xclip: %v", err)
	}
}

func TestDocumentsHasTheUsersOwnName(t *testing.T) {
	t.Setenv("HOME", "/home/ola")
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	if got := Documents(); got != "/home/ola/Documents" {
		t.Errorf("with no list it is %s", got)
	}
	listed := write(t, "user-dirs.dirs", "# Written\nXDG_MUSIC_DIR=\"$HOME/Muzyka\"\nXDG_DOCUMENTS_DIR=\"$HOME/Dokumenty\"\n")
	t.Setenv("XDG_CONFIG_HOME", filepath.Dir(listed))
	if got := Documents(); got != "/home/ola/Dokumenty" {
		t.Errorf("it is %s", got)
	}
}
