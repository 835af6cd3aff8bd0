package windowtest

import (
	"slices"
	"testing"
)

// The window gives a key to the first item that has it, even while that one is grey.
func TestNoTwoCommandsShareAKey(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		taken := map[string]string{}
		for menus := slices.Clone(u.native.MainMenu().Items); len(menus) > 0; menus = menus[1:] {
			for _, item := range menus[0].Items {
				if item.ChildMenu != nil {
					menus = append(menus, item.ChildMenu)
				}
				if item.Shortcut == nil {
					continue
				}
				key := item.Shortcut.ShortcutName()
				if other, found := taken[key]; found {
					t.Errorf("%q and %q both have %s", other, item.Label, key)
				}
				taken[key] = item.Label
			}
		}
	})
}
