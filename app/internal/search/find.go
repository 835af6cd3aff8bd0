package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/games"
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
	var unreadable error
	err := withArchive(f.path, func(format *archive.Format, data *archive.Data) error {
		return eachEntry(format, data, filepath.Base(f.path), func(v *asset.View, e *archive.Entry) {
			if ctx.Err() != nil {
				return
			}
			matched, excerpt, err := q.match(v, e)
			if err != nil && unreadable == nil {
				unreadable = fmt.Errorf("the text of %q cannot be read: %w", e.Name, err)
			}
			if matched != "" {
				f.hits <- &Hit{f.path, e.Key, e.Name, e.Type, e.TypeName, e.Data.Size(), matched, excerpt}
			}
		})
	})
	f.err = cmp.Or(err, unreadable)
}

// eachEntry visits what can be read of a directory, and returns the first damage that may hide an entry.
func eachEntry(format *archive.Format, data *archive.Data, name string, visit func(*asset.View, *archive.Entry)) error {
	if skim := games.Of(format).Skim; skim != nil {
		// A game has a hundred thousand assets, and a text is read without its neighbours.
		v := content.NewView(&archive.Contents{Format: format}, asset.Surroundings{})
		return skim(data, func(e *archive.Entry) { visit(v, e) })
	}
	opened, err := format.Read(data, name)
	if err != nil {
		return err
	}
	v := content.NewView(opened.Contents, asset.Surroundings{})
	for _, e := range v.Entries() {
		visit(v, e)
	}
	for _, p := range opened.Problems {
		if p.Fatal && p.Key == "" {
			return errors.New(p.Message)
		}
	}
	return nil
}
