package scheme_test

import (
	"bufio"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"

	"rummage/app/internal/fixture"
	"rummage/app/internal/scheme"
	"rummage/assets/theme"
)

// privateBus starts a session bus that can start no service, and makes it the test's own.
func privateBus(t *testing.T) *dbus.Conn {
	if _, err := exec.LookPath("dbus-daemon"); err != nil {
		t.Skip("there is no dbus-daemon")
	}
	folder := t.TempDir()
	config := fixture.Write(folder, "bus.conf", []byte(`<busconfig><listen>unix:dir=`+folder+`</listen>
		<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`))
	daemon := exec.CommandContext(t.Context(), "dbus-daemon", "--config-file", config, "--print-address")
	output := bufio.NewReader(fixture.Must(daemon.StdoutPipe()))
	fixture.Check(daemon.Start())
	t.Cleanup(func() { _ = daemon.Wait() }) // which reports that it was killed
	address := strings.TrimSpace(fixture.Must(output.ReadString('\n')))
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", address)
	return fixture.Must(dbus.Connect(address, dbus.WithContext(t.Context())))
}

type darkPortal struct{}

func (darkPortal) Read(namespace, key string) (dbus.Variant, *dbus.Error) {
	if namespace != "org.freedesktop.appearance" || key != "color-scheme" {
		return dbus.Variant{}, dbus.NewError("org.freedesktop.portal.Error.NotFound", nil)
	}
	return dbus.MakeVariant(dbus.MakeVariant(uint32(1))), nil
}

func TestTheDesktopIsFollowed(t *testing.T) {
	const path, settings = "/org/freedesktop/portal/desktop", "org.freedesktop.portal.Settings"
	desktop := privateBus(t)
	fixture.Check(desktop.Export(darkPortal{}, path, settings))
	fixture.Must(desktop.RequestName("org.freedesktop.portal.Desktop", 0))
	change := func(key string, value uint32) {
		fixture.Check(desktop.Emit(path, settings+".SettingChanged", "org.freedesktop.appearance", key, dbus.MakeVariant(value)))
	}

	schemes := scheme.Watch(t.Context())
	if got := <-schemes; got != theme.Dark {
		t.Fatalf("at first it is %q", got)
	}
	for value, want := range []theme.Choice{theme.Light, theme.Dark, theme.Light} {
		change("contrast", 1)
		if change("color-scheme", uint32(value)); <-schemes != want {
			t.Errorf("scheme %d is not %s", value, want)
		}
	}
}

func TestWithoutAPortalNothingIsSaid(t *testing.T) {
	privateBus(t)
	if got, said := <-scheme.Watch(t.Context()); said {
		t.Errorf("it says %q", got)
	}
}

func TestWithoutABusNothingIsSaid(t *testing.T) {
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", "unix:path="+filepath.Join(t.TempDir(), "none"))
	if got, said := <-scheme.Watch(t.Context()); said {
		t.Errorf("it says %q", got)
	}
}
