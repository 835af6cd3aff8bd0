package viewer

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// Real groups have a thousand members, and Fyne takes seconds to lay out that many links.
const linesAtOnce = 40

// objectView shows an object in words, with every asset that it names a click away.
// It reuses its lines: Fyne would hold those of each object for a minute.
type objectView struct {
	*fyne.Container
	scroll *container.Scroll
	column *fyne.Container

	header, placement, settings, links *objectSection
	noLinks                            *widget.Label
}

// objectSection shows the first few of some fields, and a button for the next.
type objectSection struct {
	heading, more fyne.CanvasObject
	moreButton    *control.Button
	follow        func(asset.Reference)

	fields []asset.Field // a link is one without a name
	shown  int
	lines  []objectLine
}

type objectLine struct {
	row   fyne.CanvasObject
	name  *control.Label // nil for a link
	value *sentenceView
}

func newObjectView(follow func(asset.Reference)) *objectView {
	v := &objectView{column: parts.Column(-1), noLinks: parts.Paragraph("It reacts to no event.")}
	section := func(title string) *objectSection {
		s := &objectSection{heading: parts.Pad(parts.Heading(title), 4, 0), follow: follow}
		s.moreButton = control.NewButton("", nil, func() {
			s.showMore()
			v.arrange()
		})
		s.moreButton.Large, s.more = true, container.NewHBox(s.moreButton)
		return s
	}
	v.header, v.placement, v.settings, v.links = section("OBJECT"), section("PLACEMENT"), section("SETTINGS"), section("LINKS")
	v.scroll = container.NewVScroll(parts.Pad(v.column, 6, 12))
	v.Container = parts.Ground(parts.Surface, v.scroll)
	return v
}

func (v *objectView) set(d asset.Fields) {
	nameless := make([]asset.Field, len(d.Links))
	for at, link := range d.Links {
		nameless[at].Value = link
	}
	v.header.set(d.Header)
	v.placement.set(d.Placement)
	v.settings.set(d.Settings)
	v.links.set(nameless)
	v.scroll.Offset = fyne.Position{}
	v.arrange()
}

func (v *objectView) arrange() {
	rows := slices.Concat(v.header.rows(), v.placement.rows(), v.settings.rows(), v.links.rows())
	if len(v.links.fields) == 0 {
		rows = append(rows, v.links.heading, v.noLinks)
	}
	for _, row := range rows {
		if !slices.Contains(v.column.Objects, row) {
			row.Refresh() // the theme may have changed while it was out of sight
		}
	}
	v.column.Objects = rows
	parts.Rearrange(v.column)
	v.scroll.Base.Refresh() // its own Refresh would set all the text again
}

func (s *objectSection) set(fields []asset.Field) {
	s.fields, s.shown = fields, 0
	s.showMore()
}

func (s *objectSection) showMore() {
	const nameWidth = 140
	for end := min(len(s.fields), s.shown+linesAtOnce); s.shown < end; s.shown++ {
		field := s.fields[s.shown]
		if s.shown == len(s.lines) {
			value := newSentenceView(s.follow)
			line := objectLine{row: value, value: value}
			if field.Name != "" {
				fact := parts.Fact("", nameWidth, value)
				line.row, line.name = fact, fact.Objects[0].(*control.Label)
			}
			s.lines = append(s.lines, line)
		}
		line := s.lines[s.shown]
		if line.value.set(field.Value); line.name != nil {
			line.name.SetText(field.Name)
		}
	}
	if left := len(s.fields) - s.shown; left > 0 {
		s.moreButton.Text = fmt.Sprintf("Show more: %d are left", left)
		s.more.Refresh()
	}
}

func (s *objectSection) rows() []fyne.CanvasObject {
	if len(s.fields) == 0 {
		return nil
	}
	rows := []fyne.CanvasObject{s.heading}
	for _, line := range s.lines[:s.shown] {
		rows = append(rows, line.row)
	}
	if s.shown < len(s.fields) {
		rows = append(rows, s.more)
	}
	return rows
}
