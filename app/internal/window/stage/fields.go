package stage

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/grid"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
	"rummage/preview/control"
)

// editable lists the selection, if that is entries that all have fields.
func editable(a *workspace.Archive) []*archive.Entry {
	if a.Tree.Lead().Kind != outline.Entry {
		return nil
	}
	if chosen := a.Tree.Chosen(); content.HaveFields(a.View, chosen) {
		return chosen
	}
	return nil
}

// Beside is the fields of what is selected in the level, for the owner to put next to it.
type Beside struct {
	*viewer.Viewer
	Pane *fyne.Container // the viewer, under what it is of
	// InLevel says that the level shows. Entries are nil unless their fields do too.
	InLevel bool
	Entries []*archive.Entry

	source     *viewer.Source
	name, kind *control.Label
}

func newBeside(fields *viewer.Viewer) Beside {
	b := Beside{Viewer: fields, name: control.NewLabel(control.Normal), kind: control.NewLabel(control.Muted)}
	b.name.Bold, b.name.KeepEnd, b.kind.Align = true, true, fyne.TextAlignTrailing
	heading := parts.AtLeast(container.NewGridWithColumns(2, b.name, b.kind), 0, 26)
	b.Pane = parts.Column(2, parts.Pad(heading, 4, 8), widget.NewSeparator(), fields.Container)
	return b
}

// sharedType is empty for entries of several types.
func sharedType(entries []*archive.Entry) string {
	if slices.ContainsFunc(entries, func(e *archive.Entry) bool { return e.Type != entries[0].Type }) {
		return ""
	}
	return asset.TypeLabel(entries[0])
}

func (b *Beside) update(inLevel bool, a *workspace.Archive, source *viewer.Source) {
	b.InLevel, b.Entries, b.source = inLevel, nil, source
	if inLevel {
		b.Entries = editable(a)
	}
	if b.Entries == nil {
		b.Stop()
		return
	}
	b.name.SetText(a.Named(b.Entries))
	b.kind.SetText(sharedType(b.Entries))
	b.SetFields(source, b.Entries)
	b.Linger()
}

// follow shows the contents as a drag would leave them, or with nil as they are.
func (b *Beside) follow(draft *archive.Contents) {
	switch {
	case b.Entries == nil:
	case draft == nil:
		b.SetFields(b.source, b.Entries)
	default:
		b.SetFields(b.source.Of(draft), workspace.Current(draft, b.Entries))
	}
}

// Grid is the pane of fields that shows, on the stage or beside it, or nil.
func (s *Stage) Grid() *grid.Grid {
	if s.Beside.Entries != nil {
		return s.Beside.Grid()
	}
	if s.slot.Held() == s.Viewer.Container {
		return s.Viewer.Grid()
	}
	return nil
}

// EditFields gives the keyboard to the selection's fields, and shows them first if need be.
func (s *Stage) EditFields() { s.revealFields().WithGrid((*grid.Grid).Focus) }

// AddLink adds a link to the selected objects, and opens it.
func (s *Stage) AddLink() { s.revealFields().WithGrid(func(g *grid.Grid) { g.AddTo("link") }) }

func (s *Stage) revealFields() *viewer.Viewer {
	if s.Beside.Entries != nil {
		return s.Beside.Viewer
	}
	s.SetMode(workspace.Fields)
	return s.Viewer
}
