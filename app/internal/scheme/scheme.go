// Package scheme asks a freedesktop.org desktop whether it is light or dark.
// Fyne asks only for a program that keeps Fyne's own theme.
package scheme

import (
	"context"

	"github.com/godbus/dbus/v5"

	"rummage/assets/theme"
)

const (
	portal     = "org.freedesktop.portal.Desktop"
	portalPath = "/org/freedesktop/portal/desktop"
	settings   = "org.freedesktop.portal.Settings"
	namespace  = "org.freedesktop.appearance"
	key        = "color-scheme"
)

// Watch sends the desktop's scheme, and then each change. It closes the channel when there is no desktop to ask, or ctx ends.
func Watch(ctx context.Context) <-chan theme.Choice {
	schemes := make(chan theme.Choice)
	go func() {
		defer close(schemes)
		watch(ctx, func(setting dbus.Variant) {
			select {
			case schemes <- choice(setting):
			case <-ctx.Done():
			}
		})
	}()
	return schemes
}

func watch(ctx context.Context, tell func(dbus.Variant)) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup(dbus.WithContext(ctx))
	if err != nil {
		return
	}
	defer bus.Close()
	if bus.Auth(nil) != nil || bus.Hello() != nil {
		return
	}
	changes := make(chan *dbus.Signal, 1)
	bus.Signal(changes)
	var setting dbus.Variant
	if bus.AddMatchSignal(dbus.WithMatchInterface(settings), dbus.WithMatchMember("SettingChanged")) != nil ||
		bus.Object(portal, portalPath).Call(settings+".Read", 0, namespace, key).Store(&setting) != nil {
		return
	}
	tell(setting)
	for change := range changes {
		var changedNamespace, changedKey string
		if dbus.Store(change.Body, &changedNamespace, &changedKey, &setting) == nil && changedNamespace == namespace && changedKey == key {
			tell(setting)
		}
	}
}

// choice takes "no preference" for light, as that is what GNOME's light style says.
func choice(setting dbus.Variant) theme.Choice {
	const prefersDark = uint32(1)
	if inner, wrapped := setting.Value().(dbus.Variant); wrapped { // Read wraps its answer twice
		setting = inner
	}
	if setting.Value() == prefersDark {
		return theme.Dark
	}
	return theme.Light
}
