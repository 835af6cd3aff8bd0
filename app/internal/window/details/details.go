// Package details is the right side of an archive's tab: facts about the selection, what it uses and what uses it.
package details

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
	"rummage/preview/control"
)

// Details describes what is selected in an archive.
type Details struct {
	*fyne.Container
	// Task gathers the facts, and then the references, as those may take a moment.
	Task viewer.Task

	archive      *workspace.Archive
	sheet, facts *fyne.Container
	scroll       *container.Scroll
	name         *parts.Wrapped
	values       []*parts.Wrapped // of the facts
	warnings     *widget.Label
	kind         *control.Label
	list         *parts.List
	references   []reference
}

// reference is a row of the list: a heading, or the other end of a use.
type reference struct {
	heading string
	asset.Reference
}

// New makes empty details. follow is for a click on a reference.
func New(a *workspace.Archive, follow func(asset.Reference)) *Details {
	d := &Details{archive: a, name: parts.NewWrapped(true), warnings: parts.Paragraph("")}
	d.facts = parts.Column(-1)
	d.kind = control.NewLabel(control.Muted)
	d.warnings.Importance = widget.WarningImportance
	column := parts.Column(-1, d.name.Container, parts.Pad(d.kind, 0, 4), parts.Pad(d.facts, 8, 0), d.warnings)
	d.sheet = parts.Pad(column, 5, 6)
	d.scroll = container.NewVScroll(d.sheet)
	d.list = parts.NewList(d.row)
	d.list.OnPicked = func(index int, _ fyne.KeyModifier) {
		if r := d.references[index]; r.heading == "" {
			follow(r.Reference)
		}
	}
	d.Container = parts.Arranged(d.arrange, parts.Least(180, 0), d.scroll, d.list)
	return d
}

// arrange lets the facts have the room they need, but leaves the list up to half.
func (d *Details) arrange(size fyne.Size) {
	d.sheet.Resize(fyne.NewSize(size.Width, d.sheet.Size().Height))
	split := min(d.sheet.MinSize().Height, size.Height-min(float32(len(d.references))*parts.RowHeight, size.Height/2))
	control.Place(d.scroll, 0, 0, size.Width, split)
	control.Place(d.list, 0, split, size.Width, size.Height-split)
}

// OnFacts reports whether a position in the window lies on the facts.
func (d *Details) OnFacts(at fyne.Position) bool {
	_, on := parts.Holds(d.scroll, at)
	return on
}

func (d *Details) row(index int) parts.Row {
	r := d.references[index]
	if r.heading != "" {
		return parts.Row{Text: r.heading, Bold: true}
	}
	row := parts.Row{Icon: viewer.Icon(&archive.Entry{Type: r.Type}), Text: r.Name, Detail: r.How, Quiet: r.Likely}
	row.Bad = r.Archive == asset.Nowhere
	if r.Likely {
		row.Detail = "likely"
	} else if row.Bad {
		row.Detail = "not found"
	}
	return row
}

// Update shows the selection.
func (d *Details) Update(source *viewer.Source) {
	a, e := d.archive, d.archive.Tree.One()
	if e == nil {
		d.Task.Stop()
		d.show(groupSheet(a))
		return
	}
	file, place, change := a.State.File, a.Tree.PlaceLabel(e.Place), a.Change(e.Key)
	ignore := func(error) {} // the preview says what is wrong with an entry
	findReferences := func(ctx context.Context) (func(), error) {
		links, err := source.Links(ctx)
		if err != nil {
			return nil, err
		}
		references := append(section("Uses", links.Uses[e.Key]), section("Used by", byName(links.UsedBy[e.Key]))...)
		return func() { d.showReferences(references) }, nil
	}
	d.Task.Start(func(context.Context) (func(), error) {
		sheet := entrySheet(source, file, e, place, change)
		return func() {
			d.show(sheet)
			d.Task.Start(findReferences, ignore, nil)
		}, nil
	}, ignore, nil)
}

// byName sorts references, and keeps the likely ones after the sure.
func byName(all []asset.Reference) []asset.Reference {
	return slices.SortedStableFunc(slices.Values(all), func(a, b asset.Reference) int {
		switch {
		case a.Likely == b.Likely:
			return content.CompareNames(a.Name, b.Name)
		case a.Likely:
			return 1
		}
		return -1
	})
}

func section(heading string, all []asset.Reference) []reference {
	if len(all) == 0 {
		return nil
	}
	rows := []reference{{heading: heading + "  " + asset.Number(len(all))}}
	for _, r := range all {
		rows = append(rows, reference{Reference: r})
	}
	return rows
}

func (d *Details) show(s sheet) {
	const nameWidth, longest = 78, 160
	d.name.SetText(s.name)
	d.kind.SetText(s.kind)
	if warnings := strings.Join(s.warnings, "\n\n"); warnings != d.warnings.Text {
		d.warnings.SetText(warnings)
	}
	control.ShowIf(len(s.warnings) > 0, d.warnings)
	for len(d.facts.Objects) < len(s.facts) {
		value := parts.NewWrapped(false)
		d.values = append(d.values, value)
		d.facts.Objects = append(d.facts.Objects, parts.Fact("", nameWidth, value.Container))
	}
	control.ShowIf(true, d.facts.Objects[:len(s.facts)]...)
	control.ShowIf(false, d.facts.Objects[len(s.facts):]...)
	for at, fact := range s.facts {
		row, value := d.facts.Objects[at].(*fyne.Container), []rune(fact.Value)
		if len(value) > longest {
			value = append(value[:longest], '…')
		}
		row.Objects[0].(*control.Label).SetText(fact.Name)
		d.values[at].SetText(string(value))
	}
	parts.Rearrange(d.facts)
	parts.Rearrange(d.sheet.Objects[0].(*fyne.Container))
	d.showReferences(nil)
}

func (d *Details) showReferences(references []reference) {
	d.references = references
	d.list.SetCount(len(references))
	parts.Rearrange(d.Container)
}
