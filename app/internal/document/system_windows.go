package document

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// tryLock marks a file as in use until it is closed or the process dies.
// It fails only if another holds the mark. Locks here bar reading, so the
// locked byte lies far past any end.
func tryLock(file *os.File) bool {
	farAway := &windows.Overlapped{OffsetHigh: 1 << 30}
	err := windows.LockFileEx(windows.Handle(file.Fd()), windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, farAway)
	return !errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// A new file inherits its access rights from the folder, and a folder cannot be synced.

func keepOwner(*os.File, fs.FileInfo) {}

func syncFolder(string) {}
