package parts

import (
	"strings"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/preview/control"
)

// Wrapped looks like a [Paragraph], and is for text that changes at every key. Fyne takes
// a millisecond to set each new line and keeps it for a while, so it is given only text that needs wrapping.
type Wrapped struct {
	*fyne.Container
	line      *control.Label
	paragraph *widget.Label
}

// NewWrapped makes one with no text.
func NewWrapped(bold bool) *Wrapped {
	w := &Wrapped{line: control.NewLabel(control.Normal), paragraph: Paragraph("")}
	w.line.TextSize = fynetheme.TextSize()
	w.line.Bold, w.paragraph.TextStyle.Bold = bold, bold
	w.paragraph.Hidden = true
	w.Container = Arranged(w.arrange, w.least, w.line, w.paragraph)
	return w
}

// SetText changes the text. The owner then lays out what holds it.
func (w *Wrapped) SetText(text string) {
	w.line.SetText(text)
	w.arrange(w.Size())
}

func (w *Wrapped) arrange(size fyne.Size) {
	margin, text := fynetheme.InnerPadding(), w.line.Text
	room := size.Width - 2*margin
	wraps := room > 0 && (w.line.TextWidth() > room || strings.Contains(text, "\n"))
	if wraps {
		w.paragraph.Resize(size)
		if w.paragraph.Text != text {
			w.paragraph.SetText(text)
		}
	}
	control.Place(w.line, margin, 0, room, size.Height)
	control.ShowIf(!wraps, w.line)
	control.ShowIf(wraps, w.paragraph)
}

func (w *Wrapped) least() fyne.Size {
	const lineHeight = 1.362 // in ems, of Fyne's font
	if w.paragraph.Visible() {
		return w.paragraph.MinSize()
	}
	return fyne.NewSize(0, lineHeight*w.line.TextSize+2*fynetheme.InnerPadding())
}
