// Package demo generates archives of every format to try Rummage on. All that is in
// them is painted, modelled and synthesized by code, and the same each time.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"rummage/app/internal/document"
	"rummage/formats"
)

type recipe struct {
	file, variant string // a disc has no variant
	fill          func(*builder)
}

var recipes = []recipe{
	{"island.HIP", "hip-bfbb-gc", fillIsland},
	{"reef_ps2.HIP", "hip-bfbb-ps2", fillReef},
	{"harbour_xbox.HIP", "hip-bfbb-xbox", fillHarbour},
	{"lagoon.vpp", "vpp", fillLagoon},
	{"voyage.hpi", "hpi1", fillVoyage},
	{"postcards.ho", "ho-wii", fillPostcards},
	{"island_disc.iso", "", fillDisc},
}

// Write puts the demo's archives in a folder, which it makes if need be, and returns
// their paths, the richest first. One that is there already may hold a user's edits,
// and is left alone.
func Write(ctx context.Context, folder string) (paths []string, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	group, ctx := errgroup.WithContext(ctx)
	for _, r := range recipes {
		path := filepath.Join(folder, r.file)
		paths = append(paths, path)
		group.Go(func() error { return r.write(ctx, path) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return paths, nil
}

func (r recipe) write(ctx context.Context, path string) error {
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	b := &builder{ctx: ctx, draft: cmp.Or(formats.Empty(r.variant), blankDisc())}
	if r.fill(b); b.err != nil {
		return fmt.Errorf("%s: %w", path, b.err)
	}
	file, err := document.Create(ctx, b.draft, path, nil)
	if err != nil {
		return err
	}
	return file.Close()
}
