package viewer

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/content/links"
	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// objectView shows an object in words, with every asset that it names a click away.
func objectView(d *links.Description, follow func(links.Reference)) fyne.CanvasObject {
	const nameWidth = 140
	var lines []fyne.CanvasObject
	section := func(title string, fields []links.Field) {
		if len(fields) > 0 {
			lines = append(lines, parts.Pad(parts.Heading(title), 4, 0))
		}
		lines = append(lines, paged(len(fields), func(at int) fyne.CanvasObject {
			return parts.Fact(fields[at].Name, nameWidth, sentenceView(fields[at].Value, follow))
		}))
	}
	section("OBJECT", d.Header)
	section("PLACEMENT", d.Placement)
	section("SETTINGS", d.Settings)
	lines = append(lines, parts.Pad(parts.Heading("LINKS"), 4, 0),
		paged(len(d.Links), func(at int) fyne.CanvasObject { return sentenceView(d.Links[at], follow) }))
	if len(d.Links) == 0 {
		lines = append(lines, parts.Paragraph("It reacts to no event."))
	}
	return parts.Ground(parts.Surface, container.NewVScroll(parts.Pad(parts.Column(-1, lines...), 6, 12)))
}

// Real groups have a thousand members, and Fyne takes seconds to lay out that many links.
const linesAtOnce = 40

// paged shows the first few of some lines, and a button for the next.
func paged(count int, line func(at int) fyne.CanvasObject) *fyne.Container {
	column := parts.Column(-1)
	var extend func(from int)
	extend = func(from int) {
		end := min(count, from+linesAtOnce)
		column.Objects = column.Objects[:from]
		for at := from; at < end; at++ {
			column.Objects = append(column.Objects, line(at))
		}
		if end < count {
			more := control.NewButton(fmt.Sprintf("Show more: %d are left", count-end), nil, func() {
				extend(end)
				parts.Rearrange(column)
			})
			more.Large = true
			column.Objects = append(column.Objects, container.NewHBox(more))
		}
	}
	extend(0)
	return column
}

func sentenceView(sentence links.Sentence, follow func(links.Reference)) *widget.RichText {
	text := &widget.RichText{Wrapping: fyne.TextWrapWord, Scroll: fyne.ScrollNone} // or it would keep the wheel to itself
	for _, part := range sentence {
		plain := &widget.TextSegment{Text: part.Text, Style: widget.RichTextStyleInline}
		switch target := part.Target; {
		case target != nil && target.Archive == links.Nowhere:
			plain.Style.ColorName = fynetheme.ColorNameWarning
		case target != nil && follow != nil:
			text.Segments = append(text.Segments, &widget.HyperlinkSegment{Text: part.Text, OnTapped: func() { follow(*target) }})
			continue
		}
		text.Segments = append(text.Segments, plain)
	}
	return text
}
