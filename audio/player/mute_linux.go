package player

import "golang.org/x/sys/unix"

// muteDriver sends standard error nowhere until restore is called. ALSA, and the
// libraries that its plug-ins load, write there about each device that fails to open.
func muteDriver() (restore func()) {
	null, err := unix.Open("/dev/null", unix.O_WRONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return func() {}
	}
	defer unix.Close(null)
	saved, err := unix.FcntlInt(uintptr(unix.Stderr), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return func() {}
	}
	// Should either of these fail, the only harm is in where messages go.
	_ = unix.Dup3(null, unix.Stderr, 0)
	return func() {
		_ = unix.Dup3(saved, unix.Stderr, 0)
		_ = unix.Close(saved)
	}
}
