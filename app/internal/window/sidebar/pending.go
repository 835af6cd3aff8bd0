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
	section
	archive *workspace.Archive
}

func newPendingList(a *workspace.Archive) *pendingList {
	p := &pendingList{archive: a}
	p.section = newSection(p.row)
	p.list.OnAction = func(index int) { a.Revert(a.State.Changes[index].Entry()) }
	p.list.OnPicked = func(index int, _ fyne.KeyModifier) {
		if after := a.State.Changes[index].After; after != nil {
			a.JumpTo(after.Key)
		}
	}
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

func (p *pendingList) update() { p.show(len(p.archive.State.Changes), "unsaved change") }

// section is a short list under a title that counts its rows. With none, it is hidden.
type section struct {
	*fyne.Container
	title *control.Label
	list  *parts.List
}

func newSection(row func(index int) parts.Row) section {
	const rowsShown = 5
	s := section{title: control.NewLabel(control.Normal), list: parts.NewList(row)}
	s.title.Bold = true
	least := func() fyne.Size { return fyne.NewSize(0, float32(min(s.list.Count(), rowsShown))*parts.RowHeight+4) }
	list := parts.Arranged(s.list.Resize, least, s.list)
	s.Container = parts.Column(-1, widget.NewSeparator(), parts.Pad(s.title, 5, 10), list)
	s.Hide()
	return s
}

func (s section) show(count int, noun string) {
	s.title.SetText(asset.Count(count, noun))
	s.list.SetCount(count)
	control.ShowIf(count > 0, s.Container)
}
