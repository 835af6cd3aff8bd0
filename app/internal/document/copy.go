package document

import (
	"io"
	"os"

	"rummage/formats/archive"
)

// untilRound is how far a file's next write is from a round offset. For writes
// that start at those, the system takes its cache in a few large pieces, not many small ones.
func untilRound(file *os.File) int64 {
	const round = 256 << 10
	return -position(file) & (round - 1)
}

// copyThroughMemory appends part of one file to another.
func copyThroughMemory(to, from *os.File, offset, size int64) error {
	whole, lead := archive.FromReaderAt(from, offset+size), min(size, untilRound(to))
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
