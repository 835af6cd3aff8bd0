package preview

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"rummage/internal/uithread"
	"rummage/preview/internal/ui"
)

// Item is what a tile says.
type Item struct {
	Title, Subtitle string
	Icon            fyne.Resource // shown until there is a thumbnail
	Changed         bool
}

// Items is a list of any length, asked only about the tiles in view.
type Items struct {
	Count int
	Item  func(index int) Item
	// Load makes a thumbnail, on one of two background goroutines. Its context is
	// cancelled when the tile leaves the view. It may be nil.
	Load func(ctx context.Context, index int) Thumbnail
	// Cached gives a thumbnail that is ready, on the UI thread, so that it shows
	// without flicker. It may be nil.
	Cached func(index int) (Thumbnail, bool)
}

// Gallery shows items as tiles. Refresh it when the selection or an Item changes.
type Gallery struct {
	pane
	Selected func(index int) bool
	OnTapped func(index int, modifiers fyne.KeyModifier)
	OnMenu   func(index int, absolute fyne.Position)
	// OnTileSize is told when the user sizes the tiles, with Ctrl and the wheel or by [Gallery.StepTileSize].
	OnTileSize func(size float32)

	items  Items
	sheet  *sheet
	loader loader
}

// NewGallery makes an empty pane.
func NewGallery() *Gallery {
	g := &Gallery{}
	g.sheet = newSheet(g)
	g.build(g, ui.NewFrame(g.sheet.scroll))
	return g
}

// Set shows other items, from the top.
func (g *Gallery) Set(items Items) {
	g.sheet.scroll.Reset(0, 0)
	g.Update(items)
}

// Update shows the items anew without scrolling, and asks again for their thumbnails.
func (g *Gallery) Update(items Items) {
	g.items = items
	g.sheet.releaseAll()
	g.sheet.Refresh()
}

// Stop cancels the loading of thumbnails. It starts again with the next Refresh or scroll.
func (g *Gallery) Stop() {
	for _, t := range g.sheet.tiles {
		t.stopLoading()
	}
}

// SetTileSize takes a size that OnTileSize was given. Any other stands for the usual one.
func (g *Gallery) SetTileSize(size float32) {
	if !slices.Contains(tileSizes, size) {
		size = usualTileSize
	}
	if size != g.sheet.tileSize {
		g.sheet.tileSize = size
		g.sheet.Refresh()
	}
}

// StepTileSize makes the tiles larger, or with -1 smaller, as far as they go.
func (g *Gallery) StepTileSize(step int) {
	at := slices.Index(tileSizes, g.sheet.tileSize) + step
	g.SetTileSize(tileSizes[max(0, min(at, len(tileSizes)-1))])
	if g.OnTileSize != nil {
		g.OnTileSize(g.sheet.tileSize)
	}
}

// IndexAt finds the item at a position in the window, such as that of a drop.
func (g *Gallery) IndexAt(absolute fyne.Position) (index int, ok bool) {
	return g.sheet.indexAt(absolute.Subtract(fyne.CurrentApp().Driver().AbsolutePositionForObject(g)))
}

// fetch sees to it that a tile in view has its thumbnail, or will have.
func (g *Gallery) fetch(t *tile, index int) {
	if t.loaded || t.cancel != nil {
		return
	}
	if g.items.Cached != nil {
		if thumbnail, ok := g.items.Cached(index); ok {
			t.thumbnail, t.loaded = thumbnail, true
			return
		}
	}
	load := g.items.Load
	if load == nil {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	t.cancel = cancel
	g.loader.add(ctx, func() {
		thumbnail := load(ctx, index)
		uithread.Do(func() {
			if ctx.Err() == nil {
				t.stopLoading()
				t.thumbnail, t.loaded = thumbnail, true
				// A refresh costs a whole frame.
				if !thumbnail.blank() || thumbnail.Err != nil || thumbnail.Subtitle != "" && thumbnail.Subtitle != t.item.Subtitle {
					t.Refresh()
				}
			}
		})
	})
}
