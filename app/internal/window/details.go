package window

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/formats/archive"
	"rummage/preview/control"
)

// details is the right side of a tab: facts about the selection, what it uses and what uses it.
type details struct {
	*fyne.Container
	t    *archiveTab
	task viewer.Task

	sheet          *fyne.Container
	scroll         *container.Scroll
	name, warnings *widget.Label
	kind           *control.Label
	facts          *fyne.Container
	list           *parts.List
	references     []reference
}

// reference is a row of the list: a heading, or the other end of a use.
type reference struct {
	heading string
	asset.Reference
}

func newDetails(t *archiveTab) *details {
	d := &details{t: t, name: parts.Paragraph(""), warnings: parts.Paragraph(""), kind: control.NewLabel(control.Muted), facts: parts.Column(-1)}
	d.name.TextStyle.Bold, d.warnings.Importance = true, widget.WarningImportance
	d.sheet = parts.Pad(parts.Column(-1, d.name, parts.Pad(d.kind, 0, 4), parts.Pad(d.facts, 8, 0), d.warnings), 5, 6)
	d.scroll = container.NewVScroll(d.sheet)
	d.list = parts.NewList(d.row)
	d.list.OnPicked = func(index int, _ fyne.KeyModifier) {
		if r := d.references[index]; r.heading == "" {
			t.follow(r.Reference)
		}
	}
	d.Container = container.New(d, d.scroll, d.list)
	return d
}

func (d *details) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(180, 0) }

// Layout lets the facts have the room they need, but leaves the list up to half.
func (d *details) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	d.sheet.Resize(fyne.NewSize(size.Width, d.sheet.Size().Height))
	split := min(d.sheet.MinSize().Height, size.Height-min(float32(len(d.references))*parts.RowHeight, size.Height/2))
	control.Place(d.scroll, 0, 0, size.Width, split)
	control.Place(d.list, 0, split, size.Width, size.Height-split)
}

func (d *details) row(index int) parts.Row {
	r := d.references[index]
	if r.heading != "" {
		return parts.Row{Text: r.heading, Bold: true}
	}
	row := parts.Row{Icon: viewer.Icon(&archive.Entry{Type: r.Type}), Text: r.Name, Detail: r.How, Quiet: r.Likely, Bad: r.Archive == asset.Nowhere}
	if r.Likely {
		row.Detail = "likely"
	} else if row.Bad {
		row.Detail = "not found"
	}
	return row
}

// update gathers the facts off the UI thread, and the references after them, as those may take a moment.
func (d *details) update() {
	t := d.t
	e, source, state := t.tree.One(), t.source, t.state
	if e == nil {
		d.task.Stop()
		d.show(t.groupSheet(), nil)
		return
	}
	place, change := t.tree.PlaceLabel(e.Place), t.changes[e.Key]
	ignore := func(error) {} // the preview says what is wrong with an entry
	d.task.Start(func(context.Context) (func(), error) {
		sheet := entrySheet(source, state, e, place, change)
		return func() {
			d.show(sheet, nil)
			d.task.Start(func(ctx context.Context) (func(), error) {
				index, err := source.Links(ctx)
				if err != nil {
					return nil, err
				}
				references := append(section("Uses", index.Uses[e.Key]), section("Used by", byName(index.UsedBy[e.Key]))...)
				return func() { d.showReferences(references) }, nil
			}, ignore, nil)
		}, nil
	}, ignore, nil)
}

// byName sorts references, and keeps the likely ones after the sure.
func byName(all []asset.Reference) []asset.Reference {
	rank := map[bool]int{true: 1}
	return slices.SortedStableFunc(slices.Values(all), func(a, b asset.Reference) int {
		return cmp.Or(rank[a.Likely]-rank[b.Likely], content.CompareNames(a.Name, b.Name))
	})
}

func section(heading string, all []asset.Reference) []reference {
	if len(all) == 0 {
		return nil
	}
	rows := []reference{{heading: fmt.Sprintf("%s  %d", heading, len(all))}}
	for _, r := range all {
		rows = append(rows, reference{Reference: r})
	}
	return rows
}

func (d *details) show(s sheet, references []reference) {
	const nameWidth, longest = 78, 160
	setText(d.name, s.name)
	d.kind.SetText(s.kind)
	setText(d.warnings, strings.Join(s.warnings, "\n\n"))
	control.ShowIf(len(s.warnings) > 0, d.warnings)
	for len(d.facts.Objects) < len(s.facts) {
		d.facts.Objects = append(d.facts.Objects, parts.Fact("", nameWidth, parts.Paragraph("")))
	}
	for at, o := range d.facts.Objects {
		if control.ShowIf(at < len(s.facts), o); at < len(s.facts) {
			row, value := o.(*fyne.Container), []rune(s.facts[at].Value)
			if len(value) > longest {
				value = append(value[:longest], '…')
			}
			row.Objects[0].(*control.Label).SetText(s.facts[at].Name)
			setText(row.Objects[1].(*widget.Label), string(value))
		}
	}
	parts.Rearrange(d.facts)
	parts.Rearrange(d.sheet.Objects[0].(*fyne.Container))
	d.showReferences(references)
}

func (d *details) showReferences(references []reference) {
	d.references = references
	d.list.SetCount(len(references))
	parts.Rearrange(d.Container)
}

func setText(label *widget.Label, text string) {
	if label.Text != text {
		label.SetText(text)
	}
}
