package window

import (
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/window/parts"
)

// page is what a tab shows.
type page interface {
	tab() parts.Tab
	content() fyne.CanvasObject
	// shown and hidden are called as it comes to the front and leaves it.
	shown()
	hidden()
	typedKey(*fyne.KeyEvent)
	release()
}

// archive is the tab in front, if it is an archive's.
func (w *Window) archive() *archiveTab {
	t, _ := w.current.(*archiveTab)
	return t
}

func (w *Window) archives() []*archiveTab {
	var tabs []*archiveTab
	for _, p := range w.pages {
		if t, ok := p.(*archiveTab); ok {
			tabs = append(tabs, t)
		}
	}
	return tabs
}

// tabOf finds the tab that has a file open.
func (w *Window) tabOf(path string) *archiveTab {
	for _, t := range w.archives() {
		if t.state.File != nil && t.state.File.Is(path) {
			return t
		}
	}
	return nil
}

func (w *Window) addPage(p page, forward bool) {
	w.pages = append(w.pages, p)
	w.archivesChanged()
	if forward {
		w.bringForward(p)
	}
	w.refresh()
}

// bringForward shows a page, or with nil the start page.
func (w *Window) bringForward(p page) {
	if w.current == p && p != nil {
		return
	}
	if w.current != nil {
		w.current.hidden()
	}
	if w.current = p; p == nil {
		w.start.update()
		w.front.Hold(w.start.Container)
	} else {
		w.front.Hold(p.content())
		p.shown()
	}
	w.refresh()
}

// closePage asks about unsaved changes first. closed is not called if the user cancels.
func (w *Window) closePage(p page, closed func()) {
	remove := func() {
		w.removePage(p)
		closed()
	}
	if t, ok := p.(*archiveTab); ok {
		t.confirmClose(remove)
	} else {
		remove()
	}
}

func (w *Window) removePage(p page) {
	at := slices.Index(w.pages, p)
	if at < 0 {
		return
	}
	w.pages = slices.Delete(w.pages, at, at+1)
	w.history.forget(p)
	if w.current == p {
		var next page
		if len(w.pages) > 0 {
			next = w.pages[min(at, len(w.pages)-1)]
		}
		w.bringForward(next)
	}
	p.release()
	for _, other := range slices.Clone(w.pages) {
		if comparison, ok := other.(*compareTab); ok && page(comparison.of) == p {
			w.removePage(other)
		}
	}
	w.archivesChanged()
	w.refresh()
}

func (w *Window) turnPage(step int) {
	w.bringForward(w.pages[(slices.Index(w.pages, w.current)+step+len(w.pages))%len(w.pages)])
}
