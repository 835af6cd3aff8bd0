package search

import (
	"io"
	"sync"
)

const readAheadSize = 8 << 10

// readAhead serves small reads from one larger one. A level's texts lie side by
// side, and a call to the system for each would take longer than searching them.
type readAhead struct {
	file io.ReaderAt

	mu     sync.Mutex
	buffer [readAheadSize]byte
	start  int64
	size   int
}

func (r *readAhead) ReadAt(p []byte, offset int64) (int, error) {
	if len(p) > readAheadSize/2 {
		return r.file.ReadAt(p, offset)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if offset < r.start || offset+int64(len(p)) > r.start+int64(r.size) {
		size, err := r.file.ReadAt(r.buffer[:], offset)
		if r.start, r.size = offset, size; size < len(p) {
			return copy(p, r.buffer[:size]), err
		}
	}
	return copy(p, r.buffer[offset-r.start:]), nil
}
