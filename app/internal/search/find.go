package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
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
	// InField is an object or a table that names the asset.
	InField Match = "field"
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
	Excerpt  string // for InText: the words around the match, on one line; for InField: the paths
}

// ErrNoText is what [Find] returns for a search for nothing.
var ErrNoText = errors.New("there is nothing to search for")

// Find searches every archive under a folder or on a disc for entries with text in their name,
// ID, type or words, in any letter case. It reads on all cores, and calls hit and
// problem on the caller's goroutine as results come, in the order of the paths.
// An archive or entry that cannot be read goes to problem, and the search goes on.
// If the text is the whole name or ID of an asset, the objects that name it follow, in the same order.
func Find(ctx context.Context, folder, text string, o Options, hit func(Hit), problem func(path string, err error)) error {
	if strings.TrimSpace(text) == "" {
		return ErrNoText
	}
	q := newQuery(text, o)
	naming := newNaming(text, q)
	report := func(f finding) {
		switch {
		case ctx.Err() != nil:
		case f.err != nil:
			problem(f.path, f.err)
		default:
			naming.note(*f.hit)
			hit(*f.hit)
		}
	}
	err := searchUnder(ctx, folder, q.search, report)
	if err != nil || o.NamesOnly || len(naming.keys) == 0 {
		return err
	}
	return searchUnder(ctx, folder, naming.search, func(f finding) {
		if ctx.Err() == nil {
			hit(*f.hit)
		}
	})
}

// searcher reports what it finds in one archive.
type searcher func(ctx context.Context, s source, report func(finding))

func searchUnder(ctx context.Context, folder string, search searcher, report func(finding)) error {
	var err error
	if document.DiskPath(folder) != folder {
		err = within(folder, func(sources iter.Seq[source]) { searchAll(ctx, sources, search, report) })
	} else {
		onDisk := func(yield func(source) bool) { err = walk(ctx, folder, func(s source) { yield(s) }) }
		searchAll(ctx, onDisk, search, report)
	}
	return cmp.Or(err, ctx.Err())
}

// finding is a hit, or else a problem with the file at a path.
type finding struct {
	hit  *Hit
	path string
	err  error
}

// These bound how far the readers get ahead of the caller.
const (
	filesAhead = 256
	hitsAhead  = 512
)

// searchAll searches on all cores, and reports in the order of the sources.
func searchAll(ctx context.Context, sources iter.Seq[source], search searcher, report func(finding)) {
	files := make(chan chan *finding, filesAhead)
	go func() {
		defer close(files)
		var workers errgroup.Group
		workers.SetLimit(runtime.GOMAXPROCS(0))
		for s := range sources {
			findings := make(chan *finding, hitsAhead)
			files <- findings
			workers.Go(func() error {
				defer close(findings)
				search(ctx, s, func(f finding) { findings <- &f })
				return nil
			})
		}
	}()
	for findings := range files {
		for f := range findings {
			report(*f)
		}
	}
}

func (q *query) search(ctx context.Context, s source, report func(finding)) {
	if ctx.Err() != nil {
		return
	}
	var unreadable error
	err := s.use(func(format *archive.Format, data *archive.Data) error {
		var disc *archive.Contents
		hasFields := false
		err := eachEntry(format, data, filepath.Base(s.path), func(v *asset.View, e *archive.Entry) {
			if ctx.Err() != nil {
				return
			}
			if v.Family.IsDisc() && !s.nested {
				disc = v.Contents
			}
			hasFields = hasFields || v.Type(e).Fields != nil
			matched, excerpt, err := q.match(v, e)
			if err != nil && unreadable == nil {
				unreadable = fmt.Errorf("the text of %q cannot be read: %w", e.Name, err)
			}
			if matched != "" {
				report(finding{hit: &Hit{s.path, e.Key, e.Name, e.Type, e.TypeName, e.Data.Size(), matched, excerpt}})
			}
		})
		if hasFields || disc != nil {
			q.withFields.Store(s.path, true)
		}
		if disc != nil {
			searchAll(ctx, archivesIn(s.path, disc, liesUnder("")), q.search, report)
		}
		return err
	})
	if err := cmp.Or(err, unreadable); err != nil {
		report(finding{path: s.path, err: err})
	}
}

// eachEntry visits what can be read of a directory, and returns the first damage that may hide an entry.
func eachEntry(format *archive.Format, data *archive.Data, name string, visit func(*asset.View, *archive.Entry)) error {
	if skim := games.Of(format).Skim; skim != nil {
		// A game has a hundred thousand assets, and a text is read without its neighbours.
		v := content.NewView(&archive.Contents{Format: format, CodePage: content.CodePage}, asset.Surroundings{})
		return skim(data, func(e *archive.Entry) {
			e.Name = archive.CodePage("").Respell(e.Name, v.CodePage)
			visit(v, e)
		})
	}
	opened, err := format.Read(data, name)
	if err != nil {
		return err
	}
	v := content.NewView(opened.Contents.In(content.CodePage), asset.Surroundings{})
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
