package hpi

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"rummage/formats/archive"
	"rummage/formats/hpi/internal/deflate"
)

// piecesPerCore bounds memory, and lets a core go on while an earlier piece is unfinished.
const piecesPerCore = 8

// piece is part of a file, deflated on its own.
type piece struct {
	file        *file
	first, last bool
	// joined says that the file's pieces make one stream, each going on from the window before it.
	joined   bool
	buffer   []byte // that window, then plain
	plain    []byte
	deflated []byte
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
	deflaters = sync.Pool{New: func() any { return new(deflate.Compressor) }}
)

func (p *piece) deflate() {
	c := deflaters.Get().(*deflate.Compressor)
	defer deflaters.Put(c)
	p.deflated = c.Append(p.deflated[:0], p.buffer, len(p.buffer)-len(p.plain), p.last || !p.joined)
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
		p.buffer = append(append(p.buffer[:0], window...), make([]byte, min(size, f.size-at))...)
		p.plain = p.buffer[len(window):]
		if _, err := io.ReadFull(r, p.plain); err != nil {
			return err
		}
		if joined && !p.last {
			window = append(window[:0], p.plain[size-deflate.WindowSize:]...)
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
