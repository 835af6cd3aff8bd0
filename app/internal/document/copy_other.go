//go:build !linux

package document

import "os"

func copyRange(to, from *os.File, offset, size int64) error {
	return copyThroughMemory(to, from, offset, size)
}

func startWriteback(*os.File, int64, int64) {}

func uncache(*os.File, int64, int64) error { return nil }
