package catalog

import (
	"cmp"
	"context"
	"errors"
	"path"
	"runtime"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Catalog is a game's assets, as far as they have been read. Nothing in it changes afterwards.
type Catalog struct {
	Archives []*Archive // as a tree lists them
	// Assets have the most to look at first, and are then in the order of their names.
	Assets []Asset
	Stage  Stage

	items    []*Item // in the order of Assets
	numbers  []int32 // of those
	numbered int     // more than any of those
	titles   map[string]string
}

// Stage is how far a catalog has come.
type Stage int

// The stages. Before the last, items of one name, type and size count as copies.
const (
	Listing Stage = iota
	Comparing
	Complete
)

// Asset is the items that have one name, type and content.
type Asset struct {
	*Item          // the copy that stands for them
	Copies []*Item // all, in the order of their archives
}

// Read lists the game and compares its copies. The first time, it tells soFar of its progress, which may be nil.
// Later it reads only the archives that have changed, and with none gives the same catalog again.
func (g *Game) Read(ctx context.Context, soFar func(*Catalog)) (*Catalog, error) {
	g.reading.Lock()
	defer g.reading.Unlock()
	if g.last != nil {
		soFar = nil
	}
	archives, items, err := g.list(ctx, soFar)
	if err != nil || g.last != nil && items == nil && slices.Equal(archives, g.last.Archives) {
		return g.last, err
	}
	if g.last != nil {
		items = merge(g.last.itemsOf(archives), items)
	}
	if soFar != nil {
		soFar(newCatalog(archives, items, Comparing))
	}
	if g.NoCopies {
		return newCatalog(archives, items, Comparing), nil
	}
	if err := g.sumUp(ctx, items); err != nil {
		return nil, err
	}
	g.last = newCatalog(archives, splitByContent(items), Complete)
	return g.last, nil
}

// list gives all archives, and the items of those that the last catalog lacks. Both are sorted.
func (g *Game) list(ctx context.Context, soFar func(*Catalog)) (archives []*Archive, items []*Item, err error) {
	const firstShowing, longestWait = 40 * time.Millisecond, time.Second
	type arrival struct {
		*Archive
		isNew bool
	}
	arrivals := make(chan arrival, 256)
	go func() {
		defer close(arrivals)
		workers := allCores()
		err = g.each(ctx, func(a *Archive) {
			if known := g.last.Archive(a.Name); known != nil && known.stamp == a.stamp {
				arrivals <- arrival{known, false}
				return
			}
			workers.Go(func() error {
				a.Err = guarded(func() error { return g.fill(a) })
				arrivals <- arrival{a, true}
				return nil
			})
		})
		_ = workers.Wait() // each archive keeps its own error
	}()
	var runs [][]*Item
	gather := func() {
		items, runs = merge(items, mergeAll(runs)), nil
		archives = slices.SortedFunc(slices.Values(archives), compareArchives)
	}
	wait := firstShowing
	due := time.After(wait)
	for {
		select {
		case a, open := <-arrivals:
			if !open {
				gather()
				return archives, items, err
			}
			archives = append(archives, a.Archive)
			if a.isNew {
				runs = append(runs, g.enlist(a.Archive))
			}
		case <-due:
			if soFar != nil && runs != nil {
				gather()
				soFar(newCatalog(archives, items, Listing))
				wait = min(4*wait, longestWait)
			}
			due = time.After(wait)
		}
	}
}

func allCores() *errgroup.Group {
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	return &workers
}

// guarded keeps a fault in one archive's reader from hiding the others.
func guarded(work func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("a fault in Rummage stopped its reading; please report it")
		}
	}()
	return work()
}

// fill reads an archive's directory.
func (g *Game) fill(a *Archive) error {
	o, err := g.Open(a)
	if err != nil {
		return document.Cause(cmp.Or(errors.Unwrap(err), err))
	}
	defer o.Close()
	a.Format, a.Game, a.Platform = o.View.Format.Title, o.View.Game, o.View.Platform
	a.folders = o.View.Format.Folders
	a.Items = g.itemsOf(a, o.View.Entries())
	if title := o.View.Family.Title; title != nil {
		a.Title = title(o.View)
		a.partners = partnersOf(o.File, path.Dir(a.Name))
	}
	for _, p := range o.File.Problems {
		if p.Fatal {
			return errors.New(p.Message)
		}
	}
	return nil
}

func (g *Game) itemsOf(a *Archive, entries []*archive.Entry) []Item {
	items, types := make([]Item, len(entries)), map[string]*Type{}
	for at, e := range entries {
		if types[e.Type] == nil {
			types[e.Type] = g.typeOf(e)
		}
		items[at] = Item{Archive: a, Key: e.Key, Name: e.Name, Type: types[e.Type], Size: e.Data.Size()}
		items[at].number = int32(at)
	}
	slices.SortFunc(items, func(a, b Item) int { return compareItems(&a, &b) })
	return items
}

func partnersOf(file *document.File, folder string) (names []string) {
	for _, companion := range content.FindCompanions(file) {
		if companion.Role == asset.Partner || companion.Role == asset.Translation {
			names = append(names, path.Join(folder, companion.Name))
		}
	}
	return names
}

// enlist numbers an archive's items, and lists them.
func (g *Game) enlist(a *Archive) []*Item {
	a.number = g.numbers
	g.numbers += len(a.Items)
	items := make([]*Item, len(a.Items))
	for at := range items {
		items[at] = &a.Items[at]
	}
	return items
}

func newCatalog(archives []*Archive, items []*Item, stage Stage) *Catalog {
	c := &Catalog{Archives: slices.Clone(archives), Stage: stage, items: items, titles: map[string]string{}}
	same := areAlike
	if stage == Complete {
		same = areIdentical
	}
	c.Assets = make([]Asset, 0, len(items))
	c.numbers = make([]int32, 0, len(items))
	for copies := range runsOf(items, same) {
		for _, it := range copies {
			c.numbers = append(c.numbers, int32(it.Number()))
		}
		c.Assets = append(c.Assets, Asset{copies[0], copies})
	}
	if len(c.Assets) < len(items)/2 {
		c.Assets = slices.Clone(c.Assets)
	}
	for _, a := range archives {
		c.titles[a.Name] = a.Title
		c.numbered = max(c.numbered, a.number+len(a.Items))
	}
	return c
}

// itemsOf lists, in order, the items that lie in some archives.
func (c *Catalog) itemsOf(archives []*Archive) []*Item {
	stays := make(map[*Archive]bool, len(archives))
	for _, a := range archives {
		stays[a] = true
	}
	items := slices.DeleteFunc(slices.Clone(c.items), func(it *Item) bool { return !stays[it.Archive] })
	for alike := range runsOf(items, areAlike) {
		slices.SortFunc(alike, compareCopies) // as they were before their contents parted them
	}
	return items
}

// Archive finds an archive by its name, or gives nil. c may be nil.
func (c *Catalog) Archive(name string) *Archive {
	if c == nil {
		return nil
	}
	if at, found := slices.BinarySearchFunc(c.Archives, &Archive{Name: name}, compareArchives); found {
		return c.Archives[at]
	}
	return nil
}

// Title is that of the level which an archive is part of, or empty.
func (c *Catalog) Title(a *Archive) string {
	title := a.Title
	for _, name := range a.partners {
		title = cmp.Or(title, c.titles[name])
	}
	return title
}

// Entries counts every copy.
func (c *Catalog) Entries() int { return len(c.items) }

// compareArchives puts a folder's folders before its files.
func compareArchives(a, b *Archive) int {
	for restA, restB := a.Name, b.Name; ; {
		var nameA, nameB string
		var folderA, folderB bool
		nameA, restA, folderA = strings.Cut(restA, "/")
		nameB, restB, folderB = strings.Cut(restB, "/")
		switch {
		case folderA && !folderB:
			return -1
		case folderB && !folderA:
			return 1
		case nameA != nameB || !folderA:
			return cmp.Or(content.CompareNames(nameA, nameB), strings.Compare(nameA, nameB))
		}
	}
}
