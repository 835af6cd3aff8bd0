package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// tool is a command's button.
type tool struct {
	*command
	text string
	icon fyne.Resource
}

// toolbar is the buttons for the commonest commands.
type toolbar struct {
	*fyne.Container
	buttons map[*control.Button]*command
}

func newToolbar(c *commands) *toolbar {
	t := &toolbar{container.NewHBox(), map[*control.Button]*command{}}
	for _, tool := range c.tools {
		if tool.command == nil {
			t.Add(parts.Pad(widget.NewSeparator(), 5, 2))
			continue
		}
		button := control.NewButton(tool.text, tool.icon, func() {
			c.w.native.Canvas().Unfocus() // a click on Undo is not meant for a text field
			c.invoke(tool.command)
		})
		t.buttons[button] = tool.command
		t.Add(button)
	}
	return t
}

func (t *toolbar) update() {
	for button, command := range t.buttons {
		if button.Inactive == command.applies() {
			button.Inactive = !button.Inactive
			button.Refresh()
		}
	}
}
