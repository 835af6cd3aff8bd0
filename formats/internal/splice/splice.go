// Package splice writes a new file out of stretches of an old one and fresh bytes.
package splice

import (
	"fmt"

	"rummage/formats/archive"
)

// Writer joins neighbouring stretches of the old file, so that thousands of small
// untouched entries cost one copy by the system.
type Writer struct {
	out      *archive.Output
	old      *archive.Data
	from, to int64 // the stretch that is waiting
}

// New writes to out. old may be nil if nothing is kept.
func New(out *archive.Output, old *archive.Data) *Writer {
	return &Writer{out: out, old: old}
}

// Keep copies size bytes of the old file.
func (w *Writer) Keep(offset, size int64) {
	if size <= 0 {
		return
	}
	if offset != w.to {
		w.Out()
		w.from = offset
	}
	w.to = offset + size
}

// Offset is how many bytes have been written or kept.
func (w *Writer) Offset() int64 { return w.out.Offset() + w.to - w.from }

// FillTo pads up to an offset.
func (w *Writer) FillTo(offset int64, pad byte) {
	if w.Offset() < offset {
		w.Out().FillTo(offset, pad)
	}
}

// Out writes what is waiting, and returns the output for fresh bytes to follow.
func (w *Writer) Out() *archive.Output {
	if w.to > w.from {
		w.out.Copy(w.old.Slice(w.from, w.to-w.from))
		w.from = w.to
	}
	return w.out
}

// CheckReadable refuses contents with an entry whose bytes are known to be missing.
func CheckReadable(c *archive.Contents) error {
	for _, e := range c.Entries() {
		if err := e.Data.Err(); err != nil {
			return Damaged(e.Key, err)
		}
	}
	return nil
}

// Damaged is the error for an entry that cannot be kept.
func Damaged(key string, cause error) error {
	return fmt.Errorf("%s is damaged, so replace or remove it before saving: %w", key, cause)
}
