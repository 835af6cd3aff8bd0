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
