package window

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// command is one thing that the user can ask for. Menus, the toolbar, the keys and
// the list of shortcuts all come from the same commands.
type command struct {
	label    string
	shortcut fyne.KeyboardShortcut // may be nil
	run      func()
	enabled  func() bool // nil for always
	checked  func() bool // nil unless it is a switch
	children []*command  // of a submenu; nil is a separator

	item *fyne.MenuItem
}

func (c *command) applies() bool { return c.enabled == nil || c.enabled() }

func key(name fyne.KeyName, modifiers fyne.KeyModifier) fyne.KeyboardShortcut {
	return &desktop.CustomShortcut{KeyName: name, Modifier: modifiers}
}

const (
	ctrl  = fyne.KeyModifierShortcutDefault
	shift = fyne.KeyModifierShift
	alt   = fyne.KeyModifierAlt
)

// commands holds them all, and keeps the menu bar true to them.
type commands struct {
	w       *Window
	menus   []*command
	context []*command // what a right click offers, where it applies
	tools   []tool
	recent  *command

	bar          *fyne.MainMenu
	recentListed []string
	rebuilding   control.Timer
}

func (c *commands) each(visit func(*command)) {
	var walk func([]*command)
	walk = func(all []*command) {
		for _, one := range all {
			if one != nil {
				visit(one)
				walk(one.children)
			}
		}
	}
	walk(c.menus)
}

func (c *commands) install(on fyne.Window) {
	c.bar = fyne.NewMainMenu()
	for _, menu := range c.menus {
		c.bar.Items = append(c.bar.Items, fyne.NewMenu(menu.label, c.items(menu.children)...))
	}
	on.SetMainMenu(c.bar)
	c.each(func(one *command) {
		if _, isRedo := one.shortcut.(*fyne.ShortcutRedo); isRedo {
			on.Canvas().AddShortcut(key(fyne.KeyZ, ctrl|shift), func(fyne.Shortcut) { c.invoke(one) })
		}
	})
}

func (c *commands) items(all []*command) []*fyne.MenuItem {
	items := make([]*fyne.MenuItem, len(all))
	for at, one := range all {
		if one == nil {
			items[at] = fyne.NewMenuItemSeparator()
			continue
		}
		one.item = c.itemFor(one)
		items[at] = one.item
	}
	return items
}

// menuGap keeps a label off its shortcut, which the dense theme would put right beside it.
const menuGap = "     "

func (c *commands) itemFor(one *command) *fyne.MenuItem {
	item := &fyne.MenuItem{Label: one.label + menuGap, IsQuit: one.label == "Quit"}
	if one.shortcut != nil {
		item.Shortcut = one.shortcut
	}
	if one.run != nil {
		item.Action = func() { c.invoke(one) }
	} else {
		item.ChildMenu = fyne.NewMenu("", c.items(one.children)...)
	}
	return item
}

// invoke runs a command if it applies. Fyne gives a shortcut to the menus first, so
// those that mean something while typing are passed on from here.
func (c *commands) invoke(one *command) {
	w := c.w
	if field, typing := w.native.Canvas().Focused().(fyne.Shortcutable); typing {
		_, inSearch := field.(*parts.Field)
		switch shortcut := one.shortcut.(type) {
		case *fyne.ShortcutCopy:
			field.TypedShortcut(&fyne.ShortcutCopy{Clipboard: w.app.Clipboard()})
			return
		case *fyne.ShortcutPaste:
			field.TypedShortcut(&fyne.ShortcutPaste{Clipboard: w.app.Clipboard()})
			return
		case *fyne.ShortcutSelectAll:
			field.TypedShortcut(shortcut)
			return
		case *fyne.ShortcutUndo, *fyne.ShortcutRedo:
			if !inSearch || w.dialogs.Top() != nil {
				field.TypedShortcut(shortcut)
				return
			}
		}
	}
	if w.dialogs.Top() == nil && one.applies() {
		one.run()
		w.refresh()
	}
}

// typedKey runs the command of a key that Fyne does not count as a shortcut.
func (c *commands) typedKey(name fyne.KeyName) {
	held := parts.HeldKeys() & shift
	c.each(func(one *command) {
		if one.shortcut != nil && one.shortcut.Key() == name && one.shortcut.Mod() == held {
			c.invoke(one)
		}
	})
}

// update greys and ticks the menus' items. Fyne then rebuilds the whole bar, which
// is put off so that it does not hold up a preview.
func (c *commands) update() {
	if c.bar == nil {
		return
	}
	changed := false
	c.each(func(one *command) {
		if item, checked := one.item, one.checked != nil && one.checked(); item != nil && (item.Disabled == one.applies() || item.Checked != checked) {
			item.Disabled, item.Checked, changed = !one.applies(), checked, true
		}
	})
	if recent := c.w.settings.recent(); !slices.Equal(recent, c.recentListed) {
		c.recentListed, c.recent.children, changed = slices.Clone(recent), nil, true
		for _, path := range recent {
			c.recent.children = append(c.recent.children, &command{
				label: filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path)),
				run:   func() { c.w.open([]string{path}, "") },
			})
		}
		c.recent.item.ChildMenu.Items = c.items(c.recent.children)
	}
	if changed {
		c.rebuilding.After(120*time.Millisecond, c.bar.Refresh)
	}
}

// popUp offers what applies to the selection.
func (c *commands) popUp(at fyne.Position) {
	var items []*fyne.MenuItem
	for _, one := range c.context {
		if one != nil && one.applies() {
			items = append(items, c.itemFor(one))
		} else if one == nil && len(items) > 0 && !items[len(items)-1].IsSeparator {
			items = append(items, fyne.NewMenuItemSeparator())
		}
	}
	if last := len(items) - 1; last >= 0 && items[last].IsSeparator {
		items = items[:last]
	}
	if len(items) > 0 {
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), c.w.native.Canvas(), at)
	}
}

// spell writes a shortcut as it is on the keys.
func spell(shortcut fyne.KeyboardShortcut) string {
	var keys []string
	for _, m := range []struct {
		bit  fyne.KeyModifier
		name string
	}{{fyne.KeyModifierControl, "Ctrl"}, {fyne.KeyModifierSuper, "Cmd"}, {alt, "Alt"}, {shift, "Shift"}} {
		if shortcut.Mod()&m.bit != 0 {
			keys = append(keys, m.name)
		}
	}
	return strings.Join(append(keys, string(shortcut.Key())), "+")
}
