package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
)

// Data is bytes that are read when they are needed. It is safe for concurrent use.
type Data struct {
	size   int64
	source io.ReaderAt
	offset int64
	unpack func() (io.Reader, error)
	stored func() *Data
	err    error
}

// RangeCopier is a source that can send part of itself to a file without
// passing it through memory.
type RangeCopier interface {
	CopyRange(to *os.File, offset, size int64) error
}

// equalKnower is a source that has already compared parts of itself with another.
type equalKnower interface {
	KnownEqual(offset int64, other io.ReaderAt, otherOffset, size int64) bool
}

// FromBytes wraps bytes in memory, which must not change afterwards.
func FromBytes(b []byte) *Data {
	return FromReaderAt(bytes.NewReader(b), int64(len(b)))
}

// FromReaderAt wraps the first size bytes of source.
func FromReaderAt(source io.ReaderAt, size int64) *Data {
	return &Data{size: size, source: source}
}

// Packed wraps bytes that must be unpacked: each call of open gives them from the start.
func Packed(size int64, open func() (io.Reader, error)) *Data {
	return &Data{size: size, unpack: open}
}

// PackedFrom is [Packed] for a caller that can also give the bytes as they are stored,
// in a form that says how it is packed. Two that are stored alike then compare equal without being unpacked.
func PackedFrom(stored func() *Data, size int64, open func() (io.Reader, error)) *Data {
	return &Data{size: size, unpack: open, stored: stored}
}

// Missing stands for bytes that a directory promises and the file does not hold.
func Missing(size int64, cause error) *Data {
	return &Data{size: size, err: cause}
}

// Size is the length in bytes, unpacked.
func (d *Data) Size() int64 { return d.size }

// Err is why the bytes are known, without reading them, to be missing.
func (d *Data) Err() error { return d.err }

// Slice returns part of d. A part that passes the end is [Missing], unless it is empty.
func (d *Data) Slice(offset, size int64) *Data {
	switch {
	case size == 0:
		return FromBytes(nil)
	case d.err != nil:
		return Missing(size, d.err)
	case offset < 0 || size < 0 || size > d.size-offset:
		return Missing(max(size, 0), fmt.Errorf("truncated: %d bytes at offset %d run past the end, at %d", size, offset, d.size))
	case d.unpack != nil:
		return Packed(size, func() (io.Reader, error) {
			r, err := d.unpack()
			if err == nil {
				_, err = io.CopyN(io.Discard, r, offset)
			}
			return r, err
		})
	}
	return &Data{size: size, source: d.source, offset: d.offset + offset}
}

// Open returns a reader that gives exactly Size bytes, or an error.
func (d *Data) Open() (io.Reader, error) {
	if d.err != nil {
		return nil, d.err
	}
	if d.unpack == nil {
		return &exactReader{io.NewSectionReader(d.source, d.offset, d.size), d.size}, nil
	}
	r, err := d.unpack()
	if err != nil {
		return nil, err
	}
	return &exactReader{r, d.size}, nil
}

// Bytes reads all of d into a new slice.
func (d *Data) Bytes() ([]byte, error) {
	if d.size > MaxInMemory && d.err == nil {
		return nil, fmt.Errorf("its size, %d bytes, is over the limit of %d", d.size, MaxInMemory)
	}
	return d.Head(int(d.size))
}

// Head reads the first n bytes, or all if there are fewer.
func (d *Data) Head(n int) ([]byte, error) {
	r, err := d.Open()
	if err != nil {
		return nil, err
	}
	size := min(int64(n), d.size)
	// An unpacked size is only a claim, so memory is taken as the bytes arrive.
	if d.unpack != nil && size > maxOnTrust {
		return io.ReadAll(io.LimitReader(r, size))
	}
	head := make([]byte, size)
	if _, err := io.ReadFull(r, head); err != nil {
		return nil, err
	}
	return head, nil
}

const maxOnTrust = 16 << 20

// Seekable returns d in a form that can be sliced cheaply, unpacking it if need be.
func (d *Data) Seekable() (*Data, error) {
	if d.unpack == nil {
		return d, d.err
	}
	all, err := d.Bytes()
	return FromBytes(all), err
}

// ReadAt implements [io.ReaderAt]. On packed data each call unpacks from the start: see [Data.Seekable].
func (d *Data) ReadAt(p []byte, offset int64) (int, error) {
	size := min(int64(len(p)), d.size-offset)
	if size <= 0 {
		return 0, io.EOF
	}
	r, err := d.Slice(offset, size).Open()
	if err != nil {
		return 0, err
	}
	n, err := io.ReadFull(r, p[:size])
	if err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

// WriteTo implements [io.WriterTo].
func (d *Data) WriteTo(w io.Writer) (int64, error) {
	if file, ok := w.(*os.File); ok && d.copiesRanges() {
		return d.size, d.source.(RangeCopier).CopyRange(file, d.offset, d.size)
	}
	r, err := d.Open()
	if err != nil {
		return 0, err
	}
	buffer := takeBuffer()
	defer buffers.Put(buffer)
	return io.CopyBuffer(struct{ io.Writer }{w}, r, buffer[:])
}

// copiesRanges reports whether d is long enough, and so stored, that the system should copy it.
func (d *Data) copiesRanges() bool {
	_, can := d.source.(RangeCopier)
	return can && d.size >= bufferSize
}

// Equal reports whether two hold the same bytes.
func (d *Data) Equal(other *Data) (bool, error) {
	if d == other {
		return true, nil
	}
	if d.size != other.size {
		return false, nil
	}
	if source, ok := d.source.(equalKnower); ok && source.KnownEqual(d.offset, other.source, other.offset, d.size) {
		return true, nil
	}
	if d.stored != nil && other.stored != nil {
		if same, _ := d.stored().Equal(other.stored()); same {
			return true, nil
		}
	}
	a, errA := d.Open()
	b, errB := other.Open()
	bufferA, bufferB := takeBuffer(), takeBuffer()
	defer buffers.Put(bufferA)
	defer buffers.Put(bufferB)
	for left := d.size; left > 0 && errA == nil && errB == nil; left -= bufferSize {
		n := min(left, bufferSize)
		_, errA = io.ReadFull(a, bufferA[:n])
		_, errB = io.ReadFull(b, bufferB[:n])
		if errA == nil && errB == nil && !bytes.Equal(bufferA[:n], bufferB[:n]) {
			return false, nil
		}
	}
	err := errors.Join(errA, errB)
	return err == nil, err
}

// exactReader stops at a promised length, and makes an earlier end an error.
type exactReader struct {
	r    io.Reader
	left int64
}

func (e *exactReader) Read(p []byte) (int, error) {
	if e.left == 0 {
		return 0, io.EOF
	}
	n, err := e.r.Read(p[:min(int64(len(p)), e.left)])
	e.left -= int64(n)
	if errors.Is(err, io.EOF) && e.left > 0 {
		return n, fmt.Errorf("truncated: the data ends %d bytes short of its size", e.left)
	}
	return n, err
}
