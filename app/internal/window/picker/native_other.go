//go:build !windows && !darwin

package picker

func native(fallback Picker) Picker { return fallback }
