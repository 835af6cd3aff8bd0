package system

import (
	"errors"
	"os"
	"testing"
	"time"

	"golang.org/x/sys/windows/registry"
)

// The test's own program stands in for an editor: it marks the file that it is given.
func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "edit" {
		_ = os.WriteFile(os.Args[2]+".edited", nil, 0o644) // the test waits for it
		return
	}
	os.Exit(m.Run())
}

func TestAPathThatIsNotASCIIReachesItsProgram(t *testing.T) {
	if os.Getenv("RUMMAGE_TEST_REGISTRY") == "" {
		t.Skip("it changes the program for .glb files, so it needs RUMMAGE_TEST_REGISTRY")
	}
	self, err := os.Executable()
	for path, value := range map[string]string{".glb": "test.glb", `test.glb\shell\open\command`: `"` + self + `" edit "%1"`} {
		key, _, keyErr := registry.CreateKey(registry.CLASSES_ROOT, path, registry.SET_VALUE)
		err = errors.Join(err, keyErr, key.SetStringValue("", value), key.Close())
	}
	file := write(t, "Губка ボブ é #1.glb", "glTF")
	if err := errors.Join(err, Open(file)); err != nil {
		t.Fatal(err)
	}
	for range 600 {
		if _, err := os.Stat(file + ".edited"); err == nil {
			time.Sleep(time.Second) // for the editor to let go of the folder
			return
		}
		time.Sleep(100 * time.Millisecond)
	}
	t.Error("the program was not given the file")
}
