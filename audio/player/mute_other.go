//go:build !linux

package player

// muteDriver has nothing to do: only ALSA writes to the terminal.
func muteDriver() (restore func()) { return func() {} }
