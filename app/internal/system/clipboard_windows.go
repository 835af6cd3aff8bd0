package system

import (
	"bytes"
	"errors"
	"image/png"
	"os"
	"path/filepath"
	"runtime"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	user32, kernel32 = windows.NewLazySystemDLL("user32.dll"), windows.NewLazySystemDLL("kernel32.dll")

	openClipboard    = user32.NewProc("OpenClipboard")
	emptyClipboard   = user32.NewProc("EmptyClipboard")
	setClipboardData = user32.NewProc("SetClipboardData")
	closeClipboard   = user32.NewProc("CloseClipboard")
	registerFormat   = user32.NewProc("RegisterClipboardFormatW")
	globalAlloc      = kernel32.NewProc("GlobalAlloc")
	globalLock       = kernel32.NewProc("GlobalLock")
	globalUnlock     = kernel32.NewProc("GlobalUnlock")
	globalFree       = kernel32.NewProc("GlobalFree")
	moveMemory       = kernel32.NewProc("RtlMoveMemory")
)

// The clipboard's own formats.
const (
	bitmapFormat = 8
	waveFormat   = 12
	filesFormat  = 15
)

type form struct {
	format uintptr
	data   []byte
}

func namedFormat(name string) uintptr {
	format, _, _ := registerFormat.Call(uintptr(unsafe.Pointer(windows.StringToUTF16Ptr(name))))
	return format
}

// Copy puts files on the clipboard, and one PNG or WAV also as a picture or a sound.
func Copy(paths []string) error {
	forms, err := formsOf(paths)
	if err != nil {
		return err
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if !takeClipboard() {
		return errors.New("another program holds the clipboard")
	}
	defer closeClipboard.Call()
	if emptied, _, err := emptyClipboard.Call(); emptied == 0 {
		return err
	}
	for _, f := range forms {
		err = errors.Join(err, f.put())
	}
	return err
}

// formsOf lists the richest first.
func formsOf(paths []string) ([]form, error) {
	files, extension := form{filesFormat, fileList(paths)}, filepath.Ext(paths[0])
	if len(paths) > 1 || extension != ".png" && extension != ".wav" {
		return []form{files}, nil
	}
	data, err := os.ReadFile(paths[0])
	if err != nil || extension == ".wav" {
		return []form{{waveFormat, data}, files}, err
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return []form{{namedFormat("PNG"), data}, {bitmapFormat, bitmap(picture)}, files}, nil
}

// takeClipboard waits for a program that is looking at it, as clipboard managers do at each change.
func takeClipboard() bool {
	for range 50 {
		if opened, _, _ := openClipboard.Call(0); opened != 0 {
			return true
		}
		time.Sleep(20 * time.Millisecond)
	}
	return false
}

// put hands the system a copy, which it then owns.
func (f form) put() error {
	const movable = 2
	memory, _, err := globalAlloc.Call(movable, uintptr(len(f.data)))
	if memory == 0 {
		return err
	}
	address, _, err := globalLock.Call(memory)
	var taken uintptr
	if address != 0 {
		_, _, _ = moveMemory.Call(address, uintptr(unsafe.Pointer(unsafe.SliceData(f.data))), uintptr(len(f.data)))
		_, _, _ = globalUnlock.Call(memory)
		taken, _, err = setClipboardData.Call(f.format, memory)
	}
	if taken == 0 {
		_, _, _ = globalFree.Call(memory)
		return err
	}
	return nil
}
