package folder

import (
	"fyne.io/fyne/v2"

	"rummage/app/internal/catalog"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/workspace"
)

// Previewing reports whether one asset shows in place of the listing.
func (r *Results) Previewing() bool { return r.previewed != nil }

// One is the asset that shows or is selected alone, or nil.
func (r *Results) One() *catalog.Item {
	if r.previewed == nil && len(r.picks) == 1 {
		for it := range r.picks {
			return it
		}
	}
	return r.previewed
}

func (r *Results) hasPicks() bool { return len(r.picks) > 0 || r.previewed != nil }

// chosen lists the selected assets, or with none all of the listing.
func (r *Results) chosen() listing {
	if len(r.picks) == 0 {
		return r.listing
	}
	var l listing
	for _, a := range r.assets {
		if r.picks[a.Item] {
			l.assets = append(l.assets, a)
		}
	}
	l.totals = catalog.TotalsOf(l.assets)
	return l
}

func (r *Results) pick(index int, modifiers fyne.KeyModifier) {
	it := r.assets[index].Item
	switch {
	case modifiers&fyne.KeyModifierShift != 0:
		r.pickRange(min(r.cursor, index), max(r.cursor, index)+1)
		return
	case modifiers&fyne.KeyModifierShortcutDefault == 0 || r.picks == nil:
		r.picks = map[*catalog.Item]bool{it: true}
	case r.picks[it]:
		delete(r.picks, it)
	default:
		r.picks[it] = true
	}
	r.cursor = index
	r.picked()
}

// SelectAll selects the whole listing.
func (r *Results) SelectAll() {
	r.Back()
	r.pickRange(0, len(r.assets))
}

func (r *Results) pickRange(from, to int) {
	r.picks = make(map[*catalog.Item]bool, to-from)
	for _, a := range r.assets[from:to] {
		r.picks[a.Item] = true
	}
	r.picked()
}

func (r *Results) picked() {
	if r.ShowsTiles() {
		r.tiles.Refresh()
	} else {
		r.table.List.SetCount(len(r.assets))
	}
	r.selected()
}

func (r *Results) menu(index int, at fyne.Position) {
	if !r.picks[r.assets[index].Item] {
		r.pick(index, 0)
	}
	r.b.hooks.Menu(at)
}

// enter opens the first asset, now or when the search has found one.
func (r *Results) enter() {
	ready := len(r.assets) > 0 && !r.fresh
	if r.entering = !ready && !r.b.settled(); ready {
		r.open(0)
	}
}

func (r *Results) open(index int) {
	r.cursor = index
	r.preview(r.assets[index].Item)
	r.audition()
}

func (r *Results) preview(it *catalog.Item) {
	r.previewed, r.picks = it, nil
	r.update()
	r.focus()
}

func (r *Results) step(by int) {
	if to := r.cursor + by; to >= 0 && to < len(r.assets) {
		r.open(to)
	}
}

// Back returns from a preview to the listing.
func (r *Results) Back() {
	if r.previewed == nil {
		return
	}
	r.closePreview()
	r.update()
	if r.slot.Held() == r.table.Container {
		r.table.List.Pick(r.cursor, 0)
		r.table.List.JumpTo(r.cursor)
		r.b.c.Dialogs.Focus(r.table.List)
	} else {
		r.focus()
	}
}

func (r *Results) closePreview() {
	r.previewed, r.entering = nil, false
	r.leave()
}

func (r *Results) previewKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyUp, fyne.KeyLeft:
		r.step(-1)
	case fyne.KeyDown, fyne.KeyRight:
		r.step(1)
	case fyne.KeyEscape, fyne.KeyBackspace:
		r.b.giveUpWaiting()
		r.Back()
	case fyne.KeyReturn, fyne.KeyEnter:
		r.b.OpenInTab()
	default:
		r.b.hooks.Key(key)
	}
}

// SetMode looks at the asset in another way.
func (r *Results) SetMode(mode workspace.Mode) {
	r.mode = mode
	r.leave()
	r.preview(r.One())
}

// at finds the asset that files would be dropped on at a position in the window, or nil.
func (r *Results) at(position fyne.Position) *catalog.Item {
	index := -1
	_, onPane := parts.Holds(r.Container, position)
	switch {
	case r.details.OnFacts(position), onPane && r.previewed != nil:
		return r.One()
	case r.ShowsTiles():
		if at, ok := r.tiles.IndexAt(position); ok {
			index = at
		}
	case r.slot.Held() == r.table.Container:
		index, _ = r.table.List.IndexAt(position)
	}
	if index < 0 {
		return nil
	}
	return r.assets[index].Item
}
