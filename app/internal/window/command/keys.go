package command

import (
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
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
		if chord.KeyName != fyne.KeyLeft && chord.KeyName != fyne.KeyRight || chord.Modifier&fyne.KeyModifierControl == 0 {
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

// ShowKeys lists the keys of the commands, after some that have none.
func (m *Menus) ShowKeys(rows []parts.Row) {
	for _, c := range m.all {
		if c.Key != "" {
			rows = append(rows, parts.Row{Text: strings.TrimSuffix(c.Label, "…"), Detail: spell(c.Key)})
		}
	}
	height := (len(rows) + 2) / 3
	columns := container.NewGridWithColumns(3)
	for column := range slices.Chunk(rows, height) {
		columns.Add(parts.Ground(parts.Surface, parts.ListOf(column)))
	}
	size := fyne.NewSize(940, float32(height)*parts.RowHeight+120)
	m.dialogs.Show("Keyboard shortcuts", columns, size, parts.Action{Label: "Close"})
}
