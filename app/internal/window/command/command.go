// Package command makes the menu bar, the toolbar, the right-click menu, the keys and the list
// of shortcuts from one table of commands.
package command

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// Command is one thing that the user can ask for, or a submenu. In a list, nil is a separator.
type Command struct {
	Label    string
	Key      string // such as "Ctrl+Shift+S", where Ctrl is Cmd on macOS and Control is not; may be empty
	Run      func()
	Enabled  func() bool // nil for always
	Checked  func() bool // nil unless it is a switch
	Children []*Command
	List     func() []*Command // for children that come and go, and have no key or state

	shortcut fyne.KeyboardShortcut
	item     *fyne.MenuItem
}

func (c *Command) applies() bool { return c.Enabled == nil || c.Enabled() }

// Menus holds all commands, and keeps the menu bar and the toolbar true to them.
type Menus struct {
	// OnRun is called after each command.
	OnRun func()

	top, all   []*Command
	dialogs    *parts.Dialogs
	bar        *fyne.MainMenu
	buttons    map[*control.Button]*Command
	rebuilding control.Timer
}

// Install gives a window its menu bar and keys.
func Install(on fyne.Window, dialogs *parts.Dialogs, menus []*Command) *Menus {
	m := &Menus{top: menus, all: flatten(menus), dialogs: dialogs, bar: fyne.NewMainMenu()}
	m.buttons = map[*control.Button]*Command{}
	for _, menu := range menus {
		m.bar.Items = append(m.bar.Items, fyne.NewMenu(menu.Label, m.items(menu.Children)...))
	}
	on.SetMainMenu(m.bar)
	on.Canvas().AddShortcut(parse("Ctrl+Shift+Z"), func(fyne.Shortcut) { m.invoke(m.Named("Redo")) })
	return m
}

// flatten lists commands, each before its children.
func flatten(commands []*Command) (all []*Command) {
	for _, c := range commands {
		if c != nil {
			all = append(append(all, c), flatten(c.Children)...)
		}
	}
	return all
}

// Named finds a command by its label, or returns a separator for "".
func (m *Menus) Named(label string) *Command {
	if label == "" {
		return nil
	}
	for _, c := range m.all {
		if c.Label == label {
			return c
		}
	}
	panic("no menu has " + label)
}

func (m *Menus) items(commands []*Command) []*fyne.MenuItem {
	items := make([]*fyne.MenuItem, len(commands))
	for at, c := range commands {
		items[at] = m.itemFor(c)
		if c != nil {
			c.item = items[at]
		}
	}
	return items
}

func (m *Menus) itemFor(c *Command) *fyne.MenuItem {
	const gap = "     " // keeps a label off its shortcut, which the dense theme would put right beside it
	if c == nil {
		return fyne.NewMenuItemSeparator()
	}
	item := &fyne.MenuItem{Label: c.Label + gap, IsQuit: c.Label == "Quit"}
	if c.Key != "" {
		c.shortcut = parse(c.Key)
		item.Shortcut = c.shortcut
	}
	if c.Run != nil {
		item.Action = func() { m.invoke(c) }
	} else {
		item.ChildMenu = fyne.NewMenu("", m.items(c.Children)...)
	}
	return item
}

func (m *Menus) invoke(c *Command) {
	if !m.passToField(c.shortcut) && m.dialogs.Top() == nil && c.applies() {
		c.Run()
		m.OnRun()
	}
}

// Update greys and ticks. Fyne then rebuilds the whole bar, which is put off so that it does not hold up a preview.
func (m *Menus) Update() {
	sameLabel := func(a, b *Command) bool { return a.Label == b.Label }
	changed := false
	for _, c := range m.all {
		if c.List != nil && !slices.EqualFunc(c.List(), c.Children, sameLabel) {
			c.Children = c.List()
			c.item.ChildMenu.Items = m.items(c.Children)
			changed = true
		}
		disabled, checked := !c.applies(), c.Checked != nil && c.Checked()
		if c.item != nil && (c.item.Disabled != disabled || c.item.Checked != checked) {
			c.item.Disabled, c.item.Checked = disabled, checked
			changed = true
		}
	}
	if changed {
		m.rebuilding.After(120*time.Millisecond, m.bar.Refresh)
	}
	for button, c := range m.buttons {
		if button.Inactive == c.applies() {
			button.Inactive = !button.Inactive
			button.Refresh()
		}
	}
}

// PopUp offers those of some commands that apply.
func (m *Menus) PopUp(commands []*Command, at fyne.Position) {
	var items []*fyne.MenuItem
	separated := false
	for _, c := range commands {
		if c == nil {
			separated = len(items) > 0
		} else if c.applies() {
			if separated {
				items = append(items, fyne.NewMenuItemSeparator())
			}
			items = append(items, m.itemFor(c))
			separated = false
		}
	}
	if len(items) > 0 {
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), m.dialogs.Canvas, at)
	}
}

// Tool is a command's button on the toolbar. The zero Tool is a separator.
type Tool struct {
	Command string // its label
	Icon    fyne.Resource
	Text    string
}

// Toolbar makes buttons for the commonest commands.
func (m *Menus) Toolbar(tools []Tool) *fyne.Container {
	bar := container.NewHBox()
	for _, tool := range tools {
		c := m.Named(tool.Command)
		if c == nil {
			bar.Add(parts.Pad(widget.NewSeparator(), 5, 2))
			continue
		}
		button := control.NewButton(tool.Text, tool.Icon, func() {
			m.dialogs.Canvas.Unfocus() // a click on Undo is not meant for a text field
			m.invoke(c)
		})
		m.buttons[button] = c
		bar.Add(button)
	}
	return bar
}
