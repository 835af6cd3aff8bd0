package viewer

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/assets/theme"
	"rummage/preview/control"
)

// sentenceView is wrapped text with links. Fyne's RichText would do, but after a link near
// the edge it sets one letter on each line.
type sentenceView struct {
	widget.BaseWidget
	follow   func(asset.Reference) // with nil, names are plain text
	sentence asset.Sentence
	lines    int

	// Reused from one sentence to the next.
	plain  []*canvas.Text
	linked []*widget.Hyperlink
}

func newSentenceView(follow func(asset.Reference)) *sentenceView {
	v := &sentenceView{follow: follow, lines: 1}
	v.ExtendBaseWidget(v)
	return v
}

func (v *sentenceView) set(sentence asset.Sentence) {
	v.sentence = sentence
	v.Refresh()
}

func (v *sentenceView) String() (text string) {
	for _, part := range v.sentence {
		text += part.Text
	}
	return text
}

func textExtent(text string) fyne.Size {
	return fyne.MeasureText(text, fynetheme.TextSize(), fyne.TextStyle{})
}

func (v *sentenceView) CreateRenderer() fyne.WidgetRenderer {
	r := &control.Renderer{Widget: v}
	r.Min = func() fyne.Size {
		return fyne.NewSize(0, float32(v.lines)*textExtent("M").Height+2*fynetheme.InnerPadding())
	}
	r.Arrange = func(size fyne.Size) { r.Parts = v.arrange(size.Width) }
	return r
}

func (v *sentenceView) arrange(width float32) (shown []fyne.CanvasObject) {
	pad, lineHeight := fynetheme.InnerPadding(), textExtent("M").Height
	v.lines = 1
	if width <= 2*pad {
		return nil // not laid out yet
	}
	var plain, linked int
	for _, piece := range wrap(v.sentence, width-2*pad, func(text string) float32 { return textExtent(text).Width }) {
		v.lines = piece.line + 1
		y, target := float32(piece.line)*lineHeight, piece.Target
		missing := target != nil && target.Archive == asset.Nowhere
		if target != nil && !missing && v.follow != nil {
			link := next(&v.linked, &linked)
			link.OnTapped = func() { v.follow(*target) }
			if link.Text != piece.Text {
				link.SetText(piece.Text)
			}
			control.Place(link, piece.x, y, piece.width+2*pad, lineHeight+2*pad)
			shown = append(shown, link)
			continue
		}
		text, color := next(&v.plain, &plain), theme.Colors().Text
		if missing {
			color = theme.Colors().Changed
		}
		text.Text, text.TextSize, text.Color = piece.Text, fynetheme.TextSize(), color
		control.Place(text, piece.x+pad, y+pad, piece.width, lineHeight)
		shown = append(shown, text)
	}
	return shown
}

// next takes the first that is not in use, and makes one if all are.
func next[Piece canvas.Text | widget.Hyperlink](made *[]*Piece, used *int) *Piece {
	if *used == len(*made) {
		*made = append(*made, new(Piece))
	}
	*used++
	return (*made)[*used-1]
}
