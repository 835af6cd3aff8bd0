package document

import (
	"errors"
	"fmt"
	"path/filepath"
)

// ErrNeedsNewName says that a save would put another kind of file in the place of the one that was opened.
var ErrNeedsNewName = errors.New("a packed image or a whole-disc dump is saved as a plain image, " +
	"so it needs another name")

// freeSpace answers otherwise in tests.
var freeSpace = freeSpaceIn

// checkRoom refuses, before a byte is written, what the writer would refuse or the drive could not hold.
// It also notes the new file's size. An archive whose size is not known beforehand fails as the drive fills.
func (s *saving) checkRoom() (err error) {
	if s.archive == nil || s.archive.Size == nil {
		return nil
	}
	if s.size, err = s.archive.Size(s.want); err != nil {
		return err
	}
	const megabyte = 1 << 20
	if free, known := freeSpace(filepath.Dir(s.target)); known && free < uint64(s.size) {
		return fmt.Errorf("there is no room for it: the new file is written whole before it replaces anything, "+
			"and needs %d MB, where the drive has %d MB free", (s.size+megabyte-1)/megabyte, free/megabyte)
	}
	return nil
}
