package catalog

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Export says what to write of a game.
type Export struct {
	content.ExportOptions
	Items []*Item
	// Prepare is given each archive before its entries are written. It may be nil.
	Prepare func(v *asset.View) error
	// Done is told what became of each archive's entries, and Failed of one that cannot be opened.
	Done   func(a *Archive, file *document.File, results []content.Exported)
	Failed func(a *Archive, err error)
}

// groupByArchive keeps the stored order within each.
func groupByArchive(items []*Item) ([]*Archive, map[*Archive][]*Item) {
	byArchive := map[*Archive][]*Item{}
	for _, it := range items {
		byArchive[it.Archive] = append(byArchive[it.Archive], it)
	}
	for _, items := range byArchive {
		slices.SortFunc(items, compareCopies)
	}
	return slices.SortedFunc(maps.Keys(byArchive), compareArchives), byArchive
}

// Export writes each archive's entries to a folder of its own under one: those of jf/jf01.HIP go to jf/jf01_HIP.
// Its error is for that folder, or for cancelling.
func (g *Game) Export(ctx context.Context, c *Catalog, folder string, x Export) error {
	under := exportFolders(c.Archives)
	archives, byArchive := groupByArchive(x.Items)
	before := 0
	for _, a := range archives {
		items, options := byArchive[a], x.ExportOptions
		options.Under = under(a)
		if x.Progress != nil {
			options.Progress = func(done float64) {
				x.Progress((float64(before) + done*float64(len(items))) / float64(len(x.Items)))
			}
		}
		if o, err := g.Open(a); err != nil {
			x.Failed(a, err)
		} else if err := x.write(ctx, o, items, folder, options); err != nil {
			return err
		}
		before += len(items)
	}
	return ctx.Err()
}

// write closes the archive.
func (x Export) write(
	ctx context.Context, o *Opened, items []*Item, folder string, options content.ExportOptions,
) error {
	defer o.Close()
	if x.Prepare != nil {
		if err := x.Prepare(o.View); err != nil {
			x.Failed(items[0].Archive, fmt.Errorf("%s: %w", o.File.Path, err))
			return nil
		}
	}
	entries := make([]*archive.Entry, len(items))
	for at, it := range items {
		gone := &archive.Entry{Key: it.Key, Name: it.Name, Data: archive.Missing(it.Size, document.ErrChangedOnDisk)}
		entries[at] = cmp.Or(o.View.Entry(it.Key), gone)
	}
	results, err := content.Export(ctx, o.View, entries, folder, options)
	if err == nil {
		x.Done(items[0].Archive, o.File, results)
	}
	return err
}

// exportFolders are distinct and harmless, whatever a disc calls its files.
func exportFolders(archives []*Archive) func(*Archive) string {
	c := &archive.Contents{Format: looseFormat}
	placed := map[string]bool{}
	for _, a := range archives {
		parent := ""
		for at := range wayTo(a.Name) {
			if at == Top || at == a.Name {
				continue
			}
			if !placed[at] {
				placed[at] = true
				c.Places = append(c.Places, archive.Place{ID: at, Parent: parent, Name: at})
			}
			parent = at
		}
		c.Put(&archive.Entry{Key: a.Name, Name: strings.ReplaceAll(a.Base(), ".", "_"), Place: parent})
	}
	names := naming.Of(c)
	return func(a *Archive) string {
		folder := names.Raw(&archive.Entry{Key: a.Name}, "")
		if a.Loose {
			return path.Dir(folder)
		}
		return folder
	}
}
