package preview

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/preview/internal/ui"
)

// Action is a button under a Message.
type Action struct {
	Label string
	Icon  fyne.Resource // may be nil
	Run   func()
}

// Message stands in for a preview: an error, something empty, or a wait.
type Message struct {
	pane
	icon               *widget.Icon
	title, explanation *widget.Label
	actions            *fyne.Container
}

// NewMessage makes an empty pane.
func NewMessage() *Message {
	m := &Message{
		icon: widget.NewIcon(nil),
		title: &widget.Label{Alignment: fyne.TextAlignCenter, Wrapping: fyne.TextWrapWord,
			SizeName: fynetheme.SizeNameSubHeadingText, TextStyle: fyne.TextStyle{Bold: true}},
		explanation: &widget.Label{Alignment: fyne.TextAlignCenter, Wrapping: fyne.TextWrapWord},
		actions:     container.New(layout.NewCustomPaddedHBoxLayout(8)),
	}
	column := container.New(messageLayout{}, m.icon, m.title, m.explanation, m.actions)
	m.build(m, ui.NewFrame(container.NewVScroll(column)))
	return m
}

// Set shows a message. Any part may be nil or empty. The first action is the main one.
func (m *Message) Set(icon fyne.Resource, title, explanation string, actions ...Action) {
	m.icon.SetResource(icon)
	m.title.SetText(title)
	m.explanation.SetText(explanation)
	m.actions.Objects = nil
	for i, action := range actions {
		button := ui.NewButton(action.Label, action.Icon, action.Run)
		button.Primary, button.Large = i == 0, true
		m.actions.Objects = append(m.actions.Objects, button)
	}
	ui.ShowIf(icon != nil, m.icon)
	ui.ShowIf(title != "", m.title)
	ui.ShowIf(explanation != "", m.explanation)
	ui.ShowIf(len(actions) > 0, m.actions)
	m.Refresh()
}

// messageLayout centres a column of an icon, wrapped labels and a row of buttons.
type messageLayout struct{}

const (
	messageIcon   = 48
	messageMargin = 16
	widestMessage = 420
)

// measure gives a part's size in a column of some width, and the gap above it.
func (messageLayout) measure(part fyne.CanvasObject, width float32) (size fyne.Size, gap float32) {
	switch part.(type) {
	case *widget.Icon:
		return fyne.NewSquareSize(messageIcon), 0
	case *widget.Label:
		return fyne.NewSize(width, part.MinSize().Height), 2
	}
	return part.MinSize(), 12
}

func (l messageLayout) MinSize(parts []fyne.CanvasObject) fyne.Size {
	height := float32(2 * messageMargin)
	for _, part := range parts {
		if part.Visible() {
			size, gap := l.measure(part, 0)
			height += gap + size.Height
		}
	}
	return fyne.NewSize(0, height)
}

func (l messageLayout) Layout(parts []fyne.CanvasObject, room fyne.Size) {
	width := max(min(room.Width-2*messageMargin, widestMessage), messageIcon)
	for _, part := range parts {
		size, _ := l.measure(part, width)
		part.Resize(size) // a label knows its height only once it has its width
	}
	y := messageMargin + max(room.Height-l.MinSize(parts).Height, 0)*0.45
	for _, part := range parts {
		if part.Visible() {
			size, gap := l.measure(part, width)
			// Text between pixels would blur.
			ui.Place(part, float32(int(max(room.Width-size.Width, 0)/2)), float32(int(y+gap)), size.Width, size.Height)
			y += gap + size.Height
		}
	}
}
