package hpi

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"

	"github.com/klauspost/compress/flate"
	"golang.org/x/sync/errgroup"

	"rummage/formats/archive"
)

const (
	// level is the fastest of this deflater that comes close to the size of zlib's level 6.
	level      = 8
	windowSize = 32 << 10
	// blockSize is the deflated length that a block aims for.
	blockSize = 12 << 10
	// piecesPerCore bounds memory, and lets a core go on while an earlier piece is unfinished.
	piecesPerCore = 8
)

// piece is part of a file, deflated on its own.
type piece struct {
	file        *file
	first, last bool
	// joined says that the file's pieces make one stream, each going on from the window before it.
	joined   bool
	window   []byte
	plain    []byte
	deflated bytes.Buffer
	ready    sync.WaitGroup
}

// packer lays out the pieces of files, which it is given in order.
type packer interface {
	// cut says how long a piece is, and whether a file's pieces make one stream.
	cut() (size int64, joined bool)
	put(p *piece)
}

var (
	pieces    = sync.Pool{New: func() any { return new(piece) }}
	deflaters = sync.Pool{New: func() any {
		w, _ := flate.NewWriter(nil, level) // only a wrong level fails
		return w
	}}
)

func (p *piece) deflate() {
	w := deflaters.Get().(*flate.Writer)
	defer deflaters.Put(w)
	p.deflated.Reset()
	w.ResetDict(&p.deflated, p.window)
	// A flush starts a new Huffman code, which this deflater would keep for too long.
	// Writing to memory cannot fail.
	rest, step := p.plain, 2*blockSize
	for len(rest) > step+step/2 {
		before := p.deflated.Len()
		_, _ = w.Write(rest[:step])
		_ = w.Flush()
		ratio := float64(step) / float64(p.deflated.Len()-before)
		rest, step = rest[step:], int(ratio*blockSize)
	}
	_, _ = w.Write(rest)
	if p.joined && !p.last {
		_ = w.Flush()
	} else {
		_ = w.Close()
	}
}

// compress reads files in order, deflates their pieces on all cores and hands them to pack.
// The bytes written do not depend on the number of cores.
func compress(out *archive.Output, files []*file, pack packer) error {
	cores := runtime.GOMAXPROCS(0)
	work, inOrder := make(chan *piece, cores*piecesPerCore), make(chan *piece, cores*piecesPerCore)
	group, ctx := errgroup.WithContext(out.Context())
	group.Go(func() error {
		defer close(work)
		defer close(inOrder)
		for _, f := range files {
			if err := cutFile(ctx, f, pack, work, inOrder); err != nil {
				return fmt.Errorf("%s: %w", f.entry.Key, err)
			}
		}
		return nil
	})
	for range cores {
		group.Go(func() error {
			for p := range work {
				if ctx.Err() == nil {
					p.deflate()
				}
				p.ready.Done()
			}
			return nil
		})
	}
	group.Go(func() error {
		for p := range inOrder {
			if p.ready.Wait(); ctx.Err() != nil {
				break
			}
			pack.put(p)
			p.file = nil
			pieces.Put(p)
			if err := checkOutput(out); err != nil {
				return err
			}
		}
		return out.Err()
	})
	return group.Wait()
}

func cutFile(ctx context.Context, f *file, pack packer, work, inOrder chan<- *piece) error {
	r, err := f.entry.Data.Open()
	if err != nil {
		return err
	}
	size, joined := pack.cut()
	var window []byte
	for at := int64(0); at == 0 || at < f.size; at += size {
		p := pieces.Get().(*piece)
		p.file, p.first, p.last, p.joined = f, at == 0, at+size >= f.size, joined
		p.window = append(p.window[:0], window...)
		p.plain = append(p.plain[:0], make([]byte, min(size, f.size-at))...)
		if _, err := io.ReadFull(r, p.plain); err != nil {
			return err
		}
		if joined && !p.last {
			window = append(window[:0], p.plain[size-windowSize:]...)
		}
		p.ready.Add(1)
		work <- p
		select {
		case inOrder <- p:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
