package system

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"os"
	"runtime"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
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

func TestAPictureIsOnTheClipboardInEachForm(t *testing.T) {
	if os.Getenv("RUMMAGE_TEST_REGISTRY") == "" {
		t.Skip("it empties the clipboard, so it needs RUMMAGE_TEST_REGISTRY")
	}
	var encoded bytes.Buffer
	err := png.Encode(&encoded, image.NewGray(image.Rect(0, 0, 3, 2)))
	file := write(t, "Губка.png", encoded.String())
	runtime.LockOSThread()
	if err := errors.Join(err, Copy([]string{file})); err != nil || !takeClipboard() {
		t.Fatal("the clipboard cannot be written and read: ", err)
	}
	defer closeClipboard.Call()
	get := user32.NewProc("GetClipboardData")
	const madeBySystem = 2 // from the bitmap, if that is sound
	for _, format := range []uintptr{namedFormat("PNG"), madeBySystem} {
		if data, _, err := get.Call(format); data == 0 {
			t.Errorf("format %d is missing: %v", format, err)
		}
	}
	list, _, _ := get.Call(filesFormat)
	name := make([]uint16, windows.MAX_PATH)
	query := windows.NewLazySystemDLL("shell32.dll").NewProc("DragQueryFileW")
	_, _, _ = query.Call(list, 0, uintptr(unsafe.Pointer(&name[0])), windows.MAX_PATH)
	if got := windows.UTF16ToString(name); got != file {
		t.Errorf("Explorer would paste %q, want %q", got, file)
	}
}
