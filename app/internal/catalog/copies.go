package catalog

import (
	"cmp"
	"context"
	"hash/maphash"
	"iter"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/formats/archive"
)

// compareKinds puts models before animations, which share their order.
func compareKinds(a, b *asset.Kind) int {
	return cmp.Or(a.Order-b.Order, strings.Compare(b.Icon, a.Icon))
}

// compareNames orders by kind, name and type, so that namesakes are neighbours.
func compareNames(a, b *Item) int {
	if a.Type.Kind != b.Type.Kind {
		return compareKinds(a.Type.Kind, b.Type.Kind)
	}
	if a.Name != b.Name {
		if order := content.CompareNames(a.Name, b.Name); order != 0 {
			return order
		}
		if order := strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)); order != 0 {
			return order // "a01" and "a1"
		}
	}
	return strings.Compare(a.Type.Code, b.Type.Code)
}

func compareItems(a, b *Item) int {
	if order := cmp.Or(compareNames(a, b), cmp.Compare(a.Size, b.Size)); order != 0 {
		return order
	}
	return compareCopies(a, b)
}

func compareCopies(a, b *Item) int {
	if a.Archive != b.Archive {
		return compareArchives(a.Archive, b.Archive)
	}
	return cmp.Compare(a.number, b.number)
}

func areAlike(a, b *Item) bool { return a.Size == b.Size && compareNames(a, b) == 0 }

func areIdentical(a, b *Item) bool { return a.sum == b.sum && a.sum != 0 && areAlike(a, b) }

// runsOf gives each run of neighbours that are the same as its first.
func runsOf(items []*Item, same func(a, b *Item) bool) iter.Seq[[]*Item] {
	return func(yield func([]*Item) bool) {
		for len(items) > 0 {
			end := 1
			for end < len(items) && same(items[0], items[end]) {
				end++
			}
			if !yield(items[:end:end]) {
				return
			}
			items = items[end:]
		}
	}
}

// merge joins two sorted lists, and changes neither.
func merge(a, b []*Item) []*Item {
	if len(a) == 0 {
		return b
	}
	if len(b) == 0 {
		return a
	}
	both := make([]*Item, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if compareItems(a[0], b[0]) <= 0 {
			both, a = append(both, a[0]), a[1:]
		} else {
			both, b = append(both, b[0]), b[1:]
		}
	}
	return append(append(both, a...), b...)
}

func mergeAll(runs [][]*Item) []*Item {
	switch len(runs) {
	case 0:
		return nil
	case 1:
		return runs[0]
	}
	return merge(mergeAll(runs[:len(runs)/2]), mergeAll(runs[len(runs)/2:]))
}

// sumUp reads the items that share a name, a type and a size with another: no other can be a copy.
func (g *Game) sumUp(ctx context.Context, items []*Item) error {
	wanted := map[*Archive][]*Item{}
	for alike := range runsOf(items, areAlike) {
		for _, it := range alike {
			if len(alike) > 1 && it.sum == 0 {
				wanted[it.Archive] = append(wanted[it.Archive], it)
			}
		}
	}
	workers := allCores()
	for a, items := range wanted {
		workers.Go(func() error {
			_ = guarded(func() error { return g.sumUpArchive(ctx, a, items) }) // what cannot be read is no copy
			return ctx.Err()
		})
	}
	return workers.Wait()
}

func (g *Game) sumUpArchive(ctx context.Context, a *Archive, items []*Item) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	o, err := g.Open(a)
	if err != nil {
		return err
	}
	defer o.Close()
	// In their stored order, a packed disc unpacks each chunk once.
	slices.SortFunc(items, compareCopies)
	for _, it := range items {
		if e := o.View.Entry(it.Key); e != nil && ctx.Err() == nil {
			it.sum = sumOf(o.View, e)
		}
	}
	return nil
}

var seed = maphash.MakeSeed()

// sumOf covers an entry's bytes, and the part of its content that lies in another entry.
func sumOf(v *asset.View, e *archive.Entry) uint64 {
	var sum maphash.Hash
	sum.SetSeed(seed)
	_, err := e.Data.WriteTo(&sum)
	if digest := v.Type(e).Digest; digest != nil {
		_, _ = sum.WriteString(digest(v, e)) // a hash takes anything
	} else if holder := v.Holder(e); holder != nil && err == nil {
		_, err = holder.Data.WriteTo(&sum)
	}
	if err != nil {
		return 0
	}
	return max(1, sum.Sum64())
}

// splitByContent makes neighbours of the identical among those that are alike. The first copies keep their order.
func splitByContent(items []*Item) []*Item {
	items = slices.Clone(items)
	for alike := range runsOf(items, areAlike) {
		if !slices.ContainsFunc(alike, func(it *Item) bool { return it.sum != alike[0].sum }) {
			continue
		}
		first := map[uint64]int{}
		for at, it := range slices.Backward(alike) {
			first[it.sum] = at
		}
		slices.SortStableFunc(alike, func(a, b *Item) int { return first[a.sum] - first[b.sum] })
	}
	return items
}

// Namesakes lists the assets that have an item's name and type, its own among them.
func (c *Catalog) Namesakes(it *Item) []Asset {
	from, _ := slices.BinarySearchFunc(c.Assets, it, func(a Asset, it *Item) int { return compareNames(a.Item, it) })
	to := from
	for to < len(c.Assets) && compareNames(c.Assets[to].Item, it) == 0 {
		to++
	}
	return c.Assets[from:to:to]
}

// Copies lists those of an item, which may be of an earlier catalog, and apart from them its other namesakes.
// The item as it is now comes first. Without one, there are no copies.
func (c *Catalog) Copies(it *Item) (copies, others []*Item) {
	for _, a := range c.Namesakes(it) {
		if at := slices.IndexFunc(a.Copies, it.Is); at >= 0 {
			copies = slices.Concat(a.Copies[at:at+1], a.Copies[:at], a.Copies[at+1:])
		} else {
			others = append(others, a.Copies...)
		}
	}
	return copies, others
}

// Is reports whether two items stand for one entry, perhaps at different times.
func (it *Item) Is(other *Item) bool {
	return it.Key == other.Key && it.Archive.Name == other.Archive.Name
}
