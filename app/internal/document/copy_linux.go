package document

import (
	"os"

	"golang.org/x/sys/unix"
)

// copyRange appends part of one file to another. Where their blocks line up the kernel does
// it, and some file systems then share the blocks. Where they do not, it is twice as slow as we are.
func copyRange(to, from *os.File, offset, size int64) error {
	const blockSize = 4096
	if (offset-position(to))%blockSize != 0 {
		return copyThroughMemory(to, from, offset, size)
	}
	for end := offset + size; offset < end; {
		step := end - offset
		if lead := untilRound(to); lead > 0 {
			step = min(step, lead)
		}
		n, err := unix.CopyFileRange(int(from.Fd()), &offset, int(to.Fd()), nil, int(step), 0)
		if err != nil || n == 0 {
			// Not every pair of file systems allows it. A real fault shows again there.
			return copyThroughMemory(to, from, offset, end-offset)
		}
	}
	return nil
}

// startWriteback sends what has been written on its way to the disk without waiting,
// so that the sync at the end has little left to do.
func startWriteback(file *os.File, offset, size int64) {
	_ = unix.SyncFileRange(int(file.Fd()), offset, size, unix.SYNC_FILE_RANGE_WRITE) // only a hint
}

// uncache lets the system reuse the memory that holds part of a file.
func uncache(file *os.File, offset, size int64) error {
	return unix.Fadvise(int(file.Fd()), offset, size, unix.FADV_DONTNEED)
}
