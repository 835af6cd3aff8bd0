package sidebar

import (
	"context"
	"fmt"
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
	row := parts.Row{Text: parts.Sentence(note.Words), Prose: true}
	row.Icon = fynetheme.NewWarningThemedResource(fynetheme.WarningIcon())
	if note.Severity != asset.Warning {
		row.Icon = fynetheme.NewErrorThemedResource(fynetheme.ErrorIcon())
	}
	if e := view.Entry(note.Key); e != nil {
		row.Text, row.Detail, row.Prose = e.Name, note.Words, false
	}
	if view.Family.Fixes[note.Code].Apply != nil {
		row.Action = "Fix"
	}
	return row
}

func (p *problemList) explain(index int) {
	note, view := p.notes[index], p.archive.View
	title := p.archive.State.Name
	if e := view.Entry(note.Key); e != nil {
		title = e.Name
	}
	var actions []parts.Action
	if fix := view.Family.Fixes[note.Code]; fix.Apply != nil {
		actions = append(actions, parts.Action{Label: fix.Title, Run: func() { p.archive.Fix(note) }})
		alike := slices.DeleteFunc(slices.Clone(p.notes), func(n asset.Note) bool { return n.Code != note.Code })
		if len(alike) > 1 {
			label := fmt.Sprintf("Fix all %d like it", len(alike))
			actions = append(actions, parts.Action{Label: label, Run: func() { p.archive.Fix(alike...) }})
		}
	}
	p.dialogs.Ask(title, parts.Sentence(note.Words), append(actions, parts.Action{Label: "Close"})...)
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
