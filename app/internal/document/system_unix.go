//go:build unix

package document

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// tryLock marks a file as in use until it is closed or the process dies.
// It fails only if another holds the mark.
func tryLock(file *os.File) bool {
	return !errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}

func openShared(path string) (*os.File, error) { return os.Open(path) }

func renameOver(from, to string) error { return os.Rename(from, to) }

func isBusy(error) bool { return false }

func realFolder(path string) (string, error) { return filepath.EvalSymlinks(path) }

// keepOwner gives a new file the old one's owner and group, as far as the user may.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}

// syncFolder makes a rename last. Some file systems cannot, and the save stands all the same.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// freeSpaceIn is what the user may still write to a folder's drive.
func freeSpaceIn(folder string) (free uint64, known bool) {
	var stat syscall.Statfs_t
	err := syscall.Statfs(folder, &stat)
	// Some network drives give no figures at all.
	return stat.Bavail * uint64(stat.Bsize), err == nil && stat.Blocks > 0
}
