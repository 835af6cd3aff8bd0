package folder

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/stage"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/assets/theme"
	"rummage/preview"
	"rummage/preview/control"
)

// listing is the assets that pass the filter and lie in the selection.
type listing struct {
	assets []catalog.Asset
	totals catalog.Totals
	hits   catalog.Hits
}

// Results is the middle pane: the listing as tiles or a table, or one of its assets. As in an archive,
// a click on a tile opens it and with Ctrl or Shift selects it, and a click on a row always selects.
type Results struct {
	*fyne.Container
	*inspector
	listing
	b *Browser

	slot    parts.Slot
	bar     *fyne.Container
	title   *control.Label
	steps   *fyne.Container // back to the listing, and along it
	views   *parts.Modes[stage.View]
	modes   *parts.Modes[workspace.Mode]
	tiles   *preview.Gallery
	table   *parts.Table
	message *preview.Message

	picks     map[*catalog.Item]bool
	cursor    int           // the asset last picked or opened
	previewed *catalog.Item // nil while the listing shows
	fresh     bool          // the next listing is another, and starts at its top
	entering  bool          // its first asset is to be opened
}

func newResults(b *Browser, shelf *shelf) *Results {
	r := &Results{
		b: b, slot: parts.NewSlot(), title: control.NewLabel(control.Normal), message: preview.NewMessage(),
		views: parts.NewModes[stage.View](), modes: parts.NewModes[workspace.Mode](), tiles: preview.NewGallery(),
	}
	r.inspector = newInspector(b, shelf, r.preview)
	r.tiles.Selected = func(index int) bool { return index < len(r.assets) && r.picks[r.assets[index].Item] }
	r.tiles.OnMenu = r.menu
	r.tiles.OnTileSize = func(size float32) { b.c.Settings.SetNumber(remembered.TileSize, float64(size)) }
	r.tiles.OnTapped = func(index int, modifiers fyne.KeyModifier) {
		if modifiers&(fyne.KeyModifierShift|fyne.KeyModifierShortcutDefault) == 0 {
			r.open(index)
		} else {
			r.pick(index, modifiers)
		}
	}
	r.table = parts.NewTable(r.row)
	r.table.OnSorted = b.picked
	list := r.table.List
	list.OnPicked, list.OnOpened, list.OnMenu = r.pick, r.open, r.menu
	list.OnKey, list.OnRune = b.unusedKey, b.Sidebar.typed
	r.views.OnPicked, r.modes.OnPicked = r.setView, r.SetMode
	r.title.Bold, r.title.KeepEnd = true, true
	r.steps = container.NewHBox(
		control.NewButton("All", fynetheme.NavigateBackIcon(), r.Back),
		control.NewButton("", fynetheme.MoveUpIcon(), func() { r.step(-1) }),
		control.NewButton("", fynetheme.MoveDownIcon(), func() { r.step(1) }),
		parts.Pad(widget.NewSeparator(), 4, 3))
	right := container.NewHBox(r.views.Container, r.modes.Container)
	r.bar = container.NewBorder(nil, nil, r.steps, right, parts.AtLeast(r.title, 0, 26))
	pane := parts.AtLeast(r.slot.Container, 300, 0)
	r.Container = parts.Column(2, parts.Pad(r.bar, 4, 8), widget.NewSeparator(), pane)
	return r
}

func (r *Results) set(l listing) {
	old := r.listing
	r.listing = l
	if r.fresh {
		r.picks, r.cursor = nil, 0
		r.tiles.Set(preview.Items{})
		r.table.List.Cursor = -1
		r.table.List.SetCount(0)
	} else {
		r.keepPlace(old.assets)
	}
	r.fresh = false
	if a := r.b.Sidebar.one(); a != nil && a.Loose && len(l.assets) == 1 {
		r.previewed = l.assets[0].Item
	}
	r.table.SetColumns(r.columns())
	r.update()
	if r.entering {
		r.enter()
	}
}

// keepPlace finds the cursor, the picks and the preview again in a newer catalog.
func (r *Results) keepPlace(old []catalog.Asset) {
	now := func(it *catalog.Item) *catalog.Item {
		if copies, _ := r.b.catalog.Copies(it); copies != nil {
			return copies[0]
		}
		return nil
	}
	if r.previewed != nil {
		r.previewed = now(r.previewed)
	}
	if r.cursor < len(old) {
		was := old[r.cursor]
		r.cursor = max(0, slices.IndexFunc(r.assets, func(a catalog.Asset) bool { return a.Is(was.Item) }))
	}
	if picks := r.picks; picks != nil {
		r.picks = map[*catalog.Item]bool{}
		for _, a := range r.assets {
			if picks[a.Item] {
				r.picks[a.Item] = true
			}
		}
	}
}

// update shows the listing or the preview, and all that follows from it.
func (r *Results) update() {
	if !r.b.shown {
		return
	}
	switch {
	case r.previewed != nil:
		r.tiles.Stop()
		r.title.SetText(r.previewed.Name)
		r.views.Set(nil, "")
		r.modes.Set([]workspace.Mode{workspace.Preview, workspace.Hex}, r.mode)
		r.slot.Hold(r.Viewer.Container)
	case len(r.assets) == 0:
		r.title.SetText(r.b.Sidebar.label())
		r.tellWhyEmpty()
	default:
		r.showListing()
	}
	control.ShowIf(r.previewed != nil, r.steps)
	r.bar.Refresh()
	r.selected()
}

func (r *Results) selected() {
	if it := r.One(); it != nil {
		r.inspect(it, r.previewed != nil)
	} else {
		r.describeGroup(r.chosen(), r.hasPicks())
	}
	r.b.updateStatus()
	r.b.hooks.Changed()
}

func (r *Results) showListing() {
	title := r.b.Sidebar.label()
	if r.b.Sidebar.filter.Active() {
		title += ": " + asset.Count(len(r.assets), "asset") + " found"
	}
	r.title.SetText(title)
	view, _ := r.view()
	r.views.Set([]stage.View{stage.Tiles, stage.Table}, view)
	r.modes.Set(nil, "")
	if view == stage.Table {
		r.tiles.Set(preview.Items{})
		r.slot.Hold(r.table.Container)
		r.table.List.SetCount(len(r.assets))
		return
	}
	r.tiles.SetTileSize(float32(r.b.c.Settings.Number(remembered.TileSize, 0)))
	r.tiles.Update(r.items())
	r.slot.Hold(r.tiles)
}

// view is the user's choice for listings such as this, and the setting that it is kept in.
func (r *Results) view() (view stage.View, setting string) {
	const screenful, among = 12, 20
	media := 0
	for t, count := range r.totals.Types {
		if t.Kind.Media {
			media += count
		}
	}
	view, setting = stage.Table, remembered.PlainView
	if media >= screenful || media*among >= len(r.assets) {
		view, setting = stage.Tiles, remembered.PicturedView
	}
	return cmp.Or(stage.View(r.b.c.Settings.Text(setting)), view), setting
}

func (r *Results) setView(view stage.View) {
	_, setting := r.view()
	r.b.c.Settings.SetText(setting, string(view))
	r.update()
	r.b.Sidebar.focus()
}

// ToggleView shows the listing, and from now on others like it, in the other view.
func (r *Results) ToggleView() {
	if r.ShowsTiles() {
		r.setView(stage.Table)
	} else {
		r.setView(stage.Tiles)
	}
}

// ShowsTiles reports whether the listing shows as tiles.
func (r *Results) ShowsTiles() bool { return r.slot.Held() == r.tiles }

// Zoom makes the tiles or the waveform larger, or with -1 smaller.
func (r *Results) Zoom(step int) {
	if r.ShowsTiles() {
		r.tiles.StepTileSize(step)
	} else {
		r.Viewer.ZoomSound(step)
	}
}

func (r *Results) items() preview.Items {
	assets := r.assets
	where := func(a catalog.Asset, what string) string {
		if len(a.Copies) > 1 {
			return cmp.Or(what, a.Type.Name) + " · " + copiesCount(len(a.Copies))
		}
		return cmp.Or(what, a.Type.Name)
	}
	placed := func(index int, thumbnail preview.Thumbnail) preview.Thumbnail {
		thumbnail.Subtitle = where(assets[index], thumbnail.Subtitle)
		return thumbnail
	}
	return preview.Items{
		Count: len(assets),
		Item: func(index int) preview.Item {
			a := assets[index]
			return preview.Item{Title: a.Name, Subtitle: where(a, ""), Icon: viewer.KindIcon(a.Type.Kind)}
		},
		Cached: func(index int) (preview.Thumbnail, bool) {
			thumbnail, found := r.shelf.cache.Kept(assets[index].Number())
			return placed(index, thumbnail), found
		},
		Load: func(ctx context.Context, index int) preview.Thumbnail {
			return placed(index, r.shelf.thumbnail(ctx, assets[index].Item))
		},
	}
}

func (r *Results) tellWhyEmpty() {
	b := r.b
	switch a, filter := b.Sidebar.one(), b.Sidebar.filter; {
	case !b.settled():
		r.tell(nil, "", "")
	case len(b.catalog.Archives) == 0:
		b.empty()
	case a != nil && a.Err != nil:
		r.tell(fynetheme.NewErrorThemedResource(fynetheme.ErrorIcon()), a.Base()+" cannot be read",
			parts.Sentence(a.Err.Error()))
	case filter.Active():
		all := preview.Action{Label: "Show everything", Run: func() { b.Sidebar.setFilter("", nil, "") }}
		r.tell(fynetheme.SearchIcon(), "Nothing found", "No name, ID, type or text here fits the search.", all)
	default:
		r.tell(theme.ArchiveIcon, "Nothing here", "It is empty.")
	}
}

func (r *Results) tell(icon fyne.Resource, title, explanation string, actions ...preview.Action) {
	r.tiles.Set(preview.Items{})
	r.views.Set(nil, "")
	r.modes.Set(nil, "")
	r.message.Set(icon, title, explanation, actions...)
	r.slot.Hold(r.message)
}

// focus leaves the keyboard with no widget during a preview, so that the arrows step through the listing.
func (r *Results) focus() {
	switch {
	case !r.b.shown || r.b.c.Dialogs.Top() != nil:
	case r.previewed == nil || r.previewed.Archive == r.b.Sidebar.one() && r.previewed.Archive.Loose:
		r.b.Sidebar.focus()
	default:
		r.b.c.Dialogs.Canvas.Unfocus()
	}
}

func (r *Results) stop() {
	r.tiles.Stop()
	r.leave()
	r.shelf.clear()
}

func (r *Results) release() {
	r.stop()
	r.tiles.Set(preview.Items{})
	r.Viewer.Release()
	r.shelf.forget()
	r.listing, r.picks, r.previewed = listing{}, nil, nil
}
