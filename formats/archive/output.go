package archive

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"sync"
)

const (
	bufferSize = 256 << 10
	// copyStep bounds how much is copied between two looks at the context.
	copyStep = 16 << 20
)

var (
	buffers = sync.Pool{New: func() any { return new([bufferSize]byte) }}
	writers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, bufferSize) }}
)

func takeBuffer() *[bufferSize]byte { return buffers.Get().(*[bufferSize]byte) }

// Destination is where an archive is written: in order, with patches afterwards.
type Destination interface {
	io.Writer
	io.WriterAt
}

// rangeTaker is a destination that has a file behind it, to which the system can copy.
type rangeTaker interface {
	TakeRange(from RangeCopier, offset, size int64) error
}

type plainFile struct{ file *os.File }

func (f plainFile) TakeRange(from RangeCopier, offset, size int64) error {
	return from.CopyRange(f.file, offset, size)
}

// Output is what a writer writes to. The first error sticks and makes later calls
// do nothing, so a writer need only return [Output.Err] at its end.
type Output struct {
	ctx      context.Context
	to       Destination
	buffer   *bufio.Writer
	progress func(written int64)
	offset   int64
	err      error
}

// WriteTo has fill write to a destination until ctx ends, and flushes what it wrote. progress may be nil.
func WriteTo(ctx context.Context, to Destination, progress func(written int64), fill func(*Output) error) error {
	buffer := writers.Get().(*bufio.Writer)
	defer writers.Put(buffer)
	defer buffer.Reset(nil)
	buffer.Reset(to)
	out := &Output{ctx: ctx, to: to, buffer: buffer, progress: progress}
	if err := fill(out); err != nil {
		return err
	}
	return out.flush()
}

// Copying returns what makes [WriteTo] write d.
func Copying(d *Data) func(*Output) error {
	return func(out *Output) error {
		out.Copy(d)
		return out.Err()
	}
}

// Context ends when the save is cancelled.
func (o *Output) Context() context.Context { return o.ctx }

// Offset is how many bytes have been written.
func (o *Output) Offset() int64 { return o.offset }

// Err is the first error.
func (o *Output) Err() error {
	if o.err == nil {
		o.err = o.ctx.Err()
	}
	return o.err
}

// Write implements [io.Writer].
func (o *Output) Write(p []byte) (int, error) {
	if o.Err() != nil {
		return 0, o.err
	}
	var n int
	n, o.err = o.buffer.Write(p)
	o.advance(int64(n))
	return n, o.err
}

// Append writes bytes.
func (o *Output) Append(p []byte) {
	_, _ = o.Write(p) // the error sticks
}

// FillTo pads up to an offset.
func (o *Output) FillTo(offset int64, pad byte) {
	if o.offset >= offset {
		return
	}
	fill := bytes.Repeat([]byte{pad}, int(min(offset-o.offset, 4096)))
	for o.offset < offset && o.err == nil {
		o.Append(fill[:min(offset-o.offset, int64(len(fill)))])
	}
}

// Copy writes all of d.
func (o *Output) Copy(d *Data) {
	taker, takes := o.to.(rangeTaker)
	if file, isFile := o.to.(*os.File); isFile {
		taker, takes = plainFile{file}, true
	}
	if !takes || !d.copiesRanges() {
		if o.Err() == nil {
			_, o.err = d.WriteTo(o)
		}
		return
	}
	for at := int64(0); at < d.size && o.flush() == nil; at += copyStep {
		n := min(copyStep, d.size-at)
		o.err = taker.TakeRange(d.source.(RangeCopier), d.offset+at, n)
		o.advance(n)
	}
}

// Patch overwrites bytes that were written before.
func (o *Output) Patch(offset int64, p []byte) {
	if o.flush() == nil {
		_, o.err = o.to.WriteAt(p, offset)
	}
}

func (o *Output) flush() error {
	if o.Err() == nil {
		o.err = o.buffer.Flush()
	}
	return o.err
}

func (o *Output) advance(n int64) {
	o.offset += n
	if o.progress != nil {
		o.progress(o.offset)
	}
}

// Build runs a writer, [Format.Write] or [Archive.Write], into memory.
func Build(write func(*Output, *Contents) error, want *Contents) ([]byte, error) {
	var built memory
	if err := WriteTo(context.Background(), &built, nil, func(out *Output) error { return write(out, want) }); err != nil {
		return nil, err
	}
	return built.Bytes(), nil
}

type memory struct{ bytes.Buffer }

func (m *memory) WriteAt(p []byte, offset int64) (int, error) {
	return copy(m.Bytes()[offset:], p), nil
}

// RoundUp returns the first multiple of step that is at least n.
func RoundUp(n, step int64) int64 {
	return (n + step - 1) / step * step
}
