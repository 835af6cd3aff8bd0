package folder

import (
	"path/filepath"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/actions"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// CanOpen reports whether there is one asset or archive for [Browser.OpenInTab].
func (b *Browser) CanOpen() bool { return b.Results.One() != nil || b.Sidebar.one() != nil }

// OpenInTab opens the selected archive, or that of the selected asset.
func (b *Browser) OpenInTab() {
	a, key := b.Sidebar.one(), ""
	if it := b.Results.One(); it != nil {
		a, key = it.Archive, it.Key
	}
	if a.Loose {
		b.c.Archive.JumpTo(a.Name)
	} else {
		b.hooks.Visit(b.game.PathOf(a), key)
	}
}

// HasAssets reports whether the listing has any.
func (b *Browser) HasAssets() bool { return len(b.Results.assets) > 0 }

// Export asks where to write the selection, with identical assets once.
func (b *Browser) Export(o asset.ExportOptions) {
	if it := b.Results.One(); it != nil {
		b.export(o, []catalog.Asset{{Item: it}})
	} else if b.Results.hasPicks() {
		b.export(o, b.Results.chosen().assets)
	} else {
		b.onceListed(func() { b.export(o, b.Results.assets) })
	}
}

// ExportEverything does so whatever is selected.
func (b *Browser) ExportEverything() {
	b.onceListed(func() { b.export(asset.ExportOptions{}, b.catalog.Assets) })
}

func (b *Browser) export(o asset.ExportOptions, assets []catalog.Asset) {
	c, items := b.catalog, make([]*catalog.Item, len(assets))
	for at, a := range assets {
		items[at] = a.Item
	}
	write := func(job workspace.Job, folder string, overwrite bool) (all []content.Exported, err error) {
		x := catalog.Export{Items: items}
		x.ExportOptions = content.ExportOptions{ExportOptions: o, Overwrite: overwrite, Progress: job.Progress}
		x.Failed = func(a *catalog.Archive, err error) {
			all = append(all, content.Exported{Entry: &archive.Entry{Name: a.Name}, Err: err})
		}
		x.Done = func(a *catalog.Archive, _ *document.File, results []content.Exported) {
			all = append(all, summarize(a, results)...)
		}
		err = b.game.Export(job, c, folder, x)
		return all, err
	}
	what, name := asset.Count(len(items), "asset"), filepath.Base(absolute(b.game.Path()))
	if len(items) == 1 {
		what = items[0].Name
	}
	actions.ExportTo(b.c, "Export", what, name, write)
}

// summarize keeps what a report needs, and not the entries, which would hold a whole game in memory.
func summarize(a *catalog.Archive, results []content.Exported) []content.Exported {
	kept := []content.Exported{{}}
	for _, r := range results {
		if r.Err == nil && r.Notes == nil {
			kept[0].Paths = append(kept[0].Paths, r.Paths...)
		} else {
			r.Entry = &archive.Entry{Name: a.Name + ": " + r.Entry.Name}
			kept = append(kept, r)
		}
	}
	return kept
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}
