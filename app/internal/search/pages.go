package search

import (
	"io"
	"sync"
)

const (
	pageSize  = 4 << 10
	pageCount = 32
)

// pages serves small reads from a few pages of a file. A level's texts lie side by
// side, and a call to the system for each would take longer than searching them.
type pages struct {
	file io.ReaderAt

	mu    sync.Mutex
	slots [pageCount]struct {
		start int64
		data  []byte
	}
}

func (c *pages) ReadAt(p []byte, offset int64) (int, error) {
	within := int(offset % pageSize)
	if offset < 0 || within+len(p) > pageSize {
		return c.file.ReadAt(p, offset)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	slot, start := &c.slots[offset/pageSize%pageCount], offset-int64(within)
	if slot.data == nil {
		slot.data = make([]byte, 0, pageSize)
	}
	if slot.start != start || within+len(p) > len(slot.data) {
		size, err := c.file.ReadAt(slot.data[:pageSize], start)
		if slot.start, slot.data = start, slot.data[:size]; within+len(p) > size {
			return copy(p, slot.data[min(within, size):]), err
		}
	}
	return copy(p, slot.data[within:]), nil
}
