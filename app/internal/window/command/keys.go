package command

import (
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/app/internal/window/parts"
)

var modifiers = map[string]fyne.KeyModifier{
	"Ctrl": fyne.KeyModifierShortcutDefault, "Control": fyne.KeyModifierControl,
	"Alt": fyne.KeyModifierAlt, "Shift": fyne.KeyModifierShift,
}

// Fyne reports these keys as shortcuts of types of their own.
var standard = map[string]fyne.KeyboardShortcut{
	"Ctrl+Z": &fyne.ShortcutUndo{}, "Ctrl+Y": &fyne.ShortcutRedo{}, "Ctrl+A": &fyne.ShortcutSelectAll{},
	"Ctrl+C": &fyne.ShortcutCopy{}, "Ctrl+V": &fyne.ShortcutPaste{},
}

func parse(key string) fyne.KeyboardShortcut {
	if shortcut, ok := standard[key]; ok {
		return shortcut
	}
	shortcut := &desktop.CustomShortcut{}
	for name := range strings.SplitSeq(key, "+") {
		shortcut.KeyName = fyne.KeyName(name)
		shortcut.Modifier |= modifiers[name]
	}
	return shortcut
}

// spell writes a key as it is on the keyboard.
func spell(key string) string {
	if runtime.GOOS == "darwin" {
		key = strings.ReplaceAll(key, "Ctrl", "Cmd")
	}
	return strings.ReplaceAll(key, "Control", "Ctrl")
}

// passToField hands on a shortcut that means something while typing, as Fyne gives each to the menus first.
func (m *Menus) passToField(shortcut fyne.KeyboardShortcut) (passed bool) {
	field, typing := m.dialogs.Canvas.Focused().(fyne.Shortcutable)
	if !typing {
		return false
	}
	switch chord := shortcut.(type) {
	case *fyne.ShortcutCopy:
		shortcut = &fyne.ShortcutCopy{Clipboard: fyne.CurrentApp().Clipboard()}
	case *fyne.ShortcutPaste:
		shortcut = &fyne.ShortcutPaste{Clipboard: fyne.CurrentApp().Clipboard()}
	case *fyne.ShortcutSelectAll:
	case *desktop.CustomShortcut: // of which only those that move by words
		if chord.KeyName != fyne.KeyLeft && chord.KeyName != fyne.KeyRight ||
			chord.Modifier&fyne.KeyModifierControl == 0 {
			return false
		}
	case *fyne.ShortcutUndo, *fyne.ShortcutRedo:
		if _, inSearch := field.(*parts.Field); inSearch && m.dialogs.Top() == nil {
			return false
		}
	default:
		return false
	}
	field.TypedShortcut(shortcut)
	return true
}

// TypedKey runs the command of a key that Fyne does not count as a shortcut.
func (m *Menus) TypedKey(key *fyne.KeyEvent) {
	held := parts.HeldKeys() & fyne.KeyModifierShift
	for _, c := range m.all {
		if c.shortcut != nil && c.shortcut.Key() == key.Name && c.shortcut.Mod() == held {
			m.invoke(c)
		}
	}
}

// ShowKeys lists the keys of each menu, after some that are in none, under a field that narrows the list.
func (m *Menus) ShowKeys(inPanes []parts.Row) {
	list, search := parts.ListOf(m.keyRows(inPanes, "")), parts.NewField("Search for a command or a key")
	body := parts.Column(1, parts.Pad(search, 0, 4), parts.Pad(parts.Ground(parts.Surface, list), 6, 4))
	dialog := m.dialogs.Show("Keyboard shortcuts", body, fyne.NewSize(560, 720), parts.Action{Label: "Close"})
	search.OnChanged = func(text string) { list.SetRows(m.keyRows(inPanes, text)) }
	search.OnKey, list.OnKey = list.TypedKey, dialog.TypedKey
	search.OnSubmitted = func(string) { dialog.Close() }
	search.Focus(m.dialogs.Canvas)
}

// keyRows lists under their headings the keys that have some text in their words.
func (m *Menus) keyRows(inPanes []parts.Row, wanted string) (rows []parts.Row) {
	section := func(heading string, keys []parts.Row) {
		rows = append(rows, parts.Row{Text: heading, Bold: true})
		start := len(rows)
		for _, key := range keys {
			if strings.Contains(strings.ToLower(key.Text+" "+key.Detail), strings.ToLower(wanted)) {
				key.Depth = 1
				rows = append(rows, key)
			}
		}
		if len(rows) == start {
			rows = rows[:start-1]
		}
	}
	section("In the panes", inPanes)
	for _, menu := range m.top {
		var keys []parts.Row
		for _, c := range flatten(menu.Children) {
			if c.Key != "" {
				keys = append(keys, parts.Row{Text: strings.TrimSuffix(c.Label, "…"), Detail: spell(c.Key)})
			}
		}
		section(menu.Label, keys)
	}
	return rows
}
