// Package folder shows a whole game, a folder or a disc, in three panes: a tree of its archives,
// their assets as tiles, a table or a preview, and the details.
package folder

import (
	"context"
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/content"
	"rummage/app/internal/window/actions"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/internal/uithread"
	"rummage/preview/control"
)

// Hooks are what a browser asks of its owner.
type Hooks struct {
	Changed func() // something that the commands depend on
	// Visit opens an archive in a tab, at an entry unless key is empty.
	Visit func(path, key string)
	Menu  func(at fyne.Position)
	Key   func(*fyne.KeyEvent) // one that the browser has no use for
}

// Browser is the three panes. It covers a disc's tab, or fills a folder's [Page].
type Browser struct {
	Sidebar  *Sidebar
	Results  *Results
	Replacer *Replacer

	c            *actions.Context // whose Archive is the disc, or nil
	game         *catalog.Game
	hooks        Hooks
	outer, inner *parts.Split
	shown        bool

	catalog *catalog.Catalog
	found   catalog.Found
	hits    catalog.Hits
	// Each follows the one before: the archives are read, then filtered, then narrowed to the selection.
	reading, finding, narrowing viewer.Task
	searching                   viewer.Task // for words in texts
	typing                      control.Timer
	wordsPending, readAgain     bool
	waiting                     func()

	// empty says what there is to say of a game with no archives.
	empty func()
}

// NewBrowser makes the panes, which read the game when they are first shown.
func NewBrowser(c *actions.Context, game *catalog.Game, cache *viewer.Cache, hooks Hooks) *Browser {
	b := &Browser{c: c, game: game, hooks: hooks, catalog: &catalog.Catalog{}}
	b.Replacer = &Replacer{b: b, c: c, game: game}
	b.Sidebar = newSidebar(b)
	b.Results = newResults(b, &shelf{game: game, cache: cache})
	b.inner = parts.NewSplit(b.Results.details.Container, b.Results.Container, true)
	b.outer = parts.NewSplit(b.Sidebar.Container, b.inner.Container, false)
	b.empty = func() { b.Results.tell(theme.FolderIcon, "Nothing here", "There are no files.") }
	return b
}

// Content is the panes.
func (b *Browser) Content() fyne.CanvasObject { return b.outer.Container }

// Shown is called as they come to the front.
func (b *Browser) Shown() {
	b.shown = true
	b.outer.Width = float32(b.c.Settings.Number(remembered.TreeWidth, 264))
	b.inner.Width = float32(b.c.Settings.Number(remembered.DetailsWidth, 228))
	parts.Rearrange(b.outer.Container)
	parts.Rearrange(b.inner.Container)
	b.Refresh()
	b.Results.update()
	b.Results.focus()
}

// Hidden lets go of the game's files, which another tab may save over.
func (b *Browser) Hidden() {
	b.shown = false
	b.c.Settings.SetNumber(remembered.TreeWidth, float64(b.outer.Width))
	b.c.Settings.SetNumber(remembered.DetailsWidth, float64(b.inner.Width))
	b.giveUpWaiting()
	b.Results.stop()
}

// Release ends all work.
func (b *Browser) Release() {
	for _, task := range []*viewer.Task{&b.reading, &b.finding, &b.narrowing, &b.searching} {
		task.Stop()
	}
	b.typing.Stop()
	b.Results.release()
	b.Sidebar.tree, b.catalog, b.found = catalog.NewTree(), &catalog.Catalog{}, catalog.Found{}
	b.Sidebar.update()
	b.game.Close()
}

// FocusSearch gives the search the keyboard.
func (b *Browser) FocusSearch() { b.Sidebar.search.Focus(b.c.Dialogs.Canvas) }

// TypedKey takes the keys that no widget has the focus for.
func (b *Browser) TypedKey(key *fyne.KeyEvent) {
	if b.Results.Previewing() {
		b.Results.previewKey(key)
	} else {
		b.Sidebar.list.TypedKey(key)
	}
}

func (b *Browser) unusedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape && b.waiting != nil {
		b.giveUpWaiting()
	} else if key.Name == fyne.KeyEscape {
		b.c.Banner.Clear()
		b.Sidebar.setFilter("", nil, "")
	}
	b.hooks.Key(key)
}

// Refresh reads what has changed, if the panes show.
func (b *Browser) Refresh() {
	if b.readAgain = b.reading.Running(); b.readAgain || !b.shown {
		return
	}
	choices := catalog.Choices{CodePage: b.c.Settings.CodePages(content.CodePage), Palette: b.c.Settings.Palette()}
	if b.game.Use(choices) {
		b.Results.shelf.forget()
	}
	b.reading.Start(func(ctx context.Context) (func(), error) {
		read, err := b.game.Read(ctx, func(soFar *catalog.Catalog) {
			uithread.Do(func() {
				if ctx.Err() == nil {
					b.setCatalog(soFar)
				}
			})
		})
		return func() { b.wasRead(read) }, err
	}, func(err error) {
		b.giveUpWaiting()
		b.Results.tell(theme.FolderIcon, "The folder cannot be read", err.Error())
	}, nil)
	b.Sidebar.update()
	b.updateStatus()
}

func (b *Browser) wasRead(read *catalog.Catalog) {
	if read != b.catalog && b.catalog.Stage == catalog.Complete {
		b.Results.shelf.forget() // a model's picture may have changed with another archive
		b.Results.leave()
		b.searchWords()
	}
	b.setCatalog(read)
	if b.readAgain {
		b.Refresh()
	}
	b.resume()
}

// onceListed runs next when the catalog is true to the files, and the listing complete. Only the last wish counts.
func (b *Browser) onceListed(next func()) {
	if b.catalog.Stage != catalog.Complete {
		b.c.Status.Flash("Waiting until all copies are known… Escape cancels.")
	}
	b.waiting = next
	b.Refresh()
}

func (b *Browser) resume() {
	if next := b.waiting; next != nil && !b.reading.Running() && b.settled() {
		b.giveUpWaiting()
		next()
	}
}

func (b *Browser) giveUpWaiting() {
	if b.waiting != nil {
		b.waiting = nil
		b.c.Status.Flash("")
	}
}

func (b *Browser) setCatalog(c *catalog.Catalog) {
	if c != b.catalog {
		b.catalog = c
		b.find(true)
	}
}

// filtered follows a change of the search or the types.
func (b *Browser) filtered(textChanged bool) {
	if textChanged {
		b.hits = nil
		b.searchWords()
	}
	b.Results.closePreview()
	b.find(false)
	b.finding.Linger()
	b.narrowing.Linger()
}

// searchWords waits for a pause in the typing, as it reads every text of the game.
func (b *Browser) searchWords() {
	const pause = 90 * time.Millisecond
	text := b.Sidebar.filter.Text
	b.typing.Stop()
	b.searching.Stop()
	if b.wordsPending = (catalog.Filter{Text: text}).Active(); !b.wordsPending {
		return
	}
	arrived := func(hits catalog.Hits) {
		b.hits, b.wordsPending = hits, false
		b.find(true)
	}
	b.typing.After(pause, func() {
		b.searching.Start(func(ctx context.Context) (func(), error) {
			hits, err := b.game.Search(ctx, text)
			return func() { arrived(hits) }, err
		}, func(err error) {
			b.c.Status.Flash("The texts cannot be searched: " + err.Error())
			arrived(nil)
		}, nil)
	})
}

// find filters the catalog. With stay, the results keep their scroll.
func (b *Browser) find(stay bool) {
	c, filter := b.catalog, b.Sidebar.filter
	filter.Hits = b.hits
	b.Results.fresh = b.Results.fresh || !stay
	b.finding.Start(func(context.Context) (func(), error) {
		found := c.Find(filter)
		return func() {
			b.found = found
			b.Sidebar.tree.Set(c, found, filter.Active())
			b.Sidebar.update()
			b.narrow()
		}, nil
	}, b.fail, nil)
}

// picked follows a change of the tree's selection.
func (b *Browser) picked() {
	b.Results.closePreview()
	b.Results.fresh = true
	b.Sidebar.update()
	b.narrow()
	b.narrowing.Linger()
}

func (b *Browser) narrow() {
	assets, chosen, order, hits := b.found.Assets, b.Sidebar.tree.Chosen(), b.Results.table.Sort, b.hits
	b.narrowing.Start(func(context.Context) (func(), error) {
		if chosen != nil {
			assets = catalog.Within(assets, chosen)
		}
		l := listing{sorted(assets, order, hits), catalog.TotalsOf(assets), hits}
		return func() {
			b.Results.set(l)
			b.resume()
		}, nil
	}, b.fail, nil)
}

func (b *Browser) fail(err error) { b.c.Banner.Fail(err) }

// settled reports whether no more results are on their way.
func (b *Browser) settled() bool {
	return b.catalog.Stage != catalog.Listing && !b.wordsPending && !b.finding.Running() && !b.narrowing.Running()
}

func (b *Browser) updateStatus() {
	c := b.catalog
	archives, unread := 0, 0
	for _, a := range c.Archives {
		if !a.Loose {
			archives++
		}
		if a.Err != nil {
			unread++
		}
	}
	facts := []string{asset.Count(archives, "archive"), asset.Count(len(c.Assets), "asset")}
	switch repeats := c.Entries() - len(c.Assets); {
	case c.Stage == catalog.Listing:
		facts = append(facts, "reading…")
	case c.Stage == catalog.Comparing:
		facts = append(facts, "comparing copies…")
	case repeats > 0:
		facts = append(facts, strings.Replace(copiesCount(repeats), " ", " more ", 1))
	}
	if unread > 0 {
		facts = append(facts, fmt.Sprint(unread, " damaged"))
	}
	if b.wordsPending {
		facts = append(facts, "searching the texts…")
	} else if b.Sidebar.filter.Active() {
		facts = append(facts, asset.Count(len(b.found.Assets), "result"))
	}
	if disc := b.c.Archive; disc != nil && disc.State.Dirty {
		facts = append(facts, asset.Count(max(1, len(disc.State.Changes)), "unsaved change"))
	}
	b.c.Status.SetFacts(facts...)
}

func copiesCount(n int) string {
	if n == 1 {
		return "1 copy"
	}
	return strings.TrimSuffix(asset.Count(n, "copy"), "ys") + "ies"
}

// isChanged reports whether an archive on a disc is not as it was saved.
func (b *Browser) isChanged(a *catalog.Archive) bool {
	return b.c.Archive != nil && b.c.Archive.Changed(a.Name)
}
