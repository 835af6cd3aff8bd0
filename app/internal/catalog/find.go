package catalog

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rummage/app/internal/content"
	"rummage/app/internal/search"
	"rummage/formats/archive"
)

// Filter narrows a catalog to some assets.
type Filter struct {
	// Text's every word must be in the name or the key, in any letter case, or be the type.
	Text  string
	Types []*Type // nil for all
	// Hits pass whatever the text.
	Hits Hits
}

// Active reports whether the filter can hide anything.
func (f Filter) Active() bool { return strings.TrimSpace(f.Text) != "" || f.Types != nil }

// Hits are the entries in whose content a text was found, with the words around it.
// They are by archive, and then by key.
type Hits map[string]map[string]string

func (h Hits) add(archive, key, excerpt string) {
	if h[archive] == nil {
		h[archive] = map[string]string{}
	}
	h[archive][key] = excerpt
}

// Excerpt is what was found in an item, or empty.
func (h Hits) Excerpt(it *Item) string { return h[it.Archive.Name][it.Key] }

// Search reads the game's saved files for what a [Filter] cannot tell: words in texts, and objects that name an asset.
func (g *Game) Search(ctx context.Context, text string) (Hits, error) {
	const most = 50_000 // a search for one letter must not fill the memory
	hits, count, root := Hits{}, 0, g.Path()
	found := func(h search.Hit) {
		if h.Matched == search.InName || h.Matched == search.InType || count == most {
			return
		}
		count++
		name, err := filepath.Rel(root, h.Path)
		switch {
		case name == ".": // a file of the disc itself
			hits.add(h.Key, h.Name, h.Excerpt)
		case err == nil:
			hits.add(filepath.ToSlash(name), h.Key, h.Excerpt)
		}
	}
	told := func(string, error) {} // a damaged archive is marked as such
	return hits, search.Find(ctx, root, text, search.Options{}, found, told)
}

// Found is what passes a filter.
type Found struct {
	Assets []Asset
	Counts map[*Archive]int // of the entries
}

// Find takes time in proportion to the entries.
func (c *Catalog) Find(f Filter) Found {
	found := Found{Counts: make(map[*Archive]int, len(c.Archives))}
	if !f.Active() {
		for _, a := range c.Archives {
			found.Counts[a] = len(a.Items)
		}
		found.Assets = c.Assets
		return found
	}
	// An archive's items lie together in memory, so they are tested there, and then picked out by number.
	passed := make([]bool, c.numbered)
	m := matcher{Filter: f, words: strings.Fields(strings.ToLower(norm.NFC.String(f.Text)))}
	for _, a := range c.Archives {
		count, hits := 0, f.Hits[a.Name]
		for at := range a.Items {
			if it := &a.Items[at]; m.passes(it, hits) {
				passed[it.Number()] = true
				count++
			}
		}
		found.Counts[a] = count
	}
	numbers := c.numbers
	for _, a := range c.Assets {
		if at := slices.IndexFunc(numbers[:len(a.Copies)], func(n int32) bool { return passed[n] }); at >= 0 {
			found.Assets = append(found.Assets, Asset{a.Copies[at], a.Copies})
		}
		numbers = numbers[len(a.Copies):]
	}
	return found
}

// matcher keeps what it knows of the last type, as items of one come in long runs.
type matcher struct {
	Filter
	words []string

	last   *Type
	wanted bool
	rest   []string // the words that do not name it
}

func (m *matcher) passes(it *Item, hits map[string]string) bool {
	const shortestID = 4 // fewer digits are in every other ID
	if t := it.Type; t != m.last {
		m.last, m.wanted = t, m.Types == nil || slices.Contains(m.Types, t)
		m.rest = slices.DeleteFunc(append(m.rest[:0], m.words...), func(word string) bool {
			return strings.EqualFold(t.Code, word) || strings.EqualFold(t.Name, word)
		})
	}
	if !m.wanted {
		return false
	}
	for _, word := range m.rest {
		if !search.ContainsFolded(it.Name, word) && (len(word) < shortestID || !search.ContainsFolded(it.Key, word)) {
			_, isHit := hits[it.Key]
			return isHit
		}
	}
	return true
}

// Within keeps the assets that have a copy in some archives, and has that copy stand for them.
func Within(assets []Asset, archives map[*Archive]bool) (kept []Asset) {
	for _, a := range assets {
		if at := slices.IndexFunc(a.Copies, func(it *Item) bool { return archives[it.Archive] }); at >= 0 {
			kept = append(kept, Asset{a.Copies[at], a.Copies})
		}
	}
	return kept
}

// Totals counts assets.
type Totals struct {
	Copies int
	Size   int64 // of one copy of each
	Types  map[*Type]int
}

// TotalsOf counts some assets.
func TotalsOf(assets []Asset) Totals {
	totals := Totals{Types: map[*Type]int{}}
	for _, a := range assets {
		totals.Copies += len(a.Copies)
		totals.Size += a.Size
		totals.Types[a.Type]++
	}
	return totals
}

// Group is the types whose kinds share a plural.
type Group struct {
	Types []*Type
	Count int
}

// Groups lists them with the most to look at first.
func (t Totals) Groups() (groups []Group) {
	types := slices.SortedFunc(maps.Keys(t.Types), func(a, b *Type) int {
		return cmp.Or(compareKinds(a.Kind, b.Kind), strings.Compare(a.Label, b.Label))
	})
	for _, one := range slices.Backward(types) {
		at := slices.IndexFunc(groups, func(g Group) bool { return g.Types[0].Kind.Plural == one.Kind.Plural })
		if at < 0 {
			groups, at = slices.Insert(groups, 0, Group{}), 0
		}
		groups[at].Types = append(groups[at].Types, one)
		groups[at].Count += t.Types[one]
	}
	return groups
}

// Select is [content.Select] for every archive. A pattern must match in one of them.
func (c *Catalog) Select(patterns []string, entryType string) (items []*Item, err error) {
	matched := make([]bool, len(patterns))
	for _, a := range c.Archives {
		listed := &archive.Contents{Format: &archive.Format{Folders: a.folders}}
		byKey := make(map[string]*Item, len(a.Items))
		for at := range a.Items {
			it := &a.Items[at]
			byKey[it.Key] = it
			listed.Put(&archive.Entry{Key: it.Key, Name: it.Name, Type: it.Type.Code, TypeName: it.Type.Name})
		}
		take := func(patterns []string) bool {
			found, _ := content.Select(listed, patterns, entryType) // another archive may have it
			for _, e := range found {
				if byKey[e.Key] != nil {
					items = append(items, byKey[e.Key])
					delete(byKey, e.Key)
				}
			}
			return len(found) > 0
		}
		if len(patterns) == 0 {
			take(nil)
		}
		for at := range patterns {
			matched[at] = take(patterns[at:at+1]) || matched[at]
		}
	}
	if at := slices.Index(matched, false); at >= 0 {
		return nil, fmt.Errorf("no entry matches %q", patterns[at])
	}
	return items, nil
}

// Distinct keeps, of some items, the first copy of each asset.
func (c *Catalog) Distinct(items []*Item) (distinct []*Item) {
	wanted := make(map[*Item]bool, len(items))
	for _, it := range items {
		wanted[it] = true
	}
	for _, a := range c.Assets {
		if at := slices.IndexFunc(a.Copies, func(it *Item) bool { return wanted[it] }); at >= 0 {
			distinct = append(distinct, a.Copies[at])
		}
	}
	return distinct
}
