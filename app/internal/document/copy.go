package document

import (
	"io"
	"os"

	"rummage/formats/archive"
)

// copyThroughMemory appends part of one file to another. Its writes start at round
// offsets, for which the system takes its cache in a few large pieces, not many small ones.
func copyThroughMemory(to, from *os.File, offset, size int64) error {
	const round = 256 << 10
	whole, lead := archive.FromReaderAt(from, offset+size), min(size, -position(to)&(round-1))
	if _, err := whole.Slice(offset, lead).WriteTo(to); err != nil {
		return err
	}
	_, err := whole.Slice(offset+lead, size-lead).WriteTo(to)
	return err
}

// position is where a file will next be written, or 0 for a pipe.
func position(file *os.File) int64 {
	at, _ := file.Seek(0, io.SeekCurrent)
	return at
}
