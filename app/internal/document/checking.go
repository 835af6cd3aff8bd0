package document

import (
	"io"
	"os"
	"slices"
	"sort"

	"rummage/formats/archive"
)

// span is the bytes of a file from start up to end.
type span struct{ start, end int64 }

// copied is a span of a new file that came from another file, where it lies shift bytes further on.
type copied struct {
	span
	from  *source
	shift int64
}

// copies are in the order of the new file, and do not overlap.
type copies []copied

// after is the index of the first copy that ends past an offset.
func (all copies) after(offset int64) int {
	return sort.Search(len(all), func(at int) bool { return all[at].end > offset })
}

// cover reports whether all of want is among the copies.
func (all copies) cover(want copied) bool {
	for _, c := range all[all.after(want.start):] {
		if c.start > want.start || c.from != want.from || c.shift != want.shift {
			break
		}
		if want.start = c.end; want.start >= want.end {
			return true
		}
	}
	return false
}

// checkingWriter writes a file, and meanwhile has another core compare each copied range with
// its origin. That takes most of the reading back off the end of a save.
type checkingWriter struct {
	file    *os.File
	offset  int64
	patches []span
	queue   chan copied
	alike   chan copies
	// replaced is the file that this one is to take the place of, or nil.
	replaced *source
}

// newCheckingWriter writes to an empty file, which it reads through back. It must be finished.
func newCheckingWriter(file *os.File, back io.ReaderAt) *checkingWriter {
	const backlog = 1024
	w := &checkingWriter{file: file, queue: make(chan copied, backlog), alike: make(chan copies, 1)}
	go func() {
		var alike copies
		for c := range w.queue {
			part := func(of io.ReaderAt, shift int64) *archive.Data {
				return archive.FromReaderAt(of, c.end+shift).Slice(c.start+shift, c.end-c.start)
			}
			// What differs or cannot be read is left for the reading back to name.
			if same, _ := part(back, 0).Equal(part(c.from, c.shift)); same {
				alike = append(alike, c)
				w.release(c)
			}
		}
		w.alike <- alike
	}()
	return w
}

// release frees the cache of a large range of the replaced file now, on this core, as the rename would at the end.
func (w *checkingWriter) release(c copied) {
	const large = 1 << 20
	if size := c.end - c.start; c.from == w.replaced && size >= large {
		_ = c.from.use(func(file *os.File) error { return uncache(file, c.start+c.shift, size) }) // only a hint
	}
}

func (w *checkingWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	w.offset += int64(n)
	return n, err
}

func (w *checkingWriter) WriteAt(p []byte, offset int64) (int, error) {
	w.patches = append(w.patches, span{offset, offset + int64(len(p))})
	return w.file.WriteAt(p, offset)
}

// TakeRange is how an [archive.Output] has a range copied.
func (w *checkingWriter) TakeRange(from archive.RangeCopier, offset, size int64) error {
	if err := from.CopyRange(w.file, offset, size); err != nil {
		return err
	}
	if origin, ok := from.(*source); ok {
		select {
		case w.queue <- copied{span{w.offset, w.offset + size}, origin, offset - w.offset}:
		default:
		}
	}
	w.offset += size
	return nil
}

// finish returns the copies that were found alike and not written over since.
// It drops those still waiting, as the reading back has every core for them.
func (w *checkingWriter) finish() copies {
	close(w.queue)
	for range w.queue {
		continue
	}
	return (<-w.alike).without(w.patches)
}

func (all copies) without(patches []span) copies {
	for _, patch := range patches {
		first := all.after(patch.start)
		last := first
		for last < len(all) && all[last].start < patch.end {
			last++
		}
		all = slices.Delete(all, first, last)
	}
	return all
}

// KnownEqual spares [archive.Data.Equal] the ranges that were compared as they were written.
func (s *source) KnownEqual(offset int64, other io.ReaderAt, otherOffset, size int64) bool {
	origin, ok := other.(*source)
	return ok && s.checked.cover(copied{span{offset, offset + size}, origin, otherOffset - offset})
}
