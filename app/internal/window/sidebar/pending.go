package sidebar

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/preview/control"
)

// pendingList shows the unsaved changes under the tree, each with a way back.
type pendingList struct {
	*fyne.Container
	archive *workspace.Archive
	title   *control.Label
	list    *parts.List
}

func newPendingList(a *workspace.Archive) *pendingList {
	p := &pendingList{archive: a, title: control.NewLabel(control.Normal)}
	p.title.Bold = true
	p.list = parts.NewList(p.row)
	p.list.OnAction = func(index int) { a.Revert(a.State.Changes[index].Entry()) }
	p.list.OnPicked = func(index int, _ fyne.KeyModifier) {
		if after := a.State.Changes[index].After; after != nil {
			a.JumpTo(after.Key)
		}
	}
	const rowsShown = 5
	least := func() fyne.Size { return fyne.NewSize(0, float32(min(p.list.Count(), rowsShown))*parts.RowHeight+4) }
	list := parts.Arranged(p.list.Resize, least, p.list)
	p.Container = parts.Column(-1, widget.NewSeparator(), parts.Pad(p.title, 5, 10), list)
	p.Hide()
	return p
}

func (p *pendingList) row(index int) parts.Row {
	if index >= len(p.archive.State.Changes) {
		return parts.Row{} // the list is about to be told
	}
	change := p.archive.State.Changes[index]
	e, removed := change.Entry(), change.After == nil
	return parts.Row{Icon: viewer.Icon(e), Text: e.Name, Detail: change.Verb(), Action: "Revert", Quiet: removed}
}

func (p *pendingList) update() {
	count := len(p.archive.State.Changes)
	p.title.SetText(asset.Count(count, "unsaved change"))
	p.list.SetCount(count)
	control.ShowIf(count > 0, p.Container)
}
