package viewer

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/content/links"
	"rummage/app/internal/window/parts"
)

// objectView shows an object in words, with every asset that it names a click away.
func objectView(d *links.Description, follow func(links.Reference)) fyne.CanvasObject {
	const nameWidth = 140
	var lines []fyne.CanvasObject
	section := func(title string, fields []links.Field) {
		if len(fields) > 0 {
			lines = append(lines, parts.Pad(parts.Heading(title), 4, 0))
		}
		for _, field := range fields {
			lines = append(lines, parts.Fact(field.Name, nameWidth, sentenceView(field.Value, follow)))
		}
	}
	section("OBJECT", d.Header)
	section("PLACEMENT", d.Placement)
	section("SETTINGS", d.Settings)
	lines = append(lines, parts.Pad(parts.Heading("LINKS"), 4, 0))
	for _, sentence := range d.Links {
		lines = append(lines, sentenceView(sentence, follow))
	}
	if len(d.Links) == 0 {
		lines = append(lines, parts.Paragraph("It reacts to no event."))
	}
	return parts.Ground(parts.Surface, container.NewVScroll(parts.Pad(parts.Column(-1, lines...), 6, 12)))
}

func sentenceView(sentence links.Sentence, follow func(links.Reference)) *widget.RichText {
	text := &widget.RichText{Wrapping: fyne.TextWrapWord}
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
