//go:build !windows

package player

// deviceRate is the usual one: ALSA and Core Audio convert it to the device's.
func deviceRate() (int, error) { return usualRate, nil }
