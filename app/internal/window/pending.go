package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/preview/control"
)

// pendingList shows the unsaved changes under the tree, each with a way back.
type pendingList struct {
	*fyne.Container
	t     *archiveTab
	title *control.Label
	list  *parts.List
}

func newPendingList(t *archiveTab) *pendingList {
	p := &pendingList{t: t, title: control.NewLabel(control.Normal)}
	p.title.Bold = true
	p.list = parts.NewList(p.row)
	p.list.OnAction = func(index int) { t.revert(t.state.Changes[index]) }
	p.list.OnPicked = func(index int, _ fyne.KeyModifier) {
		if after := t.state.Changes[index].After; after != nil {
			t.jumpTo(after.Key)
		}
	}
	p.Container = parts.Column(-1, widget.NewSeparator(), parts.Pad(p.title, 5, 10), container.New(p, p.list))
	p.Hide()
	return p
}

func (p *pendingList) MinSize([]fyne.CanvasObject) fyne.Size {
	const rowsShown = 5
	return fyne.NewSize(0, float32(min(p.list.Count(), rowsShown))*parts.RowHeight+4)
}

func (p *pendingList) Layout(_ []fyne.CanvasObject, size fyne.Size) { p.list.Resize(size) }

func (p *pendingList) row(index int) parts.Row {
	if index >= len(p.t.state.Changes) {
		return parts.Row{} // the list is about to be told
	}
	change := p.t.state.Changes[index]
	return parts.Row{Icon: viewer.Icon(change.Entry()), Text: change.Entry().Name, Detail: change.Verb(), Action: "Revert", Quiet: change.After == nil}
}

func (p *pendingList) update() {
	count := len(p.t.state.Changes)
	p.title.SetText(asset.Count(count, "unsaved change"))
	p.list.SetCount(count)
	control.ShowIf(count > 0, p.Container)
}
