package document

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"rummage/formats/archive"
)

// Small entries are compared in batches, since a goroutine for each costs as much as reading it.
const (
	batchEntries = 256
	batchBytes   = 256 << 10
)

// holds makes sure that a file just written gives back every entry of want, and nothing else.
func holds(ctx context.Context, got *archive.Archive, want *archive.Contents, progress func(done int64)) error {
	for _, p := range got.Problems {
		if p.Fatal {
			return fmt.Errorf("the new file did not read back: %s", p.Message)
		}
	}
	if have, wanted := len(got.Contents.Entries()), len(want.Entries()); have != wanted {
		return fmt.Errorf("the new file read back with %d entries instead of %d", have, wanted)
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var done int64
	for rest := want.Entries(); len(rest) > 0 && groupCtx.Err() == nil; progress(done) {
		count := 0
		for end := done + batchBytes; count < min(len(rest), batchEntries) && done < end; count++ {
			done += rest[count].Data.Size()
		}
		batch := rest[:count]
		rest = rest[count:]
		group.Go(func() error { return sameEntries(got.Contents, batch) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

func sameEntries(got *archive.Contents, want []*archive.Entry) error {
	for _, e := range want {
		if err := sameEntry(got.Entry(e.Key), e); err != nil {
			return err
		}
	}
	return nil
}

func sameEntry(got, want *archive.Entry) error {
	if got == nil || got.Name != want.Name {
		return fmt.Errorf("%s is missing from the new file", want.Name)
	}
	same, err := got.Data.Equal(want.Data)
	if err != nil {
		return fmt.Errorf("%s could not be read back: %w", want.Name, Cause(err))
	}
	if !same {
		return fmt.Errorf("%s read back with other bytes", want.Name)
	}
	return nil
}
