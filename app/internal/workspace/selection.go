package workspace

import (
	"fmt"
	"slices"

	"rummage/app/internal/content"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

// Mode is a way to look at the selection, as its button says it.
type Mode string

// The modes.
const (
	Compare Mode = "Before and after"
	Preview Mode = "Preview"
	Fields  Mode = "Fields"
	Hex     Mode = "Hex"
	InLevel Mode = "In the level"
)

// GoTo selects a node and shows it, giving up a search that would hide it.
func (a *Archive) GoTo(node outline.Node) {
	if a.Tree.Reveal(node) < 0 && a.Tree.Filter().Active() {
		a.Tree.SetFilter(outline.Filter{})
	}
	if a.Tree.Reveal(node) < 0 {
		node = outline.Node{Kind: outline.Root}
	}
	a.Tree.Select(node)
	a.On.Selected()
	a.On.Revealed()
}

// JumpTo goes to an entry, as a step that Back retraces.
func (a *Archive) JumpTo(key string) {
	if e := a.Tree.One(); e == nil || e.Key != key {
		a.On.Leaving()
	}
	a.GoTo(outline.EntryNode(key))
	a.On.Jumped()
}

// GoToEntries selects entries, and shows the first. It does nothing with none.
func (a *Archive) GoToEntries(entries []*archive.Entry) {
	if len(entries) > 0 {
		a.GoTo(outline.EntryNode(entries[0].Key))
		a.Tree.SelectEntries(entries)
		a.On.Selected()
	}
}

// GoToNamed selects the entries that a key, a name or a glob fits. It does nothing with "".
func (a *Archive) GoToNamed(pattern string) {
	if pattern == "" {
		return
	}
	found, err := content.Select(a.State.Contents, []string{pattern}, "")
	if err != nil {
		a.On.Failed(fmt.Errorf("%s: %w", a.State.Name, err))
	}
	a.GoToEntries(found)
}

// History is the way that the user has come by clicks and links. The zero Location is nowhere.
type History[Location comparable] struct {
	back, forward []Location
}

const maxHistory = 200

// Leave notes the present location before a jump.
func (h *History[Location]) Leave(here Location) {
	if len(h.back) == 0 || h.back[len(h.back)-1] != here {
		h.back = push(h.back, here)
	}
	h.forward = nil
}

// CanGoBack reports whether Back has somewhere to go.
func (h *History[Location]) CanGoBack() bool { return len(h.back) > 0 }

// CanGoForward reports whether Forward has.
func (h *History[Location]) CanGoForward() bool { return len(h.forward) > 0 }

// Back returns the location before this one.
func (h *History[Location]) Back(here Location) Location { return retrace(&h.back, &h.forward, here) }

// Forward undoes a Back.
func (h *History[Location]) Forward(here Location) Location {
	return retrace(&h.forward, &h.back, here)
}

// Forget drops the locations that are gone.
func (h *History[Location]) Forget(gone func(Location) bool) {
	h.back = slices.DeleteFunc(h.back, gone)
	h.forward = slices.DeleteFunc(h.forward, gone)
}

func push[Location comparable](list []Location, here Location) []Location {
	var nowhere Location
	if here == nowhere {
		return list
	}
	return append(list[max(0, len(list)+1-maxHistory):], here)
}

func retrace[Location comparable](from, to *[]Location, here Location) Location {
	there := (*from)[len(*from)-1]
	*from = (*from)[:len(*from)-1]
	*to = push(*to, here)
	return there
}
