package document

import (
	"io/fs"
	"os"
	"time"
)

// IsFile reports whether a mode is that of a file that can be read at any offset. Go calls a
// file that OneDrive holds irregular, and it is as good as any. So it does a junction that was not followed.
func IsFile(mode fs.FileMode) bool { return mode.Type()&^fs.ModeIrregular == 0 }

// IsFolder reports whether a path leads to a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Patiently tries a rename again, for up to three seconds, while Windows says that a file is in use.
// A virus scanner or an indexer opens each new file for a moment.
func Patiently(rename func() error) error { return retry(rename, isBusy) }

func retry(try func() error, passes func(error) bool) error {
	const firstWait, longestWait = 3 * time.Millisecond, 2 * time.Second
	err := try()
	for wait := firstWait; wait < longestWait && passes(err); wait *= 2 {
		time.Sleep(wait)
		err = try()
	}
	return err
}
