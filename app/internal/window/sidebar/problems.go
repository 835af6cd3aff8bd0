package sidebar

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
	"rummage/preview/control"
)

// problemList shows the game's rules that the archive breaks, each with its fix where there is one.
type problemList struct {
	section
	archive *workspace.Archive
	dialogs *parts.Dialogs
	resized func()

	notes    asset.Notes
	findings content.Findings
	pause    control.Timer
	task     viewer.Task
}

func newProblemList(a *workspace.Archive, dialogs *parts.Dialogs, resized func()) *problemList {
	p := &problemList{archive: a, dialogs: dialogs, resized: resized}
	p.section = newSection(p.row)
	p.list.OnAction = func(index int) { a.Fix(p.notes[index]) }
	p.list.OnOpened = p.explain
	p.list.OnPicked = func(index int, _ fyne.KeyModifier) {
		if key := p.notes[index].Key; a.View.Entry(key) != nil {
			a.GoToEntries([]*archive.Entry{a.View.Entry(key)})
		}
	}
	p.list.OnTapped = func(index int) {
		if a.View.Entry(p.notes[index].Key) == nil { // no details will say it in full
			p.explain(index)
		}
	}
	return p
}

func (p *problemList) row(index int) parts.Row {
	note, view := p.notes[index], p.archive.View
	row := parts.Row{Icon: warningIcon, Text: parts.Sentence(note.Words)}
	if note.Severity != asset.Warning {
		row.Icon = errorIcon
	}
	if e := view.Entry(note.Key); e != nil {
		row.Text, row.Detail = e.Name, note.Words
	}
	if view.Family.Fixes[note.Code].Apply != nil {
		row.Action = "Fix"
	}
	return row
}

var (
	warningIcon = fynetheme.NewWarningThemedResource(fynetheme.WarningIcon())
	errorIcon   = fynetheme.NewErrorThemedResource(fynetheme.ErrorIcon())
)

func (p *problemList) explain(index int) {
	note, view := p.notes[index], p.archive.View
	title, actions := p.archive.State.Name, []parts.Action{{Label: "Close"}}
	if e := view.Entry(note.Key); e != nil {
		title = e.Name
	}
	if fix := view.Family.Fixes[note.Code]; fix.Apply != nil {
		actions = slices.Insert(actions, 0, parts.Action{Label: fix.Title, Run: func() { p.archive.Fix(note) }})
	}
	p.dialogs.Ask(title, parts.Sentence(note.Words), actions...)
}

func (p *problemList) focus() bool {
	if len(p.notes) > 0 {
		p.list.Pick(max(0, p.list.Cursor), 0)
		p.dialogs.Focus(p.list)
	}
	return len(p.notes) > 0
}

// update waits a moment, so that what the user is looking at is drawn first.
func (p *problemList) update() {
	p.task.Stop()
	p.pause.After(viewer.Patience, func() {
		view, state, last := p.archive.View, p.archive.State, p.findings
		p.task.Start(func(ctx context.Context) (func(), error) {
			findings, err := last.Next(ctx, view)
			return func() {
				p.findings, p.notes = findings, slices.Concat(content.FaultsOfTheFile(state), findings.Notes)
				p.show(len(p.notes), "problem")
				p.resized()
			}, err
		}, p.archive.On.Failed, nil)
	})
}
