package document

import (
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const temporarySuffix = ".tmp"

// temporaryPrefix is the same for all saves to one target, and short whatever its name.
func temporaryPrefix(target string) string {
	return fmt.Sprintf(".rummage-%08x-", crc32.ChecksumIEEE([]byte(filepath.Base(target))))
}

// temporary is a file being written beside its target, so that a rename can put it in place.
type temporary struct {
	*os.File
}

// newTemporary gives the file the permissions of like, or with nil the usual ones.
func newTemporary(target string, like fs.FileInfo) (temporary, error) {
	folder := filepath.Dir(target)
	path := filepath.Join(folder, temporaryPrefix(target)+rand.Text()[:12]+temporarySuffix)
	mode := fs.FileMode(0o666)
	if like != nil {
		mode = 0o600
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrPermission) {
		return temporary{}, fmt.Errorf("the folder is read-only; save somewhere else (%w)", Cause(err))
	}
	if err != nil {
		return temporary{}, err
	}
	tryLock(file)
	if like != nil {
		keepOwner(file, like)
		_ = file.Chmod(like.Mode()) // FAT and some network drives have no permissions to keep
	}
	return temporary{file}, nil
}

// discard removes the file, unless it has been renamed.
func (t temporary) discard() {
	_ = t.Close()
	_ = os.Remove(t.Name())
}

// sweep removes the temporary files that killed saves to target have left. Those of other
// targets stay: a save under way holds no lock between closing its file and renaming it.
func sweep(target string) {
	folder, prefix := filepath.Dir(target), temporaryPrefix(target)
	entries, _ := os.ReadDir(folder) // tidying up is optional
	for _, entry := range entries {
		name := entry.Name()
		if !IsFile(entry.Type()) || !strings.HasPrefix(name, prefix) || !strings.HasSuffix(name, temporarySuffix) {
			continue
		}
		file, err := os.Open(filepath.Join(folder, name))
		if err != nil {
			continue
		}
		if tryLock(file) {
			temporary{file}.discard()
		} else {
			_ = file.Close()
		}
	}
}

// writeWhole replaces a small file in one step.
func writeWhole(path string, content []byte) error {
	t, err := newTemporary(path, nil)
	if err != nil {
		return err
	}
	defer t.discard()
	_, err = t.Write(content)
	if err = errors.Join(err, t.Sync(), t.Close()); err != nil {
		return err
	}
	return Patiently(func() error { return os.Rename(t.Name(), path) })
}
