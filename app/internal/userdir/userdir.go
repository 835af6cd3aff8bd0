// Package userdir names the folders in which Rummage keeps things for the user.
package userdir

import (
	"os"
	"path/filepath"
	"runtime"
)

// Data holds the settings, the unsaved changes, the demo and the mods. On Windows it is the one that does not roam.
func Data() string {
	if runtime.GOOS == "windows" {
		return under(os.UserCacheDir)
	}
	return under(os.UserConfigDir)
}

// Cache holds what can be made again.
func Cache() string { return under(os.UserCacheDir) }

func under(locate func() (string, error)) string {
	folder, err := locate()
	if err != nil {
		folder = os.TempDir()
	}
	return filepath.Join(folder, "rummage")
}

// Unsaved is where unsaved changes, and saves that belong together, outlive a crash.
func Unsaved() string { return filepath.Join(Data(), "unsaved") }
