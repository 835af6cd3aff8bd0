package window

import (
	"slices"

	"rummage/app/internal/window/outline"
)

// location is somewhere that Back and Forward return to.
type location struct {
	page page
	node outline.Node // in an archive's tab
	mode string
}

// history is the way that the user has come by clicks and links.
type history struct {
	back, forward []location
}

const maxHistory = 200

func (w *Window) here() location {
	if t := w.archive(); t != nil {
		return location{t, t.tree.Focus(), t.stage.mode}
	}
	return location{page: w.current}
}

// leave notes the present location before a jump.
func (w *Window) leave() {
	h, here := &w.history, w.here()
	if here.page != nil && (len(h.back) == 0 || h.back[len(h.back)-1] != here) {
		h.back = append(h.back[max(0, len(h.back)-maxHistory):], here)
	}
	h.forward = nil
}

// retrace moves a step from one list, and notes the present on the other.
func (w *Window) retrace(from, to *[]location) {
	there := (*from)[len(*from)-1]
	*from = (*from)[:len(*from)-1]
	if here := w.here(); here.page != nil {
		*to = append(*to, here)
	}
	w.bringForward(there.page)
	if t := w.archive(); t != nil {
		t.stage.mode = there.mode
		t.goTo(there.node)
	}
}

func (h *history) forget(p page) {
	on := func(l location) bool { return l.page == p }
	h.back, h.forward = slices.DeleteFunc(h.back, on), slices.DeleteFunc(h.forward, on)
}
