package ui

import (
	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Choice is a button that shows one of several options and opens a menu of them all.
type Choice struct {
	Button
	options  []string
	selected int
	onChosen func(index int)
}

// NewChoice makes a choice with no options yet.
func NewChoice(chosen func(index int)) *Choice {
	c := &Choice{onChosen: chosen}
	c.Icon, c.opensMenu, c.OnTapped, c.changed = fynetheme.MenuDropDownIcon(), true, c.open, c.Refresh
	c.ExtendBaseWidget(c)
	return c
}

// SetOptions replaces the options without calling back.
func (c *Choice) SetOptions(options []string, selected int) {
	c.options, c.selected, c.Text = options, selected, ""
	if selected >= 0 && selected < len(options) {
		c.Text = options[selected]
	}
	c.Refresh()
}

// Select chooses an option as the user would.
func (c *Choice) Select(index int) {
	c.SetOptions(c.options, index)
	c.onChosen(index)
}

func (c *Choice) open() {
	items := make([]*fyne.MenuItem, len(c.options))
	for i, option := range c.options {
		items[i] = fyne.NewMenuItem(option, func() { c.Select(i) })
		items[i].Checked = i == c.selected
	}
	driver := fyne.CurrentApp().Driver()
	menu := widget.NewPopUpMenu(fyne.NewMenu("", items...), driver.CanvasForObject(c))
	// Bars lie at the foot of their pane, so the menu opens upwards.
	at := driver.AbsolutePositionForObject(c)
	menu.ShowAtPosition(fyne.NewPos(at.X, max(at.Y-menu.MinSize().Height-2, 0)))
}
