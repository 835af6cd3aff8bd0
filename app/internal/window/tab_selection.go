package window

import (
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/outline"
	"rummage/formats/archive"
)

// selectionChanged brings all that follows the selection into line with it.
func (t *archiveTab) selectionChanged() {
	t.stage.gallery.holding = false
	t.showSelection()
}

func (t *archiveTab) showSelection() {
	t.sidebar.typing.Stop()
	t.sidebar.syncRows()
	if !t.inFront() {
		return
	}
	t.stage.update()
	t.details.update()
	t.updateStatus()
	t.w.refresh()
}

// goTo selects a node and scrolls to it, giving up a search that would hide it.
func (t *archiveTab) goTo(node outline.Node) {
	if t.tree.Reveal(node) < 0 && t.tree.Filter().Active() {
		t.sidebar.clearFilter()
	}
	if t.tree.Reveal(node) < 0 {
		node = outline.Node{Kind: outline.Root}
	}
	t.tree.Select(node)
	t.selectionChanged()
	t.sidebar.list.JumpTo(t.sidebar.list.Cursor)
}

// jumpTo is goTo for an entry, as a step that Back retraces.
func (t *archiveTab) jumpTo(key string) {
	t.w.leave()
	t.goTo(outline.Node{Kind: outline.Entry, ID: key})
	t.w.focus(t.sidebar.list)
}

func (t *archiveTab) selectNamed(pattern string) {
	found, err := content.Select(t.state.Contents, []string{pattern}, "")
	if err != nil {
		t.fail(fmt.Errorf("%s: %w", t.state.Name, err))
		return
	}
	t.goToEntries(found)
}

func (t *archiveTab) goToEntries(entries []*archive.Entry) {
	if len(entries) > 0 {
		t.goTo(outline.Node{Kind: outline.Entry, ID: entries[0].Key})
		t.tree.SelectEntries(entries)
		t.selectionChanged()
	}
}

// follow goes to an asset that another refers to, in whichever archive has it.
func (t *archiveTab) follow(target asset.Reference) {
	switch {
	case target.Archive == 0 && t.state.Contents.Entry(target.Key) != nil:
		t.jumpTo(target.Key)
	case target.Archive > 0:
		t.w.leave()
		t.w.open([]string{t.source.Companions()[target.Archive-1].Path()}, target.Key)
	default:
		t.status.flash(target.Name + " is not in this archive or the ones beside it.")
	}
}

// selectAll selects every entry that passes the filter.
func (t *archiveTab) selectAll() {
	if g := t.stage.gallery; t.stage.slot.Held() == g.pane && !t.tree.Several() {
		g.hold(g.entries)
		return
	}
	t.tree.SelectEntries(t.tree.Members(outline.Node{Kind: outline.Root}))
	t.selectionChanged()
}
