package search

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"rummage/formats/archive"
)

// Options narrow a search.
type Options struct {
	NamesOnly bool // match names, IDs and types, and read no text
}

// Match is the part of an entry in which the text was found.
type Match string

// An entry that matches in several ways is reported once, for the first of these.
const (
	InName Match = "name"
	InID   Match = "id"
	InType Match = "type"
	InText Match = "text"
)

// Hit is an entry that was found.
type Hit struct {
	Path     string // of its archive
	Key      string
	Name     string
	Type     string
	TypeName string
	Size     int64
	Matched  Match
	Excerpt  string // for InText: the words around the match, on one line
}

// ErrNoText is what [Find] returns for a search for nothing.
var ErrNoText = errors.New("there is nothing to search for")

// Find searches every archive under a folder for entries with text in their name,
// ID, type or words, in any letter case. It reads on all cores, and calls hit and
// problem on the caller's goroutine as results come, in the order of the paths.
// An archive or entry that cannot be read goes to problem, and the search goes on.
func Find(ctx context.Context, folder, text string, o Options, hit func(Hit), problem func(path string, err error)) error {
	if strings.TrimSpace(text) == "" {
		return ErrNoText
	}
	q := newQuery(text, o)
	files := make(chan *fileSearch, filesAhead)
	var walkErr error
	go func() {
		defer close(files)
		var workers errgroup.Group
		workers.SetLimit(runtime.GOMAXPROCS(0))
		walkErr = walk(ctx, folder, func(path string, err error) {
			f := &fileSearch{path: path, err: err, hits: make(chan *Hit, hitsAhead)}
			files <- f
			workers.Go(func() error { f.run(ctx, q); return nil })
		})
	}()
	for f := range files {
		for h := range f.hits {
			if ctx.Err() == nil {
				hit(*h)
			}
		}
		if f.err != nil && ctx.Err() == nil {
			problem(f.path, f.err)
		}
	}
	if walkErr != nil {
		return walkErr
	}
	return ctx.Err()
}

// These bound how far the readers get ahead of the caller.
const (
	filesAhead = 256
	hitsAhead  = 512
)

// fileSearch is the search of one file. Its err may be read once hits is closed.
type fileSearch struct {
	path string
	hits chan *Hit
	err  error
}

func (f *fileSearch) run(ctx context.Context, q *query) {
	defer close(f.hits)
	if f.err != nil {
		return
	}
	f.err = withArchive(f.path, func(format *archive.Format, data *archive.Data) error {
		opened, err := format.Read(data, filepath.Base(f.path))
		if err != nil {
			return err
		}
		return f.search(ctx, q, opened)
	})
}

// search returns the first thing that may have hidden a hit.
func (f *fileSearch) search(ctx context.Context, q *query, a *archive.Archive) (trouble error) {
	for _, p := range a.Problems {
		if p.Fatal && p.Key == "" && trouble == nil {
			trouble = errors.New(p.Message)
		}
	}
	for _, e := range a.Contents.Entries() {
		if err := ctx.Err(); err != nil {
			return err
		}
		matched, excerpt, err := q.match(a.Contents, e)
		if err != nil && trouble == nil {
			trouble = fmt.Errorf("the text of %q cannot be read: %w", e.Name, err)
		}
		if matched != "" {
			f.hits <- &Hit{f.path, e.Key, e.Name, e.Type, e.TypeName, e.Data.Size(), matched, excerpt}
		}
	}
	return trouble
}
