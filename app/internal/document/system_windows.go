package document

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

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

// openShared opens a file for reading and, unlike os.Open, lets it be renamed meanwhile.
func openShared(path string) (*os.File, error) { return openFor(path, windows.GENERIC_READ) }

func openFor(path string, access uint32) (*os.File, error) {
	const sharing = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	handle, err := windows.CreateFile(name, access, sharing, nil,
		windows.OPEN_EXISTING, windows.FILE_ATTRIBUTE_NORMAL, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(handle), path), nil
}

// renameOver replaces a file that another tab or window may be reading. Windows will not
// rename over an open file, so such a one steps aside first, and goes when its last reader
// does. No sweep matches the name that it has meanwhile, so a crash cannot lose it.
func renameOver(from, to string) error {
	if err := Patiently(func() error { return canRename(from) }); err != nil {
		return fmt.Errorf("another program, such as a virus scanner, holds the new file (%w)", Cause(err))
	}
	refused := os.Rename(from, to)
	if !isBusy(refused) {
		return refused
	}
	rename := func(from, to string) error { return Patiently(func() error { return os.Rename(from, to) }) }
	if _, err := os.Lstat(to); err != nil {
		return rename(from, to)
	}
	// With this dot and this extension, no game's listing, mod or packed folder takes it for one of its files.
	aside := filepath.Join(filepath.Dir(to), "."+filepath.Base(to)+"."+rand.Text()[:6]+".bak")
	if err := rename(to, aside); errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return errors.New("another program has the file open; close it there, or save under another name")
	} else if err != nil {
		return refused
	}
	if err := rename(from, to); err != nil {
		if rename(aside, to) != nil {
			return fmt.Errorf("%w; the original is now %s", Cause(err), aside)
		}
		return err
	}
	_ = os.Remove(aside) // the save stands all the same
	return nil
}

// canRename fails while another program's use of a file forbids that. The target is left alone until it does not.
func canRename(path string) error {
	file, err := openFor(path, windows.DELETE)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return err
	}
	_ = file.Close() // any other failure is for the rename to report
	return nil
}

// realFolder asks Windows where a folder is. filepath.EvalSymlinks fails on a way through a junction,
// or through a folder on which a drive is mounted.
func realFolder(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.IsDir() {
		return "", syscall.ENOTDIR
	}
	if final := finalPath(path); final != "" {
		return final, nil
	}
	return filepath.Abs(path)
}

// finalPath is empty where Windows cannot tell, as on some RAM disks and network drives.
func finalPath(path string) string {
	folder, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer folder.Close()
	name := make([]uint16, windows.MAX_LONG_PATH)
	length, err := windows.GetFinalPathNameByHandle(windows.Handle(folder.Fd()), &name[0], uint32(len(name)), 0)
	if err != nil || int(length) >= len(name) {
		return ""
	}
	final := strings.TrimPrefix(windows.UTF16ToString(name), `\\?\`)
	if share, remote := strings.CutPrefix(final, `UNC\`); remote {
		return `\\` + share
	}
	return final
}

func isBusy(err error) bool {
	return errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
}

// A new file inherits its access rights from the folder, and a folder cannot be synced.

func keepOwner(*os.File, fs.FileInfo) {}

func syncFolder(string) {}

// freeSpaceIn is what the user may still write to a folder's drive.
func freeSpaceIn(folder string) (free uint64, known bool) {
	name, err := windows.UTF16PtrFromString(folder + `\`) // a share's name must end so
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &free, nil, nil)
	}
	return free, err == nil
}
