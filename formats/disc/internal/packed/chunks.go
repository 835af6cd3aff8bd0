// Package packed reads compressed disc images as the plain ones that they stand for.
// Each is cut into chunks, of which only those that are read get unpacked.
package packed

import (
	"bytes"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sort"
	"sync"

	"golang.org/x/sync/errgroup"

	"rummage/formats/archive"
)

// Limits on what an image may claim, each far above any real one.
const (
	maxDisc   = 16 << 30
	maxChunk  = 32 << 20
	maxChunks = 4 << 20
)

// Image is a packed image, opened.
type Image struct {
	Kind string        // "RVZ"
	Disc *archive.Data // its plain bytes
	// Least is how much of Disc a plain image must have. Where it is less than
	// all, the disc's size is not recorded, and the rest is zeros.
	Least    int64
	Blocks   []*archive.Block
	Problems []archive.Problem
	// WiiGame is the decrypted partition of a Wii game, or nil.
	WiiGame *archive.Data
}

var openers = map[string]func(*archive.Data) (*Image, error){
	"RVZ\x01": openRVZ, "\x01\xC0\x0B\xB1": openGCZ, "CISO": openCISO,
}

// Opener gives the function that opens an image with such a start, or nil.
func Opener(head []byte) func(file *archive.Data) (*Image, error) {
	return openers[string(head[:min(len(head), 4)])]
}

func truncated(file *archive.Data, size int64) []archive.Problem {
	if file.Size() >= size {
		return nil
	}
	return []archive.Problem{
		archive.Errorf("", "truncated: the image should have %d bytes, and has %d", size, file.Size()),
	}
}

// stretch is a part of a disc that is cut into chunks of one size. The last may be short.
type stretch struct {
	start, size int64
	step        int64
	first       int64 // the number of its first chunk
}

// chunk is one of them.
type chunk struct {
	number       int64
	offset, size int64 // in the disc
	inStretch    int64 // its offset from the stretch's start
}

// chunks is a disc's bytes, unpacked on demand.
type chunks struct {
	stretches []stretch // in order
	unpack    func(c chunk, into []byte) error

	mu     sync.Mutex
	recent []*cached // the latest last
}

type cached struct {
	chunk
	bytes func() ([]byte, error)
}

// ReadAt unpacks whole chunks straight into p, and keeps those that it needs only a part of.
func (d *chunks) ReadAt(p []byte, offset int64) (int, error) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	var err error
	for rest := p; len(rest) > 0 && err == nil; {
		var c chunk
		if c, err = d.at(offset); err != nil {
			break
		}
		skip := offset - c.offset
		part := rest[:min(int64(len(rest)), c.size-skip)]
		rest = rest[len(part):]
		offset += int64(len(part))
		if len(rest) == 0 {
			err = d.read(c, skip, part)
		} else {
			group.Go(func() error { return d.read(c, skip, part) })
		}
	}
	if others := group.Wait(); others != nil {
		return 0, others
	}
	if err != nil {
		return 0, err
	}
	return len(p), nil
}

func (d *chunks) at(offset int64) (chunk, error) {
	at := sort.Search(len(d.stretches), func(at int) bool { return d.stretches[at].start > offset }) - 1
	if at < 0 || offset >= d.stretches[at].start+d.stretches[at].size {
		return chunk{}, fmt.Errorf("the image does not hold the disc's bytes at offset %d", offset)
	}
	s := d.stretches[at]
	index := (offset - s.start) / s.step
	within := index * s.step
	return chunk{s.first + index, s.start + within, min(s.step, s.size-within), within}, nil
}

func (d *chunks) read(c chunk, skip int64, into []byte) (err error) {
	if int64(len(into)) == c.size {
		err = d.unpack(c, into)
	} else {
		var whole []byte
		if whole, err = d.keep(c).bytes(); err == nil {
			copy(into, whole[skip:])
		} else {
			d.forget(c)
		}
	}
	if err != nil {
		// The cause is not wrapped: an io.EOF in it would pass for the end of the disc.
		return fmt.Errorf("the chunk at offset %d of the disc cannot be unpacked: %s", c.offset, err.Error())
	}
	return nil
}

// keep finds a chunk among the recent ones, or adds it. Readers of one chunk share its unpacking.
func (d *chunks) keep(c chunk) *cached {
	const mostBytes, leastChunks = 16 << 20, 2
	d.mu.Lock()
	defer d.mu.Unlock()
	var found *cached
	if at := slices.IndexFunc(d.recent, func(other *cached) bool { return other.chunk == c }); at >= 0 {
		found = d.recent[at]
		d.recent = slices.Delete(d.recent, at, at+1)
	} else {
		found = &cached{c, sync.OnceValues(func() ([]byte, error) {
			whole := make([]byte, c.size)
			return whole, d.unpack(c, whole)
		})}
	}
	d.recent = append(d.recent, found)
	var held int64
	for at, other := range slices.Backward(d.recent) {
		if held += other.size; held > mostBytes && len(d.recent)-at > leastChunks {
			d.recent = slices.Delete(d.recent, 0, at+1)
			break
		}
	}
	return found
}

// forget drops a chunk that failed, as the next try may not.
func (d *chunks) forget(c chunk) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.recent = slices.DeleteFunc(d.recent, func(other *cached) bool { return other.chunk == c })
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// borrow gives a buffer of some size, and the function that gives it back.
func borrow(size int64) (buffer []byte, giveBack func()) {
	held := buffers.Get().(*bytes.Buffer)
	held.Grow(int(size))
	return held.AvailableBuffer()[:size], func() { buffers.Put(held) }
}

// readStored fills a buffer from an offset of the image's file.
func readStored(file *archive.Data, offset int64, into []byte) error {
	r, err := file.Slice(offset, int64(len(into))).Open()
	if err == nil {
		_, err = io.ReadFull(r, into)
	}
	return err
}
